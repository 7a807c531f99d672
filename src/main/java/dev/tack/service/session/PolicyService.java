package dev.tack.service.session;

import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import dev.tack.formula.Formulas;
import dev.tack.io.request.Start;
import dev.tack.learn.engine.Course;
import dev.tack.learn.engine.Engine;
import dev.tack.learn.engine.Learnt;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Words;
import dev.tack.numeric.Vectors;
import dev.tack.round.Episode;
import dev.tack.service.limits.MemoryBudget;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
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
  @Schema(name = "ActionResponse")
  public record Drawn(
      long round,
      String state,
      String action,
      double probability,
      @Schema(description = "For a model of formulas: each action variable's value.")
          @Nullable Map<String, Double> values,
      @Schema(description = "What the round should have been told, such as a known signal.")
          @Nullable List<String> warnings) {}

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

  /** One step of a way through the open round. */
  @Schema(name = "EpisodeStep")
  public record Step(
      String state,
      String action,
      @Schema(description = "Of this action, in this state and step.") double probability) {}

  /** Such a way. */
  @Schema(name = "EpisodeResponse")
  public record Way(
      long round,
      List<Step> steps,
      @Schema(description = "The state that it ends in, unless a transition ends it.")
          @Nullable String end,
      @Schema(description = "False if it has no end, or was cut off at the limit.")
          boolean complete) {}

  private static final int MOST_STEPS = 100_000;

  /** How far an episode that has no end is followed. */
  private static final int USUAL_STEPS = 100;

  private final SessionGate gate;
  private final MemoryBudget budget;

  PolicyService(SessionGate gate, MemoryBudget budget) {
    this.gate = gate;
    this.budget = budget;
  }

  /** What a session has learnt of its transitions, with the memory reserved to list them. */
  public Learnt learnt(UUID id) {
    SessionState session = gate.state(id);
    Learnt learnt =
        requireNonNullElseGet(
            session.engine().view().learnt(),
            () -> Learnt.ofFacts(session.mdp().problem().definition().table()));
    budget.reserve(120L * (learnt.believed().pairs() + learnt.believed().next().length));
    return learnt;
  }

  /** Draws an action from the open round's policy. With a horizon, steps count from 0. */
  public Drawn action(UUID id, @Nullable String given, @Nullable Integer step) {
    return gate.with(
        id,
        live -> {
          SessionState session = gate.state(live);
          Mdp mdp = session.mdp().declared();
          if (given == null && mdp.states().size() > 1) {
            throw new InvalidInputException(
                "The parameter state is missing. Give one, such as "
                    + Words.quote(mdp.states().get(0))
                    + ".");
          }
          String stateName = requireNonNullElse(given, mdp.states().get(0));
          Formulas formulas = session.mdp().reader().formulas();
          Course course = session.engine().view().course();
          if (course != null && formulas != null) {
            int action =
                course.action(
                    requireStep(mdp, step),
                    formulas.states.parse("The parameter state", stateName));
            return new Drawn(
                session.engine().round(),
                stateName,
                mdp.actions().get(action),
                1,
                formulas.actions.byName(formulas.actions.point(action)),
                Optional.of(session.engine().view().lacking())
                    .filter(any -> !any.isEmpty())
                    .orElse(null));
          }
          int state =
              session
                  .mdp()
                  .reader()
                  .index()
                  .state("The parameter state", inStep(stateName, step, formulas));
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
          return new Drawn(
              round,
              stateName,
              mdp.action(picked - offset),
              policy[picked],
              formulas == null
                  ? null
                  : formulas.actions.byName(
                      formulas.actions.point(mdp.pairAction()[picked - offset])),
              null);
        });
  }

  /** Where the step has become a part of the state, it may still be given apart. */
  private static String inStep(String state, @Nullable Integer step, @Nullable Formulas formulas) {
    return step != null
            && formulas != null
            && formulas.states.variables().stream()
                .anyMatch(variable -> variable.name().equals("step"))
        ? (formulas.states.variables().size() > 1 ? state + "," : "") + "step=" + step
        : state;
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
          Learnt learnt = engine.view().learnt();
          Mdp mdp = learnt == null ? session.mdp().declared() : learnt.believed();
          Formulas formulas = session.mdp().reader().formulas();
          String named = from == null ? null : inStep(from, step, formulas);
          int first =
              step == null || !Objects.equals(named, from)
                  ? 0
                  : session.mdp().reader().step("The parameter step", step);
          DoubleSupplier dice = () -> live.draw(engine.round());
          Course course = engine.view().course();
          if (course != null && formulas != null) {
            Course.Way way =
                course.way(
                    first,
                    from == null ? null : formulas.states.parse("start", from),
                    sample ? dice : null);
            int count =
                Math.min(way.actions().length, requireNonNullElse(limit, Integer.MAX_VALUE));
            return new Way(
                engine.round(),
                IntStream.range(0, count)
                    .mapToObj(
                        i ->
                            new Step(
                                formulas.states.name(way.states().get(i)),
                                mdp.actions().get(way.actions()[i]),
                                1))
                    .toList(),
                formulas.states.name(way.states().get(count)),
                count == way.actions().length);
          }
          double[] start =
              named == null
                  ? whereAt(engine, first)
                  : new Start(Map.of(named, 1.0)).over(session.mdp().reader());
          int most =
              requireNonNullElse(
                  limit,
                  sample && session.mdp().problem().episodic()
                      ? Math.max(MOST_STEPS, mdp.horizon())
                      : USUAL_STEPS);
          double[] policy = engine.policy();
          Episode episode =
              sample
                  ? Episode.drawn(
                      mdp,
                      policy,
                      Vectors.pick(start, 0, start.length, dice.getAsDouble()),
                      first,
                      most,
                      dice,
                      steps -> false)
                  : Episode.likeliest(mdp, policy, start, first, most);
          int[] pairs = episode.pairs();
          return new Way(
              engine.round(),
              IntStream.range(0, pairs.length)
                  .mapToObj(
                      i ->
                          new Step(
                              mdp.states().get(mdp.state(pairs[i])),
                              mdp.action(pairs[i]),
                              policy[
                                  (mdp.horizon() > 0 ? (first + i) * mdp.pairs() : 0) + pairs[i]]))
                  .toList(),
              episode.last() == Mdp.END ? null : mdp.states().get(episode.last()),
              episode.complete());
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
    if (mdp.horizon() == 0 || (mdp.horizon() == 1 && step == null)) {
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
