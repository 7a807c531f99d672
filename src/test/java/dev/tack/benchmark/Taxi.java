package dev.tack.benchmark;

import dev.tack.io.request.Observation;
import dev.tack.learner.LossRange;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.MdpBuilder;
import dev.tack.numeric.Vectors;
import dev.tack.round.Costs;
import dev.tack.simulation.HiddenWorld;
import dev.tack.simulation.MdpRows;
import dev.tack.support.Http;
import dev.tack.support.Jar;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/**
 * Dietterich's taxi, with its transitions learnt: the time of a round over HTTP, storage included.
 */
final class Taxi {
  private static final int EPISODES = 1500;

  /** The cells of the four stands, and those that have a wall to their right, row by row. */
  private static final List<Integer> STANDS = List.of(0, 4, 20, 23);

  private static final List<Integer> WALLS = List.of(1, 6, 15, 17, 20, 22);

  private Taxi() {}

  /**
   * A state is the cell, times 20, plus the passenger's stand (4 in the taxi), times 4, plus the
   * destination.
   */
  private static MdpBuilder rows() {
    MdpBuilder rows = Mdp.builder().horizon(50).goal("end").certainty(1);
    for (int state = 0; state < 500; state++) {
      int cell = state / 20;
      int passenger = state / 4 % 5;
      int stand = STANDS.indexOf(cell);
      int[] cells = {
        cell < 20 ? cell + 5 : cell,
        cell >= 5 ? cell - 5 : cell,
        cell % 5 < 4 && !WALLS.contains(cell) ? cell + 1 : cell,
        cell % 5 > 0 && !WALLS.contains(cell - 1) ? cell - 1 : cell
      };
      for (int move = 0; move < 4; move++) {
        rows.transition("s" + state, "move" + move, "s" + (cells[move] * 20 + state % 20), 1, 1);
      }
      rows.transition(
          "s" + state,
          "pick",
          "s" + (stand == passenger ? state + 4 * (4 - passenger) : state),
          1,
          stand == passenger ? 1 : 10);
      boolean drops = passenger == 4 && stand >= 0;
      boolean arrives = drops && stand == state % 4;
      rows.transition(
          "s" + state,
          "drop",
          arrives ? "end" : "s" + (drops ? state - 4 * (4 - stand) : state),
          1,
          arrives ? -20 : drops ? 1 : 10);
      if (passenger < 4 && passenger != state % 4) {
        rows.start("s" + state, 1.0 / 300);
      }
    }
    return rows;
  }

  static void run(Path folder) throws IOException, InterruptedException {
    MdpBuilder.Built truth = rows().buildWithPrior();
    HiddenWorld world =
        new HiddenWorld("taxi", EPISODES, new LossRange(-20, 10), 0, round -> truth);
    Mdp names = world.unknown().mdp();
    try (Jar jar = new Jar(folder)) {
      Http http = jar.http();
      String session =
          http.session(
              Map.of(
                  "mdp", MdpRows.of(names), "feedback", "partial", "lossRange", List.of(-20, 10)));
      SplittableRandom random = new SplittableRandom(1);
      DescriptiveStatistics times = new DescriptiveStatistics(EPISODES / 2);
      DescriptiveStatistics lost = new DescriptiveStatistics(100);
      for (int round = 1; round <= EPISODES; round++) {
        double[] policy =
            Arrays.stream(
                    Http.JSON.treeToValue(
                        http.get(session + "/policy?policy=array").ok().get("policy"),
                        double[][].class))
                .flatMapToDouble(Arrays::stream)
                .toArray();
        Costs.Observed steps = world.walk(round, policy, random);
        byte[] body = Http.bytes(Map.of("observed", Observation.listOf(steps, names)));
        long began = System.nanoTime();
        http.post(session + "/losses?policy=none", body).succeeded();
        times.addValue((System.nanoTime() - began) / 1e6);
        lost.addValue(Vectors.sum(steps.values()));
      }
      System.out.printf(
          "taxi: %.1f ms a round (median %.1f); the last 100 episodes lost %.1f each, and the best"
              + " is -7.9%n",
          times.getMean(), times.getPercentile(50), lost.getMean());
    }
  }
}
