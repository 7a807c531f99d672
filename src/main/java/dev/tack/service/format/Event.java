package dev.tack.service.format;

import dev.tack.learn.engine.Engine;
import dev.tack.learn.engine.Machine;
import dev.tack.learn.engine.Settlement;
import dev.tack.round.Charge;
import dev.tack.round.FlatForm;
import dev.tack.round.Input;
import dev.tack.round.PlayedRound;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One step of a session as it is stored: its inputs, and what came of them.
 *
 * @param release the release of Tack that first applied it
 * @param stored its inputs, and then with feedback that round's features and conditions, if it had
 *     any
 * @param openRound the round that was open afterwards
 * @param weights with feedback, the experts' weights in that round, as {@link PackedWeights}
 * @param charge with feedback, what that round lost
 * @param cumulativeLoss the sum of all rounds' expected losses so far
 */
public record Event(
    int release,
    List<StoredInput> stored,
    long openRound,
    byte[] weights,
    Charge charge,
    double cumulativeLoss) {
  /** A session's first event. */
  public static Event start(int release) {
    return new Event(release, List.of(), 1, new byte[0], Charge.ZERO, 0);
  }

  /** The record of a step that an engine has just taken. */
  public static Event of(List<Input> inputs, @Nullable Settlement settled, Machine engine) {
    List<StoredInput> stored = new ArrayList<>();
    inputs.forEach(input -> stored.add(StoredInput.of(input, engine.flatForm())));
    if (settled != null && !settled.facts().isEmpty()) {
      stored.add(StoredInput.ofFacts(settled.facts(), engine.flatForm()));
    }
    return new Event(
        Engine.RELEASE,
        stored,
        engine.round(),
        settled == null
            ? new byte[0]
            : PackedWeights.pack(engine.withRounds().expertIds(), settled.weights()),
        settled == null ? Charge.ZERO : settled.charge(),
        engine.total().expectedLoss());
  }

  public List<Input> inputs(FlatForm form) {
    return stored.stream()
        .filter(one -> !one.is(StoredInput.Kind.FACTS))
        .map(one -> one.toInput(form))
        .toList();
  }

  /** The round that it settles, which it must. */
  public PlayedRound played(FlatForm form) {
    StoredInput feedback = find(StoredInput.Kind.FEEDBACK).orElseThrow();
    return new PlayedRound(
        feedback.round(),
        feedback.costs(form),
        find(StoredInput.Kind.FACTS).map(facts -> facts.toContext(form)).orElse(null));
  }

  /** Whether it settles a round that had closures, a start or parameters of its own. */
  public boolean hasConditions() {
    return find(StoredInput.Kind.FACTS)
        .filter(
            facts ->
                facts.closed() != null
                    || facts.start() != null
                    || facts.point() != null
                    || facts.parameters() != null)
        .isPresent();
  }

  /** The round whose feedback it holds, or 0. */
  public long settledRound() {
    return find(StoredInput.Kind.FEEDBACK).map(StoredInput::round).orElse(0L);
  }

  /** When that round began, if that was given. */
  public @Nullable String time() {
    return find(StoredInput.Kind.FEEDBACK).map(StoredInput::time).orElse(null);
  }

  private Optional<StoredInput> find(StoredInput.Kind kind) {
    return stored.stream().filter(one -> one.is(kind)).findFirst();
  }
}
