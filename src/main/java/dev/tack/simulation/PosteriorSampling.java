package dev.tack.simulation;

import dev.tack.learn.transitions.CountPlanner;
import dev.tack.learner.LossRange;
import dev.tack.mdp.Mdp;
import dev.tack.numeric.Vectors;
import dev.tack.round.Costs;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomDataGenerator;

/**
 * The rival of Osband, Russo and Van Roy (2013): each episode it draws an MDP from its posterior,
 * and plays that one's best policy. Next states have a Dirichlet prior that is worth one
 * observation, and losses a normal one across the range. It never forgets.
 */
final class PosteriorSampling {
  private final Mdp names;
  private final LossRange range;
  private final RandomDataGenerator random = new RandomDataGenerator();
  private final double[][] counts;
  private final double[] losses;
  private final double[] squares;

  PosteriorSampling(Mdp names, LossRange range, long seed) {
    this.names = names;
    this.range = range;
    random.reSeed(seed);
    counts = new double[names.pairs()][names.states().size()];
    losses = new double[names.pairs()];
    squares = new double[names.pairs()];
  }

  void learn(Costs.Observed episode) {
    double middle = (range.low() + range.high()) / 2;
    for (Costs.Sighting step : episode.sightings()) {
      counts[step.pair()][step.next()]++;
      losses[step.pair()] += step.loss() - middle;
      squares[step.pair()] += (step.loss() - middle) * (step.loss() - middle);
    }
  }

  double[] policy() {
    int states = names.states().size();
    double[] probability = new double[names.pairs() * states];
    double[] loss = new double[names.pairs()];
    double half = (range.high() - range.low()) / 2;
    for (int j = 0; j < loss.length; j++) {
      double[] drawn =
          Arrays.stream(counts[j])
              .map(count -> random.nextGamma(count + 1.0 / states, 1) + Double.MIN_NORMAL)
              .toArray();
      System.arraycopy(Vectors.over(drawn, Vectors.sum(drawn)), 0, probability, j * states, states);
      double seen = Vectors.sum(counts[j]) + 1;
      double variance = (half * half + squares[j] - losses[j] * losses[j] / seen) / seen;
      loss[j] =
          random.nextGaussian(range.low() + half + losses[j] / seen, Math.sqrt(variance / seen));
    }
    Mdp drawn =
        new Mdp(
            names.states(),
            names.actions(),
            names.firstPair(),
            names.pairAction(),
            IntStream.rangeClosed(0, loss.length).map(j -> j * states).toArray(),
            IntStream.range(0, probability.length).map(e -> e % states).toArray(),
            probability,
            names.start(),
            names.goals(),
            names.horizon(),
            1,
            loss,
            List.of());
    return CountPlanner.ofFacts(drawn, loss).plan().policy();
  }
}
