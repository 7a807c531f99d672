package dev.tack.simulation;

import dev.tack.mdp.Mdp;
import dev.tack.mdp.MdpBuilder;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Route choice under congestion: a town of two-way streets, crossed from corner to corner once a
 * round. Losses are minutes. Avenues are quick except at rush hour, and incidents block streets for
 * hours.
 */
final class City {
  static final double SLOWEST = 60;

  private static final int SIDE = 6;
  private static final int ROUNDS_A_DAY = 96;
  private static final int INCIDENT_ROUNDS = 40;
  private static final double INCIDENT_CHANCE = 0.08;

  private City() {}

  static Mdp mdp() {
    MdpBuilder builder = Mdp.builder();
    int[][] moves = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    List<String> names = List.of("east", "north", "west", "south");
    for (int x = 0; x < SIDE; x++) {
      for (int y = 0; y < SIDE && x + y < 2 * SIDE - 2; y++) {
        for (int m = 0; m < moves.length; m++) {
          int toX = x + moves[m][0];
          int toY = y + moves[m][1];
          if (Math.min(toX, toY) >= 0 && Math.max(toX, toY) < SIDE) {
            builder.transition(Worlds.cell(x, y), names.get(m), Worlds.cell(toX, toY), 1);
          }
        }
      }
    }
    return builder.goal(Worlds.cell(SIDE - 1, SIDE - 1)).build();
  }

  static LossStream minutes(Mdp mdp, long seed) {
    double[] avenue = LossStream.random(seed, 3, 0).doubles(mdp.pairs()).toArray();
    return round -> {
      double rush = StrictMath.pow(StrictMath.sin(2 * Math.PI * (double) round / ROUNDS_A_DAY), 4);
      SplittableRandom noise = LossStream.random(seed, 4, round);
      double[] minutes = new double[avenue.length];
      for (int j = 0; j < minutes.length; j++) {
        boolean blocked =
            LossStream.random(seed, 10 + j, (round + 7L * j) / INCIDENT_ROUNDS).nextDouble()
                < INCIDENT_CHANCE;
        double usual = (4 - 2.5 * avenue[j]) * (1 + 3 * avenue[j] * rush) + (blocked ? 12 : 0);
        minutes[j] = Math.min(SLOWEST, usual * StrictMath.exp(0.3 * noise.nextGaussian()));
      }
      return minutes;
    };
  }
}
