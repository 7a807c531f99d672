package dev.tack.session;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.engine.Batch;
import dev.tack.engine.Costs;
import dev.tack.engine.Engine;
import dev.tack.engine.Input;
import dev.tack.engine.InputRules;
import dev.tack.evaluation.Outcome;
import dev.tack.format.CostReader;
import dev.tack.format.Stamp;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.LimitException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Words;
import dev.tack.storage.EventLog;
import dev.tack.storage.LogWriter;
import dev.tack.storage.LoggedEvent;
import dev.tack.storage.RequestKey;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** The control loop's input: closes rounds, and takes what is known of the open one. */
@Service
public class RoundService {
  /** The open round, and its declared policy if that was wanted. */
  public record Open(LoadedMdp mdp, long round, double @Nullable [] policy) {}

  /**
   * The answer to a batch.
   *
   * @param repeated whether all its rounds were closed already, so that nothing changed
   * @param observedLoss under partial feedback, the sum of what was seen of the last round
   */
  public record Closed(
      Open open,
      List<Outcome> outcomes,
      double cumulativeLoss,
      boolean repeated,
      List<String> warnings,
      @Nullable Double observedLoss) {}

  /** A request's body, which is read once the session's MDP is known. */
  public interface Reader<T> {
    T read(CostReader costs);
  }

  /** What is known of the open round, whose number may be left out. */
  public record Known(@Nullable Long round, LongFunction<Input.Context> context) {}

  private final SessionGate gate;
  private final EventLog log;
  private final LogWriter writer;
  private final MemoryBudget budget;
  private final Limits limits;
  private final Timer latency;
  private final Counter closedRounds;

  RoundService(
      SessionGate gate,
      EventLog log,
      LogWriter writer,
      MemoryBudget budget,
      Limits limits,
      MeterRegistry meters) {
    this.gate = gate;
    this.log = log;
    this.writer = writer;
    this.budget = budget;
    this.limits = limits;
    latency =
        Timer.builder("tack.round")
            .description("Time to learn and store one round; for a batch, its mean")
            .publishPercentileHistogram()
            .minimumExpectedValue(Duration.ofNanos(50_000))
            .register(meters);
    closedRounds = meters.counter("tack.rounds.closed");
  }

  /**
   * Closes rounds, all or none. A closed round may be sent again with the loss that closed it, and
   * a request's idempotency key stands for the round at which it began.
   */
  public Closed close(UUID id, RequestIdentity request, Reader<Batch> reader, boolean withPolicy) {
    return gate.with(
        id,
        session -> {
          Batch batch = reader.read(session.reader());
          if (batch.entries().isEmpty()) {
            throw new InvalidInputException("The batch has no losses. Give at least one round.");
          }
          requireRound(batch.round());
          budget.reserve(500L * batch.entries().size());
          long began = System.nanoTime();
          Closed closed =
              gate.write(
                  session,
                  batch.entries().size(),
                  engine -> request.requestHash() == null && isOpen(batch.round(), engine),
                  transaction -> play(transaction, request, batch, withPolicy));
          if (closed.repeated) {
            writer.settle();
          } else {
            latency.record(
                (System.nanoTime() - began) / batch.entries().size(), TimeUnit.NANOSECONDS);
            closedRounds.increment(batch.entries().size());
          }
          return closed;
        });
  }

  private Closed play(
      SessionGate.Transaction transaction,
      RequestIdentity request,
      Batch batch,
      boolean withPolicy) {
    LiveSession session = transaction.session;
    Engine engine = session.engine();
    requireOwnRounds(session);
    long open = engine.round();
    long first = keyedRound(transaction, request, requireNonNullElse(batch.round(), open));
    // A new session takes a history of Tack's own whose first rounds had no feedback.
    if (first > open && (open > 1 || batch.numbers().length == 0 || first > limits.batchRounds())) {
      throw Refusal.wrongRound("Round " + first + " is not open yet.", open);
    }
    List<InputRules.Checked> steps = batch.check(first, engine.rules());
    List<String> warnings = new ArrayList<>(batch.warnings());
    if (first == open) {
      overlap(session, batch).ifPresent(warnings::add);
    }
    List<Outcome> outcomes = new ArrayList<>();
    int past =
        (int)
            IntStream.range(0, steps.size()).takeWhile(i -> batch.number(first, i) < open).count();
    Map<Long, Outcome> settled = repeated(session, batch, first, past);
    for (int i = 0; i < past; i++) {
      long round = batch.number(first, i);
      if (engine.rounds().waits(round)) {
        settled.put(round, transaction.apply(steps.get(i).late()).outcome());
        Batch.Entry entry = batch.entries().get(i);
        if (entry.nextHint() != null || entry.features() != null) {
          warnings.add(
              "Round "
                  + round
                  + " was waiting, so the hint or features beside its loss came too late, and were"
                  + " left out.");
        }
      }
      outcomes.add(
          Optional.ofNullable(settled.get(round))
              .orElseThrow(
                  () ->
                      Refusal.wrongRound(
                          "Round " + round + " was given up, and takes no loss.", open)));
    }
    List<String> skipped = new ArrayList<>();
    for (int i = past; i < steps.size(); i++) {
      boolean follows = i > past && engine.round() == batch.number(first, i);
      for (long round = engine.round(); round < batch.number(first, i); round++) {
        transaction.apply(engine.rules().check(List.of(new Input.Open(round + 1))));
        transaction.apply(engine.rules().check(List.of(new Input.GiveUp(round))));
        skipped.add(Long.toString(round));
      }
      if (!follows) {
        batch.opening(first, i, engine.rules()).ifPresent(transaction::apply);
      }
      outcomes.add(transaction.apply(steps.get(i)).outcome());
    }
    if (!skipped.isEmpty()) {
      warnings.add(
          "The file has no loss for these rounds, so they were given up: "
              + Words.list(skipped, skipped.size())
              + ".");
    }
    Mdp mdp = session.mdp().model().mdp();
    return new Closed(
        open(session, withPolicy),
        outcomes,
        engine.total().expectedLoss(),
        transaction.isEmpty(),
        Stream.concat(warnings.stream(), engine.warnings().stream()).toList(),
        engine.settings().partial()
            ? batch.entries().get(steps.size() - 1).costs().seen(mdp).total(mdp)
            : null);
  }

  /**
   * What came of those of a batch's first rounds that have their loss already, which must be the
   * same.
   */
  private Map<Long, Outcome> repeated(LiveSession session, Batch batch, long first, int count) {
    Map<Long, Outcome> outcomes = new HashMap<>();
    Map<Long, Costs> given = new HashMap<>();
    IntStream.range(0, count)
        .forEach(i -> given.put(batch.number(first, i), batch.entries().get(i).costs()));
    log.rounds(
            session.info().id(),
            first,
            count == 0 ? 0 : batch.number(first, count - 1),
            session.position(),
            SessionState.eventsPerChunk(session.engine()))
        .map(LoggedEvent::event)
        .filter(stored -> given.containsKey(stored.settledRound()))
        .forEachOrdered(
            stored -> {
              long round = stored.settledRound();
              if (!requireNonNull(stored.feedback())
                  .costs()
                  .sameAs(requireNonNull(given.get(round)))) {
                throw Refusal.wrongRound(
                    "Round " + round + " was closed with another loss.", session.engine().round());
              }
              outcomes.put(round, stored.outcome());
            });
    return outcomes;
  }

  /**
   * Leaves a round waiting for its loss, and opens the next. For an earlier round it changes
   * nothing.
   */
  public Open leaveWaiting(
      UUID id, RequestIdentity request, @Nullable Long given, boolean withPolicy) {
    requireRound(given);
    return gate.with(
        id,
        session ->
            gate.write(
                session,
                1,
                engine -> request.requestHash() == null && isOpen(given, engine),
                transaction -> {
                  requireOwnRounds(session);
                  Engine engine = session.engine();
                  long round =
                      keyedRound(transaction, request, requireNonNullElse(given, engine.round()));
                  if (round > engine.round()) {
                    throw Refusal.wrongRound(
                        "Round " + round + " is not open yet.", engine.round());
                  }
                  if (round == engine.round()) {
                    transaction.apply(engine.rules().check(List.of(new Input.Open(round + 1))));
                    requireRoom(session);
                  } else {
                    writer.settle();
                  }
                  return open(session, withPolicy);
                }));
  }

  private void requireRoom(LiveSession session) {
    long bytes = session.bytes() + session.mdp().bytes();
    if (bytes > limits.sessionBytes()) {
      throw new LimitException(
          "With one more waiting round, the session would take about " + bytes + " bytes",
          limits.sessionBytes(),
          "session-memory");
    }
  }

  /** Says that a waiting round's loss will never come. It may be said again. */
  public void giveUp(UUID id, long round) {
    requireRound(round);
    gate.with(
        id,
        session ->
            gate.write(
                session,
                1,
                engine -> false,
                transaction -> {
                  requireOwnRounds(session);
                  Engine engine = session.engine();
                  if (engine.rounds().waits(round)) {
                    transaction.apply(engine.rules().check(List.of(new Input.GiveUp(round))));
                  } else if (round >= engine.round() || !log.settling(id, round, round).isEmpty()) {
                    throw Refusal.wrongRound(
                        "Round "
                            + round
                            + " is not waiting for its loss, so it cannot be given up.",
                        engine.round());
                  } else {
                    writer.settle();
                  }
                  return round;
                }));
  }

  /** A warning if the batch goes back in time, as it does when a file is sent twice. */
  private Optional<String> overlap(LiveSession session, Batch batch) {
    String time = batch.entries().get(0).time();
    long last = session.engine().round() - 1;
    return time == null || last == 0
        ? Optional.empty()
        : log.settling(session.info().id(), last, last).stream()
            .flatMap(logged -> Stream.ofNullable(requireNonNull(logged.event().feedback()).time()))
            .filter(before -> !Stamp.isAfter(time, before))
            .map(
                before ->
                    "These rounds begin at "
                        + time
                        + ", and follow round "
                        + last
                        + ", which was at "
                        + before
                        + ". If they were sent before, they now count twice.")
            .findFirst();
  }

  /** The round at which an earlier attempt under the same key began, or else the given one. */
  private long keyedRound(
      SessionGate.Transaction transaction, RequestIdentity request, long round) {
    return earlierAttempt(transaction, request, round).map(RequestKey::round).orElse(round);
  }

  /**
   * What an earlier attempt stored under the request's key. If there was none, the key is stored
   * with this one.
   */
  private Optional<RequestKey> earlierAttempt(
      SessionGate.Transaction transaction, RequestIdentity request, long round) {
    String hash = request.requestHash();
    if (hash == null) {
      return Optional.empty();
    }
    Optional<RequestKey> earlier = log.requestKey(transaction.session.info().id(), request.id());
    if (earlier.isEmpty()) {
      transaction.remember(new RequestKey(request.id(), hash, round));
    } else if (!earlier.get().requestHash().equals(hash)) {
      throw Refusal.wrongRound(
          "This Idempotency-Key came with another request, for round "
              + earlier.get().round()
              + ". Use a new key.",
          transaction.session.engine().round());
    }
    return earlier;
  }

  /** Decides the open round anew with what is known of it. */
  public Open inform(UUID id, RequestIdentity request, Reader<Known> reader, boolean withPolicy) {
    return gate.with(
        id,
        session -> {
          Known known = reader.read(session.reader());
          requireRound(known.round);
          return gate.write(
              session,
              1,
              engine -> request.requestHash() == null && isOpen(known.round, engine),
              transaction -> {
                requireOwnRounds(session);
                Engine engine = session.engine();
                long round = requireNonNullElse(known.round, engine.round());
                if (earlierAttempt(transaction, request, round).isPresent()) {
                  writer.settle();
                  return open(session, withPolicy);
                }
                if (round != engine.round()) {
                  throw Refusal.wrongRound(
                      "A hint or a condition can be given for the open round only, not for round "
                          + round
                          + ".",
                      engine.round());
                }
                transaction.apply(engine.rules().check(List.of(known.context.apply(round))));
                return open(session, withPolicy);
              });
        });
  }

  private static Open open(LiveSession session, boolean withPolicy) {
    return new Open(
        session.mdp(), session.engine().round(), withPolicy ? session.engine().policy() : null);
  }

  private static boolean isOpen(@Nullable Long round, Engine engine) {
    return round == null || round == engine.round();
  }

  private static void requireRound(@Nullable Long round) {
    if (round != null && round < 1) {
      throw new InvalidInputException("round is " + round + ". Rounds count from 1.");
    }
  }

  private static void requireOwnRounds(LiveSession session) {
    if (session.engine().rounds().moves() < session.info().replayRounds()) {
      throw Refusal.wrongRound(
          "This session takes rounds of its own only once its replay of "
              + session.info().replayRounds()
              + " rounds is done.",
          session.engine().round());
    }
  }
}
