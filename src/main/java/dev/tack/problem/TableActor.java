package dev.tack.problem;

import static java.util.Objects.requireNonNullElse;

import dev.tack.learn.engine.Engine;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Words;
import dev.tack.numeric.Vectors;
import dev.tack.round.Costs;
import dev.tack.round.Episode;
import dev.tack.round.Trace;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Acts on a policy that has a probability for each declared pair. */
record TableActor(RoundProblem problem, Mdp mdp, Engine learner) implements Actor {
  /** How far an episode that has no end is followed. */
  private static final int USUAL_STEPS = 100;

  @Override
  public Choice action(String name, @Nullable Integer step, DoubleSupplier dice) {
    Naming naming = problem.naming();
    int state = naming.state("The parameter state", naming.inStep(name, step));
    if (!mdp.acts(state)) {
      throw new InvalidInputException(
          "State "
              + Words.quote(name)
              + (mdp.goals().get(state)
                  ? " is a goal, where the episode is over."
                  : " has no actions."));
    }
    int offset = naming.policyStep(step) * mdp.pairs();
    double[] policy = learner.policy();
    int picked =
        Vectors.pick(
            policy,
            offset + mdp.firstPair()[state],
            offset + mdp.firstPair()[state + 1],
            dice.getAsDouble());
    if (policy[picked] == 0) {
      throw new InvalidInputException(
          "Every safe action of state " + Words.quote(name) + " is closed in this round.");
    }
    return new Choice(
        mdp.action(picked - offset),
        policy[picked],
        naming.values(mdp.pairAction()[picked - offset]));
  }

  @Override
  public Way way(
      @Nullable String from,
      @Nullable Integer step,
      @Nullable Integer limit,
      @Nullable DoubleSupplier dice) {
    Naming naming = problem.naming();
    Mdp moving = problem.believed(learner).believed();
    String named = from == null ? null : naming.inStep(from, step);
    int first =
        step == null || !Objects.equals(named, from) ? 0 : naming.step("The parameter step", step);
    double[] start = named == null ? whereAt(first) : naming.mass(Map.of(named, 1.0));
    int most =
        requireNonNullElse(
            limit,
            dice != null && problem.episodic() ? Math.max(MOST_STEPS, mdp.horizon()) : USUAL_STEPS);
    double[] policy = learner.policy();
    Episode episode =
        dice != null
            ? Episode.drawn(
                moving,
                policy,
                Vectors.pick(start, 0, start.length, dice.getAsDouble()),
                first,
                most,
                dice,
                steps -> false)
            : Episode.likeliest(moving, policy, start, first, most);
    int[] pairs = episode.pairs();
    return new Way(
        IntStream.range(0, pairs.length)
            .mapToObj(
                i ->
                    new Move(
                        mdp.states().get(mdp.state(pairs[i])),
                        mdp.action(pairs[i]),
                        policy[(mdp.horizon() > 0 ? (first + i) * mdp.pairs() : 0) + pairs[i]]))
            .toList(),
        episode.last() == Mdp.END ? null : mdp.states().get(episode.last()),
        episode.complete());
  }

  /** Where the policy is in a step, given that its episode is not over. */
  private double[] whereAt(int step) {
    double[] mass = step == 0 ? learner.view().origin() : learner.view().visits(step);
    if (Vectors.sum(mass) == 0) {
      throw new InvalidInputException(
          "The policy's episodes are over before step " + step + ". Give the state as start.");
    }
    return step == 0 ? mass : Vectors.over(mass, Vectors.sum(mass));
  }

  @Override
  public Trace trace(Costs costs) {
    return Trace.likeliest(mdp, learner.policy(), learner.view().origin());
  }
}
