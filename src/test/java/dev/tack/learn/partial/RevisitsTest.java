package dev.tack.learn.partial;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.learn.engine.Engine;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.numeric.Vectors;
import dev.tack.problem.TabularProblem;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import dev.tack.support.Mdps;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * No road is given up for good, and finding out costs less than taking a random road one time in
 * ten.
 */
class RevisitsTest {
  private static final int ROUNDS = 2000;

  /**
   * The first road costs one amount, and from some round on another. In one round it shows a wild
   * price. The second costs 25.
   */
  @ParameterizedTest
  @CsvSource({
    "20,20,0,1,60",
    "20,20,0,1,1e6",
    "20,20,0,50,200",
    "20,20,0,50,1e6",
    "30,15,100,0,0",
    "30,15,1000,0,0",
    "20,20,0,0,0",
    "1e4,1e4,0,0,0"
  })
  void autoLosesLessThanEpsilonGreedy(
      double before, double after, int change, int wildRound, double wild) {
    double[] regret = new double[2];
    for (int run = 0; run < 6; run++) {
      boolean auto = run % 2 == 0;
      SplittableRandom random = new SplittableRandom(run);
      Engine engine =
          new TabularProblem(Mdps.model("s a g; s b g"))
              .engine(Settings.of(Algorithm.AUTO).withPartialFeedback())
              .start();
      double[] means = new double[2];
      int[] counts = new int[2];
      for (int round = 1; round <= ROUNDS; round++) {
        double[] usual = {round < change ? before : after, 25};
        int road =
            auto
                ? Vectors.pick(engine.policy(), 0, 2, random.nextDouble())
                : random.nextInt(10) == 0 ? random.nextInt(2) : means[0] <= means[1] ? 0 : 1;
        double cost =
            (road == 0 && (round == wildRound || (wildRound == 1 && counts[0] == 0))
                    ? wild
                    : usual[road])
                + random.nextGaussian();
        regret[run % 2] += usual[road] - StatUtils.min(usual);
        means[road] += (cost - means[road]) / Math.min(++counts[road], 8);
        if (auto) {
          engine.take(
              Input.closing(
                  round, new Costs.Observed(List.of(new Costs.Sighting(0, road, cost))), null));
        }
      }
    }
    assertThat(regret[0]).isLessThan(regret[1]);
  }
}
