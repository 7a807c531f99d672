package dev.tack.session;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.engine.Batch;
import dev.tack.engine.Engine;
import dev.tack.engine.Input;
import dev.tack.engine.InputRules;
import dev.tack.evaluation.Outcome;
import dev.tack.format.CostReader;
import dev.tack.mdp.InvalidInputException;
import dev.tack.storage.EventLog;
import dev.tack.storage.LogWriter;
import dev.tack.storage.LoggedEvent;
import dev.tack.storage.RequestKey;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.LongFunction;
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
   */
  public record Closed(
      Open open,
      List<Outcome> outcomes,
      double cumulativeLoss,
      boolean repeated,
      List<String> warnings) {}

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
  private final Timer latency;
  private final Counter closedRounds;

  RoundService(
      SessionGate gate, EventLog log, LogWriter writer, MemoryBudget budget, MeterRegistry meters) {
    this.gate = gate;
    this.log = log;
    this.writer = writer;
    this.budget = budget;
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
    if (first > open) {
      throw Refusal.wrongRound("Round " + first + " is not open yet.", open);
    }
    List<InputRules.Checked> steps = batch.check(first, engine.rules());
    List<String> warnings = new ArrayList<>(batch.warnings());
    if (first == open) {
      overlap(session, batch).ifPresent(warnings::add);
    }
    List<Outcome> outcomes = new ArrayList<>();
    log.rounds(
            session.info().id(),
            first,
            Math.min(open, first + steps.size()) - 1,
            session.position(),
            session.mdp().eventsPerChunk())
        .map(LoggedEvent::event)
        .forEachOrdered(
            stored -> {
              if (!requireNonNull(stored.feedback())
                  .costs()
                  .sameAs(batch.entries().get(outcomes.size()).costs())) {
                throw Refusal.wrongRound(
                    "Round " + stored.settledRound() + " was closed with another loss.", open);
              }
              outcomes.add(stored.outcome());
            });
    batch.opening(first, outcomes.size(), engine.rules()).ifPresent(transaction::apply);
    for (InputRules.Checked step : steps.subList(outcomes.size(), steps.size())) {
      outcomes.add(transaction.apply(step).outcome());
    }
    return new Closed(
        open(session, withPolicy),
        outcomes,
        engine.total().expectedLoss(),
        transaction.isEmpty(),
        Stream.concat(warnings.stream(), engine.warnings().stream()).toList());
  }

  /** A warning if the batch goes back in time, as it does when a file is sent twice. */
  private Optional<String> overlap(LiveSession session, Batch batch) {
    String time = batch.entries().get(0).time();
    long last = session.engine().round() - 1;
    return time == null || last == 0
        ? Optional.empty()
        : log.settling(session.info().id(), last, last).stream()
            .flatMap(logged -> Stream.ofNullable(requireNonNull(logged.event().feedback()).time()))
            .filter(before -> time.compareTo(before) <= 0)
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
    String hash = request.requestHash();
    if (hash == null) {
      return round;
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
    return earlier.map(RequestKey::round).orElse(round);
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
                long round =
                    keyedRound(
                        transaction, request, requireNonNullElse(known.round, engine.round()));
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
    if (session.engine().round() <= session.info().replayRounds()) {
      throw Refusal.wrongRound(
          "This session takes rounds of its own only once its replay of "
              + session.info().replayRounds()
              + " rounds is done.",
          session.engine().round());
    }
  }
}
