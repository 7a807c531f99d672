package dev.tack.service.session;

import static java.util.Objects.requireNonNullElse;

import dev.tack.io.request.Start;
import dev.tack.learn.engine.Engine;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Words;
import dev.tack.numeric.Vectors;
import dev.tack.round.Episode;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** The control loop's output: actions, episodes, and the policy state by state. */
@Service
public class PolicyService {
  /** An action that was drawn. */
  public record Drawn(long round, String action, double probability) {}

  /** One state's part of the policy, and its expected visits. */
  public record StatePolicy(
      String state,
      @Schema(
              description =
                  "Expected visits in an episode, or in the given step; for infinite horizon, the"
                      + " long-run share.")
          double visits,
      Map<String, Double> actions,
      @Schema(description = "Under partial feedback: how often each action's loss was seen.")
          @Nullable Map<String, Long> seen,
      @Schema(description = "Under partial feedback: what each action is taken to cost.")
          @Nullable Map<String, Double> estimates) {}

  /** A way through the open round. */
  public record Way(Mdp mdp, long round, int step, Episode episode, double[] policy) {}

  private static final int MOST_STEPS = 100_000;

  /** How far an episode that has no end is followed. */
  private static final int USUAL_STEPS = 100;

  private final SessionGate gate;

  PolicyService(SessionGate gate) {
    this.gate = gate;
  }

  /** Draws an action from the open round's policy. With a horizon, steps count from 0. */
  public Drawn action(UUID id, String stateName, @Nullable Integer step) {
    return gate.with(
        id,
        live -> {
          SessionState session = gate.state(live);
          Mdp mdp = session.mdp().declared();
          int state = session.mdp().reader().index().state("The parameter state", stateName);
          if (!mdp.acts(state)) {
            throw new InvalidInputException(
                "State "
                    + Words.quote(stateName)
                    + (mdp.goals().get(state)
                        ? " is a goal, where the episode is over."
                        : " has no actions."));
          }
          int offset = requireStep(mdp, step) * mdp.pairs();
          long round = session.engine().round();
          double[] policy = session.engine().policy();
          int picked =
              Vectors.pick(
                  policy,
                  offset + mdp.firstPair()[state],
                  offset + mdp.firstPair()[state + 1],
                  live.draw(round));
          if (policy[picked] == 0) {
            throw new InvalidInputException(
                "Every safe action of state "
                    + Words.quote(stateName)
                    + " is closed in this round.");
          }
          return new Drawn(round, mdp.action(picked - offset), policy[picked]);
        });
  }

  /**
   * The open round's likeliest episode or a drawn one, from a state or from where the round starts.
   */
  public Way episode(
      UUID id,
      boolean sample,
      @Nullable String from,
      @Nullable Integer step,
      @Nullable Integer limit) {
    if (limit != null && (limit < 1 || limit > MOST_STEPS)) {
      throw new InvalidInputException(
          "limit is " + limit + ". It must be between 1 and " + MOST_STEPS + ".");
    }
    return gate.with(
        id,
        live -> {
          SessionState session = gate.state(live);
          Engine engine = session.engine();
          Mdp mdp = session.mdp().declared();
          int first = step == null ? 0 : session.mdp().reader().step("The parameter step", step);
          double[] start =
              from == null
                  ? whereAt(engine, first)
                  : new Start(Map.of(from, 1.0)).over(session.mdp().reader());
          boolean ends = sample && session.mdp().problem().episodic();
          int most =
              requireNonNullElse(limit, ends ? Math.max(MOST_STEPS, mdp.horizon()) : USUAL_STEPS);
          DoubleSupplier dice = () -> live.draw(engine.round());
          Episode episode =
              sample
                  ? Episode.drawn(
                      mdp,
                      engine.policy(),
                      Vectors.pick(start, 0, start.length, dice.getAsDouble()),
                      first,
                      most,
                      dice,
                      steps -> false)
                  : Episode.likeliest(mdp, engine.policy(), start, first, most);
          return new Way(mdp, engine.round(), first, episode, engine.policy());
        });
  }

  /** Where the policy is in a step, given that its episode is not over. */
  private static double[] whereAt(Engine engine, int step) {
    double[] mass = step == 0 ? engine.view().origin() : engine.view().visits(step);
    if (Vectors.sum(mass) == 0) {
      throw new InvalidInputException(
          "The policy's episodes are over before step " + step + ". Give the state as start.");
    }
    return step == 0 ? mass : Vectors.over(mass, Vectors.sum(mass));
  }

  /** The states whose names hold a text, in any case, the most visited first. */
  public Page<StatePolicy> states(
      UUID id, String search, @Nullable Integer step, Page.Request page) {
    SessionState session = gate.state(id);
    Mdp mdp = session.mdp().declared();
    int offset = requireStep(mdp, step) * mdp.pairs();
    double[] policy = session.engine().policy();
    double[] visits = session.engine().view().visits(offset / mdp.pairs());
    double[] estimate = session.engine().view().estimate();
    double[] sightings = session.engine().view().sightings();
    String wanted = search.toLowerCase(Locale.ROOT);
    List<Integer> states =
        IntStream.range(0, visits.length)
            .filter(
                x -> mdp.acts(x) && mdp.states().get(x).toLowerCase(Locale.ROOT).contains(wanted))
            .boxed()
            .sorted(Comparator.comparingDouble(x -> -visits[x]))
            .toList();
    return page.of(
        states.stream()
            .skip(page.offset())
            .limit(page.size())
            .map(
                x ->
                    new StatePolicy(
                        mdp.states().get(x),
                        visits[x],
                        byAction(mdp, x, j -> policy[offset + j]),
                        estimate.length == 0 ? null : byAction(mdp, x, j -> (long) sightings[j]),
                        estimate.length == 0
                            ? null
                            : byAction(mdp, x, j -> estimate[(offset + j) % estimate.length])))
            .toList(),
        states.size());
  }

  private static <T> Map<String, T> byAction(Mdp mdp, int state, IntFunction<T> ofPair) {
    Map<String, T> values = new LinkedHashMap<>();
    IntStream.range(mdp.firstPair()[state], mdp.firstPair()[state + 1])
        .forEach(j -> values.put(mdp.action(j), ofPair.apply(j)));
    return values;
  }

  /** Without a horizon all steps share one policy, and the step is 0. */
  private static int requireStep(Mdp mdp, @Nullable Integer step) {
    if (mdp.horizon() == 0) {
      return 0;
    }
    if (step == null || step < 0 || step >= mdp.horizon()) {
      throw new InvalidInputException(
          String.format(
              "step is %s. The MDP has a horizon, so give a step from 0 to %s.",
              step == null ? "missing" : step, mdp.horizon() - 1));
    }
    return step;
  }
}
