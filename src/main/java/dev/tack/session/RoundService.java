package dev.tack.session;

import static java.util.Objects.requireNonNullElse;

import dev.tack.evaluation.Outcome;
import dev.tack.learner.Learner;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Words;
import dev.tack.sparse.Vectors;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** The control loop: closes rounds, takes hints, and hands out policies and actions. */
@Service
public class RoundService {
  /** The open round and its declared policy. */
  public record Open(long round, double[] policy) {}

  /**
   * Losses for consecutive rounds.
   *
   * @param round the first one's; null for the open round
   * @param hints each for the round after the loss at its index; empty if there are none
   */
  public record Batch(
      @Nullable Long round, List<double[]> losses, List<Optional<double[]>> hints) {}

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

  /** An action that was drawn. */
  public record Drawn(long round, String action, double probability) {}

  private final SessionGate gate;
  private final EventLog log;
  private final Database database;
  private final Timer latency;
  private final Counter closedRounds;

  RoundService(SessionGate gate, EventLog log, Database database, MeterRegistry meters) {
    this.gate = gate;
    this.log = log;
    this.database = database;
    latency =
        Timer.builder("tack.round")
            .description("Time to learn and store one round; for a batch, its mean")
            .publishPercentileHistogram()
            .minimumExpectedValue(Duration.ofNanos(50_000))
            .register(meters);
    closedRounds = meters.counter("tack.rounds.closed");
  }

  /** Closes rounds, all or none. A closed round may be sent again with the loss that closed it. */
  public Closed close(UUID id, Batch batch) {
    return close(id, batch, false);
  }

  Closed close(UUID id, Batch batch, boolean replaying) {
    if (batch.losses.isEmpty()) {
      throw new InvalidInputException("The batch has no losses. Give at least one round.");
    }
    requireRound(batch.round);
    long began = System.nanoTime();
    Closed closed =
        gate.write(
            id,
            batch.round,
            (session, events) -> {
              if (!replaying) {
                requireOwnRounds(session);
              }
              return play(session, batch, events);
            });
    if (closed.repeated) {
      database.settle();
    } else {
      latency.record((System.nanoTime() - began) / batch.losses.size(), TimeUnit.NANOSECONDS);
      closedRounds.increment(batch.losses.size());
    }
    return closed;
  }

  private Closed play(LiveSession session, Batch batch, List<Event> events) {
    long open = session.round();
    long first = requireNonNullElse(batch.round, open);
    if (first > open) {
      throw Refusal.wrongRound("Round " + first + " is not open yet.", open);
    }
    Learner learner = session.run().learner();
    for (int i = 0; i < batch.losses.size(); i++) {
      try {
        learner.checkLoss(batch.losses.get(i));
        hint(batch, i).ifPresent(learner::checkHint);
      } catch (InvalidInputException refused) {
        throw batch.losses.size() == 1
            ? refused
            : new InvalidInputException(
                "Round "
                    + (first + i)
                    + ", at index "
                    + i
                    + " of the batch: "
                    + refused.getMessage());
      }
    }
    List<Outcome> outcomes = new ArrayList<>();
    if (first < open) {
      log.closed(
              session.info().id(),
              session.mdp().summary().pairCount(),
              first,
              Math.min(open, first + batch.losses.size()) - 1)
          .forEachOrdered(
              stored -> {
                if (!Arrays.equals(stored.loss(), batch.losses.get(outcomes.size()))) {
                  throw Refusal.wrongRound(
                      "Round " + stored.round() + " was closed with another loss.", open);
                }
                outcomes.add(stored.outcome());
              });
    }
    for (int i = outcomes.size(); i < batch.losses.size(); i++) {
      Event event = session.close(batch.losses.get(i), hint(batch, i).orElse(null));
      events.add(event);
      outcomes.add(event.outcome());
    }
    return new Closed(
        open(session),
        outcomes,
        session.run().total().expectedLoss(),
        events.isEmpty(),
        learner.warnings());
  }

  private static Optional<double[]> hint(Batch batch, int index) {
    return batch.hints.isEmpty() ? Optional.empty() : batch.hints.get(index);
  }

  /** Decides the open round anew with a forecast of its loss. */
  public Open hint(UUID id, @Nullable Long round, double[] hint) {
    requireRound(round);
    return gate.write(
        id,
        round,
        (session, events) -> {
          requireOwnRounds(session);
          if (round != null && round != session.round()) {
            throw Refusal.wrongRound(
                "A hint can be given for the open round only, not for round " + round + ".",
                session.round());
          }
          events.add(session.hint(hint));
          return open(session);
        });
  }

  public Open policy(UUID id) {
    return gate.read(id, RoundService::open);
  }

  /** Draws an action from the open round's policy. With a horizon, steps count from 0. */
  public Drawn action(UUID id, String stateName, @Nullable Integer step) {
    return gate.read(
        id,
        session -> {
          Mdp mdp = session.mdp().model().mdp();
          int state = session.mdp().reader().index().state("The parameter state", stateName);
          if (!mdp.acts(state)) {
            throw new InvalidInputException(
                "State "
                    + Words.quote(stateName)
                    + (mdp.goals().get(state)
                        ? " is a goal, where the episode is over."
                        : " has no actions."));
          }
          int offset = policyOffset(mdp, step);
          double[] policy = session.run().learner().policy();
          int picked =
              Vectors.pick(
                  policy,
                  offset + mdp.firstPair()[state],
                  offset + mdp.firstPair()[state + 1],
                  session.draw());
          return new Drawn(session.round(), mdp.action(picked - offset), policy[picked]);
        });
  }

  /**
   * Where a step's part of a declared policy begins. Without a horizon all steps share one policy.
   */
  public static int policyOffset(Mdp mdp, @Nullable Integer step) {
    if (mdp.horizon() == 0) {
      return 0;
    }
    if (step == null || step < 0 || step >= mdp.horizon()) {
      throw new InvalidInputException(
          "step is "
              + (step == null ? "missing" : step)
              + ". The MDP has a horizon, so give a step from 0 to "
              + (mdp.horizon() - 1)
              + ".");
    }
    return step * mdp.pairs();
  }

  private static Open open(LiveSession session) {
    return new Open(session.round(), session.run().learner().policy());
  }

  private static void requireRound(@Nullable Long round) {
    if (round != null && round < 1) {
      throw new InvalidInputException("round is " + round + ". Rounds count from 1.");
    }
  }

  private static void requireOwnRounds(LiveSession session) {
    if (session.round() <= session.info().replayRounds()) {
      throw Refusal.wrongRound(
          "This session takes rounds of its own only once its replay of "
              + session.info().replayRounds()
              + " rounds is done.",
          session.round());
    }
  }
}
