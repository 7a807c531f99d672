package dev.tack.mdp;

import static java.util.Objects.requireNonNullElse;

import dev.tack.api.Internal;
import dev.tack.api.PublicApi;
import dev.tack.numeric.chain.Dynamics;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A Markov decision process as its user declared it, with names. It never changes, and the arrays
 * that it hands out must not be written to. Make one with {@link #builder}.
 *
 * @param actions every action name, in the order of a loss matrix's columns
 * @param firstPair state x owns the pairs {@code firstPair[x]..firstPair[x+1])}
 * @param pairAction each pair's index into {@code actions}
 * @param firstOutcome pair j owns the outcomes {@code firstOutcome[j]..firstOutcome[j+1])}
 * @param next each outcome's next state, or {@link #END}
 * @param horizon the most steps of an episode; 0 for no limit
 * @param discount the probability that an episode goes on after a step
 * @param baseLoss each pair's expected loss, where the transitions carried losses or rewards; step
 *     by step, if a formula for it uses the step
 * @param warnings what was changed while the MDP was read
 * @param pricing its signals and end losses; for Tack's own use
 */
@PublicApi
public record Mdp(
    List<String> states,
    List<String> actions,
    int[] firstPair,
    int[] pairAction,
    int[] firstOutcome,
    int[] next,
    double[] probability,
    double[] start,
    BitSet goals,
    int horizon,
    double discount,
    double @Nullable [] baseLoss,
    List<String> warnings,
    @Internal Pricing pricing) {
  /** The next state of a transition that ends the episode. */
  public static final int END = Dynamics.END;

  /** An MDP without signals or end losses. */
  public Mdp(
      List<String> states,
      List<String> actions,
      int[] firstPair,
      int[] pairAction,
      int[] firstOutcome,
      int[] next,
      double[] probability,
      double[] start,
      BitSet goals,
      int horizon,
      double discount,
      double @Nullable [] baseLoss,
      List<String> warnings) {
    this(
        states,
        actions,
        firstPair,
        pairAction,
        firstOutcome,
        next,
        probability,
        start,
        goals,
        horizon,
        discount,
        baseLoss,
        warnings,
        Pricing.NONE);
  }

  public static MdpBuilder builder() {
    return new MdpBuilder(SizeLimits.NONE);
  }

  public int pairs() {
    return pairAction.length;
  }

  /** How many policies an episode needs: one for each step of the horizon, or else one. */
  public int steps() {
    return Math.max(1, horizon);
  }

  /** Whether the state has a choice to make: it has actions and is no goal. */
  public boolean acts(int state) {
    return firstPair[state] < firstPair[state + 1] && !goals.get(state);
  }

  /** False where nothing is known of where the pair leads. */
  @Internal
  public boolean hasOutcomes(int pair) {
    return firstOutcome[pair] < firstOutcome[pair + 1];
  }

  /** Each pair's {@link #baseLoss}, or 0. Where that differs by step, its mean. */
  @Internal
  public double[] meanLoss() {
    double[] given = requireNonNullElse(baseLoss, new double[pairs()]);
    int steps = given.length / pairs();
    return steps == 1
        ? given
        : IntStream.range(0, pairs())
            .mapToDouble(
                j ->
                    IntStream.range(0, steps)
                        .mapToDouble(step -> given[step * pairs() + j] / steps)
                        .sum())
            .toArray();
  }

  public String action(int pair) {
    return actions.get(pairAction[pair]);
  }

  /** The state that owns a pair. */
  public int state(int pair) {
    return owner(firstPair, pair);
  }

  /** The pair that owns an outcome. */
  public int pair(int outcome) {
    return owner(firstOutcome, outcome);
  }

  private static int owner(int[] first, int member) {
    int low = 0;
    int high = first.length - 2;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (first[middle] <= member) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  /** A pair as messages name it. One beyond the pairs is that of a later step of the horizon. */
  public String describe(int pair) {
    String named = Words.pair(states.get(state(pair % pairs())), action(pair % pairs()));
    return pair < pairs() ? named : named + ", step " + pair / pairs();
  }

  /** Whether a round is an episode, and not one step of a process that never ends. */
  @Internal
  public boolean episodic() {
    return horizon > 0
        || discount < 1
        || !goals.isEmpty()
        || Arrays.stream(next).anyMatch(y -> y == END);
  }
}
