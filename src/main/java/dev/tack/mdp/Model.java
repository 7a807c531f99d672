package dev.tack.mdp;

import dev.tack.api.Internal;
import dev.tack.api.PublicApi;
import dev.tack.numeric.Vectors;
import dev.tack.numeric.chain.Connectivity;
import dev.tack.numeric.chain.Dynamics;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An analysed MDP: its kind, its live pairs, and the way between live and declared vectors. It may
 * be shared between threads and learners.
 *
 * <p>A declared policy has one entry for each of {@link Mdp#pairs} and each step of the horizon,
 * step by step. So may a declared loss, or else one for each pair that holds in all steps.
 */
@PublicApi
public final class Model {
  private final Mdp mdp;
  private final Analysis.Result analysis;
  private final Dynamics live;
  private final Planner planner;
  private final Completion completion;
  private final BitSet repeatable = new BitSet();
  private final BitSet counted = new BitSet();
  private final int longestEpisode;
  private final boolean equallyLong;
  private final double hittingTime;
  private final double diameter;

  private Model(Mdp mdp, SizeLimits limits) {
    this.mdp = mdp;
    analysis = Analysis.of(mdp, limits);
    live = analysis.live();
    planner = new Planner(analysis.kind(), live, limits.allocating());
    completion = new Completion(mdp, analysis, planner);
    boolean continuing = analysis.kind() == ModelKind.INFINITE_HORIZON;
    hittingTime = continuing ? 1 : Vectors.sum(planner.fast().occupancy());
    diameter = continuing ? 1 : planner.diameter();
    if (!(diameter < Plan.LONGEST)) {
      throw new InvalidInputException(
          "Even the fastest policy takes more than 1e280 steps to a goal. Set a horizon, or a"
              + " discount below 1.");
    }
    boolean loopFree = analysis.kind() == ModelKind.LOOP_FREE;
    longestEpisode = loopFree ? episodeLength(live, Math::max) : 1;
    equallyLong = continuing || (loopFree && longestEpisode == episodeLength(live, Math::min));
    Arrays.stream(live.source()).forEach(j -> counted.set(j % mdp.pairs()));
    if (analysis.kind() == ModelKind.SSP) {
      planner.repeatablePairs().stream().forEach(j -> repeatable.set(live.source()[j]));
    }
  }

  /** Analyses an MDP, or throws {@link InvalidInputException} if no learner could work on it. */
  public static Model of(Mdp mdp) {
    return new Model(mdp, SizeLimits.NONE);
  }

  /** Analyses an MDP, and refuses a horizon that unrolls beyond the limits. */
  @Internal
  public static Model of(Mdp mdp, SizeLimits limits) {
    return new Model(mdp, limits);
  }

  private static int episodeLength(Dynamics live, IntBinaryOperator extreme) {
    int[] length = new int[live.states()];
    for (int j = live.pairs() - 1; j >= 0; j--) {
      int x = live.state(j);
      for (int e = live.firstEntry()[j] + (live.exit()[j] > 0 ? 0 : 1);
          e < live.firstEntry()[j + 1];
          e++) {
        int steps = e == live.firstEntry()[j] ? 1 : 1 + length[live.entryState()[e]];
        length[x] = length[x] == 0 ? steps : extreme.applyAsInt(length[x], steps);
      }
    }
    return IntStream.range(0, length.length)
        .filter(x -> live.start()[x] > 0)
        .map(x -> length[x])
        .reduce(extreme)
        .orElse(0);
  }

  public Mdp mdp() {
    return mdp;
  }

  public ModelKind kind() {
    return analysis.kind();
  }

  /** The live states and pairs. A loop-free model's states are in topological order. */
  @Internal
  public Dynamics live() {
    return live;
  }

  /** For infinite horizon: all declared states and pairs, transient ones included. */
  @Internal
  public Dynamics whole() {
    return analysis.whole();
  }

  @Internal
  public Planner planner() {
    return planner;
  }

  /** What was dropped or rescaled. */
  public List<String> warnings() {
    return analysis.warnings();
  }

  /** H: the longest episode of a loop-free model, and 1 otherwise. */
  public int longestEpisode() {
    return longestEpisode;
  }

  /** Whether adding a constant to all losses leaves the order of the policies as it is. */
  public boolean shiftInvariant() {
    return equallyLong;
  }

  /** F: the least expected number of steps from the start; 1 for infinite horizon. */
  public double hittingTime() {
    return hittingTime;
  }

  /** A typical episode's steps: H, or F + 1 in an SSP. */
  @Internal
  public double typicalEpisode() {
    return kind() == ModelKind.SSP ? hittingTime + 1 : longestEpisode;
  }

  /** Raises to 0, in place, what a live forecast has below it on pairs that can repeat for ever. */
  @Internal
  public double[] bounded(double[] forecast) {
    for (int j = 0; !repeatable.isEmpty() && j < forecast.length; j++) {
      forecast[j] = forecast[j] < 0 && repeatable.get(live.source()[j]) ? 0 : forecast[j];
    }
    return forecast;
  }

  /** D: the largest such number over live states. */
  public double diameter() {
    return diameter;
  }

  /** Whether a declared pair is live, so that learners see its loss. */
  public boolean counts(int pair) {
    return counted.get(pair);
  }

  /**
   * Whether an SSP's policy can take this declared pair for ever, so that it must not be negative.
   */
  public boolean repeatable(int pair) {
    return repeatable.get(pair);
  }

  /** Refuses a declared loss under which an SSP has no best policy. */
  public void requireBounded(String field, double[] loss) {
    for (int j = repeatable.nextSetBit(0); j >= 0; j = repeatable.nextSetBit(j + 1)) {
      if (loss[j] < 0) {
        throw new InvalidInputException(
            String.format(
                "%s of %s is %s, and a policy can repeat that pair for ever, so no policy would be"
                    + " best. Make it at least 0, or give the MDP a horizon or a discount below 1.",
                field, mdp.describe(j), Words.number(loss[j])));
      }
    }
  }

  /** A declared loss, over live pairs. */
  public double[] toLive(double[] loss) {
    int[] source = live.source();
    double[] result = new double[source.length];
    for (int j = 0; j < source.length; j++) {
      result[j] = loss[source[j] < loss.length ? source[j] : source[j] % loss.length];
    }
    return result;
  }

  /**
   * A live policy as a declared one, in which every state that acts has a distribution. The other
   * states get a fixed one that avoids dead ends.
   */
  public double[] toDeclared(double[] policy) {
    return completion.overlay(policy, completion.fallback());
  }

  /**
   * A live policy as a declared one, where the other states take the actions that are best for a
   * declared loss, if the plan is followed in the live ones.
   */
  @Internal
  public double[] toDeclared(double[] policy, double[] loss, Plan plan) {
    return choosesOutside()
        ? completion.overlay(policy, completion.solve(loss, toLive(loss), plan).policy())
        : toDeclared(policy);
  }

  /** Whether any state outside the live ones has a choice to make. */
  @Internal
  public boolean choosesOutside() {
    return completion.choosesOutside();
  }

  /** Whether a declared pair, plus the pairs times its step of a horizon, risks no dead end. */
  @Internal
  public boolean usable(int pair) {
    return analysis.usable().get(pair);
  }

  /** The declared state of a live one, plus the states times its step of a horizon. */
  @Internal
  public int placeOf(int liveState) {
    return completion.placeOf(liveState);
  }

  /** The occupancy of a declared policy, if every episode ends or its long run is unique. */
  @Internal
  public Optional<double[]> occupancyIfDefined(double[] declared) {
    double[] policy = live.policy(toLive(declared));
    if (kind() != ModelKind.INFINITE_HORIZON) {
      return planner.occupancyIfDefined(policy);
    }
    BitSet reached = reachedUnder(declared);
    BitSet entered = new BitSet();
    IntStream.range(0, live.states()).filter(x -> reached.get(placeOf(x))).forEach(entered::set);
    return entered.isEmpty() ? Optional.empty() : planner.occupancyIfDefined(policy, entered);
  }

  /** For infinite horizon: the declared states that a declared policy ever visits. */
  @Internal
  public BitSet reachedUnder(double[] declared) {
    return new Connectivity(whole()).reachable(Connectivity.positive(declared));
  }

  /**
   * From a live occupancy, the visits to each declared state in one step of the horizon. Without
   * one, the step is 0.
   */
  public double[] visits(double[] occupancy, int step) {
    double[] visits = new double[mdp.states().size()];
    for (int j = 0; j < occupancy.length; j++) {
      if (live.source()[j] / mdp.pairs() == step) {
        visits[mdp.state(live.source()[j] % mdp.pairs())] += occupancy[j];
      }
    }
    return visits;
  }

  /** The best fixed policy for a declared loss, in every state and step, and its expected loss. */
  public Optimum plan(double[] given) {
    double[] loss = mdp.pricing().withEndLoss(mdp, given);
    Plan plan = best(loss);
    return new Optimum(
        Vectors.dot(plan.occupancy(), toLive(loss)),
        toDeclared(live.deterministic(plan.choice()), loss, plan));
  }

  /** The best policy for a declared loss, with each state's value. */
  @Internal
  public Solution solve(double[] given) {
    double[] loss = mdp.pricing().withEndLoss(mdp, given);
    Plan plan = best(loss);
    Solution solution = completion.solve(loss, toLive(loss), plan);
    completion.overlay(live.deterministic(plan.choice()), solution.policy());
    return solution;
  }

  private Plan best(double[] loss) {
    requireBounded("loss", loss);
    double[] liveLoss = toLive(loss);
    Plan plan = planner.plan(liveLoss).requireFinite();
    if (!Double.isFinite(Vectors.dot(plan.occupancy(), liveLoss))) {
      throw new InvalidInputException(
          "The expected loss overflows. Give the losses in larger units.");
    }
    return plan;
  }

  /** A best fixed policy. For infinite horizon its loss is the long-run mean of a step. */
  public record Optimum(double expectedLoss, double[] policy) {}

  /** An estimate of the memory held, planning workspaces included. */
  public long bytes() {
    long entries =
        (long) live.entryState().length
            + mdp.next().length
            + (whole().pairs() > live.pairs() ? whole().entryState().length : 0);
    return planner.bytes()
        + completion.bytes()
        + 12 * (entries + mdp.pricing().signal().length)
        + 24L * (live.pairs() + whole().pairs() + mdp.pairs())
        + Stream.concat(mdp.states().stream(), mdp.actions().stream())
            .mapToLong(name -> 130 + 2L * name.length())
            .sum();
  }
}
