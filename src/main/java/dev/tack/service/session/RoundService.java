package dev.tack.service.session;

import dev.tack.io.request.CostReader;
import dev.tack.learn.engine.Engine;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.round.Batch;
import dev.tack.round.Charge;
import dev.tack.round.Input;
import dev.tack.service.limits.Limits;
import dev.tack.service.limits.MemoryBudget;
import dev.tack.service.storage.EventLog;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.LongFunction;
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
      List<Charge> charges,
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
  private final KeyedWrites writes;
  private final MemoryBudget budget;
  private final Limits limits;
  private final Timer latency;
  private final Counter closedRounds;

  RoundService(
      SessionGate gate,
      EventLog log,
      KeyedWrites writes,
      MemoryBudget budget,
      Limits limits,
      MeterRegistry meters) {
    this.gate = gate;
    this.log = log;
    this.writes = writes;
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

  /** Closes rounds, all or none. A closed round may be sent again with the loss that closed it. */
  public Closed close(UUID id, RequestIdentity request, Reader<Batch> reader, boolean withPolicy) {
    return gate.with(
        id, session -> close(session, request, reader.read(session.reader()), withPolicy));
  }

  private Closed close(
      LiveSession session, RequestIdentity request, Batch batch, boolean withPolicy) {
    int count = batch.entries().size();
    if (count == 0) {
      throw new InvalidInputException("The batch has no losses. Give at least one round.");
    }
    budget.reserve(500L * count);
    long began = System.nanoTime();
    Mdp mdp = session.mdp().declared();
    Double observed =
        session.info().settings().partial()
            ? batch.entries().get(count - 1).costs().seen(mdp).total(mdp)
            : null;
    Closed closed =
        change(
            session,
            request,
            batch.round(),
            count,
            (transaction, first, retried) -> {
              BatchPlay play = new BatchPlay(transaction, log, batch, first);
              List<Charge> charges = play.run(limits.batchRounds());
              return new Closed(
                  open(session, withPolicy),
                  charges,
                  session.engine().total().expectedLoss(),
                  transaction.isEmpty(),
                  play.warnings(),
                  observed);
            });
    if (!closed.repeated) {
      latency.record((System.nanoTime() - began) / count, TimeUnit.NANOSECONDS);
      closedRounds.increment(count);
    }
    return closed;
  }

  /**
   * Leaves a round waiting for its loss, and opens the next. For an earlier round it changes
   * nothing.
   */
  public Open leaveWaiting(
      UUID id, RequestIdentity request, @Nullable Long given, boolean withPolicy) {
    KeyedWrites.Change<Open> change =
        (transaction, round, retried) -> {
          LiveSession session = transaction.session;
          if (round > session.engine().round()) {
            throw transaction.wrongRound("Round " + round + " is not open yet.");
          }
          if (round == session.engine().round()) {
            transaction.apply(new Input.Open(round + 1));
            limits.requireRoom(
                "With one more waiting round, the session",
                session.bytes() + session.mdp().bytes());
          }
          return open(session, withPolicy);
        };
    return gate.with(id, session -> change(session, request, given, 1, change));
  }

  /** Says that a waiting round's loss will never come. It may be said again. */
  public void giveUp(UUID id, long given) {
    KeyedWrites.Change<Long> change =
        (transaction, round, retried) -> {
          Engine engine = transaction.session.engine();
          if (engine.rounds().waits(round)) {
            transaction.apply(new Input.GiveUp(round));
          } else if (round >= engine.round() || !log.settling(id, round, round).isEmpty()) {
            throw transaction.wrongRound(
                "Round " + round + " is not waiting for its loss, so it cannot be given up.");
          }
          return round;
        };
    gate.with(
        id,
        session -> writes.write(session, RequestIdentity.NONE, given, 1, engine -> false, change));
  }

  /** Decides the open round anew with what is known of it. */
  public Open inform(UUID id, RequestIdentity request, Reader<Known> reader, boolean withPolicy) {
    return gate.with(
        id, session -> inform(session, request, reader.read(session.reader()), withPolicy));
  }

  private Open inform(
      LiveSession session, RequestIdentity request, Known known, boolean withPolicy) {
    return change(
        session,
        request,
        known.round,
        1,
        (transaction, round, retried) -> {
          if (!retried && round != session.engine().round()) {
            throw transaction.wrongRound(
                "A hint or a condition can be given for the open round only, not for round "
                    + round
                    + ".");
          }
          if (!retried) {
            transaction.apply(known.context.apply(round));
          }
          return open(session, withPolicy);
        });
  }

  /**
   * A new request for the open round is sure to insert an event, which shows if the cached state is
   * stale.
   */
  private <T> T change(
      LiveSession session,
      RequestIdentity request,
      @Nullable Long given,
      int steps,
      KeyedWrites.Change<T> change) {
    return writes.write(
        session,
        request,
        given,
        steps,
        engine -> request.requestHash() == null && (given == null || given == engine.round()),
        change);
  }

  private static Open open(LiveSession session, boolean withPolicy) {
    return new Open(
        session.mdp().under(session.machine().parameters()),
        session.engine().round(),
        withPolicy ? session.engine().policy() : null);
  }
}
