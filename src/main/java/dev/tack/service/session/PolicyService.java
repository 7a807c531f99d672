package dev.tack.service.session;

import static java.util.Objects.requireNonNullElse;

import dev.tack.learn.engine.Engine;
import dev.tack.learn.engine.Learnt;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Words;
import dev.tack.problem.Actor;
import dev.tack.problem.RoundProblem;
import dev.tack.service.limits.MemoryBudget;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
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

  /** A way through the open round. */
  @Schema(name = "EpisodeResponse")
  public record Way(
      long round,
      List<Step> steps,
      @Schema(description = "The state that it ends in, unless a transition ends it.")
          @Nullable String end,
      @Schema(description = "False if it has no end, or was cut off at the limit.")
          boolean complete) {}

  private final SessionGate gate;
  private final MemoryBudget budget;

  PolicyService(SessionGate gate, MemoryBudget budget) {
    this.gate = gate;
    this.budget = budget;
  }

  /** What a session has learnt of its transitions, with the memory reserved to list them. */
  public Learnt learnt(UUID id) {
    SessionState session = gate.state(id);
    Learnt learnt = session.mdp().rounds().believed(session.engine());
    budget.reserve(120L * (learnt.believed().pairs() + learnt.believed().next().length));
    return learnt;
  }

  /** Draws an action from the open round's policy. With a horizon, steps count from 0. */
  public Drawn action(UUID id, @Nullable String given, @Nullable Integer step) {
    return gate.with(
        id,
        live -> {
          SessionState session = gate.state(live);
          RoundProblem problem = session.current().rounds();
          Mdp mdp = problem.mdp();
          if (given == null && mdp.states().size() > 1) {
            throw new InvalidInputException(
                "The parameter state is missing. Give one, such as "
                    + Words.quote(mdp.states().get(0))
                    + ".");
          }
          String state = requireNonNullElse(given, mdp.states().get(0));
          Engine engine = session.engine();
          Actor.Choice choice =
              problem.actor(engine).action(state, step, () -> live.draw(engine.round()));
          List<String> lacking = engine.view().lacking();
          return new Drawn(
              engine.round(),
              state,
              choice.action(),
              choice.probability(),
              choice.values(),
              lacking.isEmpty() ? null : lacking);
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
    if (limit != null && (limit < 1 || limit > Actor.MOST_STEPS)) {
      throw new InvalidInputException(
          "limit is " + limit + ". It must be between 1 and " + Actor.MOST_STEPS + ".");
    }
    return gate.with(
        id,
        live -> {
          SessionState session = gate.state(live);
          Engine engine = session.engine();
          Actor.Way way =
              session
                  .current()
                  .rounds()
                  .actor(engine)
                  .way(from, step, limit, sample ? () -> live.draw(engine.round()) : null);
          return new Way(
              engine.round(),
              way.moves().stream()
                  .map(move -> new Step(move.state(), move.action(), move.probability()))
                  .toList(),
              way.end(),
              way.complete());
        });
  }

  /** The states whose names hold a text, in any case, the most visited first. */
  public Page<StatePolicy> states(
      UUID id, String search, @Nullable Integer step, Page.Request page) {
    SessionState session = gate.state(id);
    Mdp mdp = session.current().declared();
    int offset = session.current().rounds().naming().policyStep(step) * mdp.pairs();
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
}
