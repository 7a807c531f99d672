package dev.tack.learn.transitions;

import dev.tack.mdp.Mdp;
import dev.tack.mdp.TransitionPrior;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Backward induction on a believed MDP, in time proportional to its outcomes times its horizon.
 * Beside its real observations each pair has an imagined one, which went very well or very badly.
 * That decides for an untried pair, and counts less with each try.
 */
public final class CountPlanner {
  /** Actions whose values differ by less than this share of the largest loss tie. */
  private static final double TIE = 1e-9;

  /** A state in which all is closed costs this many times what an episode can. */
  private static final double DEAD_END = 1e6;

  /**
   * The imagined observation.
   *
   * @param weights how many real ones it counts as, for each pair
   * @param edge how much less than is expected each pair lost in it; negative if more
   * @param hopeful whether it led to the best state at the usual loss, where that is better than to
   *     the worst with the edge. Hoping for both at once explores several times as long.
   */
  public record Imagined(double[] weights, double[] edge, boolean hopeful) {}

  /**
   * A declared policy, which is spread evenly over ties, and the values of its actions step by
   * step.
   */
  public record Plan(double[] policy, double[] actionValues) {}

  private final Mdp mdp;
  private final double[] loss;
  private final double[] worth;

  /**
   * For a believed MDP, a declared loss without end losses, and the observations behind each pair.
   */
  public CountPlanner(Mdp believed, double[] loss, double[] worth) {
    mdp = believed;
    this.loss = loss;
    this.worth = worth;
  }

  /** A planner that takes all rows as facts. */
  public static CountPlanner ofFacts(Mdp mdp, double[] loss) {
    return new CountPlanner(
        mdp,
        loss,
        IntStream.range(0, mdp.pairs())
            .mapToDouble(j -> mdp.hasOutcomes(j) ? TransitionPrior.CERTAIN : 0)
            .toArray());
  }

  /**
   * Imagines only for untried pairs: that they lose as much as any, and lead to the worst state.
   */
  public Plan plan() {
    double largest = Arrays.stream(loss).max().orElseThrow();
    return plan(
        new Imagined(
            new double[mdp.pairs()],
            IntStream.range(0, mdp.pairs()).mapToDouble(j -> loss[j] - largest).toArray(),
            false),
        new BitSet());
  }

  /** The closed pairs are numbered step by step. */
  public Plan plan(Imagined imagined, BitSet closed) {
    int pairs = mdp.pairs();
    double[] policy = new double[mdp.horizon() * pairs];
    double[] actionValues = new double[policy.length];
    double[] values = endLosses();
    double scale = Vectors.maxAbs(loss) + Vectors.maxAbs(values) + Vectors.maxAbs(imagined.edge);
    double deadEnd = DEAD_END * mdp.horizon() * (scale > 0 ? scale : 1);
    double[] share = new double[pairs];
    Arrays.setAll(
        share, j -> worth[j] == 0 ? 1 : imagined.weights[j] / (worth[j] + imagined.weights[j]));
    for (int step = mdp.horizon() - 1; step >= 0; step--) {
      int offset = step * pairs;
      int lossOffset = offset % loss.length;
      double best = Double.POSITIVE_INFINITY;
      double worst = Double.NEGATIVE_INFINITY;
      for (double value : values) {
        best = Math.min(best, value);
        worst = value < deadEnd / 1e3 ? Math.max(worst, value) : worst;
      }
      worst = Math.max(best, worst);
      for (int j = 0; j < pairs; j++) {
        double ahead = mdp.discount() * expected(j, values);
        double byLoss = mdp.discount() * worst - imagined.edge[j];
        double fancied = imagined.hopeful ? Math.min(mdp.discount() * best, byLoss) : byLoss;
        actionValues[offset + j] = loss[lossOffset + j] + ahead + share[j] * (fancied - ahead);
      }
      for (int j = closed.nextSetBit(offset);
          j >= 0 && j < offset + pairs;
          j = closed.nextSetBit(j + 1)) {
        actionValues[j] = Double.POSITIVE_INFINITY;
      }
      for (int x = 0; x < values.length; x++) {
        if (mdp.acts(x)) {
          values[x] =
              Math.min(
                  deadEnd,
                  choose(
                      actionValues,
                      policy,
                      offset + mdp.firstPair()[x],
                      offset + mdp.firstPair()[x + 1],
                      TIE * scale));
        }
      }
    }
    return new Plan(policy, actionValues);
  }

  private double[] endLosses() {
    return Arrays.copyOf(mdp.pricing().endLoss(), mdp.states().size());
  }

  private double expected(int pair, double[] values) {
    double sum = 0;
    for (int e = mdp.firstOutcome()[pair]; e < mdp.firstOutcome()[pair + 1]; e++) {
      sum += mdp.next()[e] == Mdp.END ? 0 : mdp.probability()[e] * values[mdp.next()[e]];
    }
    return sum;
  }

  /** Spreads a state's policy over its best actions, and returns their value. */
  private static double choose(double[] values, double[] policy, int from, int to, double tie) {
    double least = Double.POSITIVE_INFINITY;
    for (int j = from; j < to; j++) {
      least = Math.min(least, values[j]);
    }
    int ties = 0;
    for (int j = from; j < to; j++) {
      ties += values[j] - least <= tie ? 1 : 0;
    }
    for (int j = from; j < to; j++) {
      policy[j] = values[j] - least <= tie ? 1.0 / ties : 0;
    }
    return least;
  }

  /** What a policy does. Its occupancy is over declared pairs, step by step. */
  public record Flow(double[] occupancy, double expectedLoss) {}

  /**
   * Follows a policy from a distribution over states. An untried pair is taken to stay where it is.
   */
  public Flow follow(double[] policy, double[] start) {
    double[] occupancy = new double[policy.length];
    double[] ends = endLosses();
    double[] mass = start;
    double total = 0;
    for (int offset = 0; offset < policy.length; offset += mdp.pairs()) {
      double[] after = new double[mass.length];
      for (int x = 0; x < mass.length; x++) {
        total += offset > 0 && mdp.goals().get(x) ? mass[x] * ends[x] : 0;
        for (int j = mdp.firstPair()[x]; mass[x] > 0 && j < mdp.firstPair()[x + 1]; j++) {
          double flow = mass[x] * policy[offset + j];
          occupancy[offset + j] = flow;
          total += flow * loss[(offset + j) % loss.length];
          after[x] += mdp.hasOutcomes(j) ? 0 : mdp.discount() * flow;
          for (int e = mdp.firstOutcome()[j]; e < mdp.firstOutcome()[j + 1]; e++) {
            if (mdp.next()[e] != Mdp.END) {
              after[mdp.next()[e]] += mdp.discount() * flow * mdp.probability()[e];
            }
          }
        }
      }
      mass = after;
    }
    return new Flow(occupancy, total + Vectors.dot(mass, ends));
  }
}
