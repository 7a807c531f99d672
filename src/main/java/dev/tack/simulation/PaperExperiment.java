package dev.tack.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.learner.Tuning;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.Vectors;
import dev.tack.problem.TabularProblem;
import dev.tack.problem.Trial;
import dev.tack.projection.Polytope;
import dev.tack.round.Charge;
import dev.tack.round.Walker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntConsumer;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import me.tongfei.progressbar.ProgressBar;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.math3.stat.StatUtils;

/** One of the paper's three experiments. */
public final class PaperExperiment {
  /** The ring's diameter as the authors set it by hand. */
  private static final double FIGURE_DIAMETER = 25;

  private static final int FIGURE_SIDE = 10;
  private static final double SWITCHING_PRICE = 10;

  /** One learner's cumulative figures, round by round. */
  record Curve(
      String learner,
      double[] expected,
      double[] withSwitching,
      double[] sampledMean,
      double[] sampledDeviation) {}

  private final String world;
  private final Tuning tuning;
  private final int side;
  private final int rounds;
  private final long seed;
  private final Polytope polytope;
  private final LossStream losses;

  public PaperExperiment(String world, Tuning tuning, int side, int rounds, int period, long seed) {
    this.world = world;
    this.tuning = tuning;
    this.side = side;
    this.rounds = rounds;
    this.seed = seed;
    polytope = Scenario.of(world, side, rounds, seed).get(0).polytope();
    losses = new Streams(polytope.model(), seed).abrupt(period);
  }

  List<Algorithm> learners() {
    return switch (polytope.model().kind()) {
      case LOOP_FREE -> List.of(Algorithm.O_REPS, Algorithm.DO_REPS, Algorithm.OPTIMISTIC_DO_REPS);
      case SSP ->
          List.of(
              Algorithm.SSP_O_REPS,
              Algorithm.ADA_O_REPS,
              Algorithm.CODO_REPS,
              Algorithm.OPTIMISTIC_CODO_REPS);
      case INFINITE_HORIZON -> List.of(Algorithm.O_REPS, Algorithm.DO_REPS, Algorithm.REDO_REPS);
    };
  }

  public void run(int runs, Path out) throws IOException {
    List<Curve> curves = new ArrayList<>();
    try (ProgressBar bar = Progress.bar(world, (long) rounds * learners().size())) {
      learners().forEach(algorithm -> curves.add(play(algorithm, runs, bar::step)));
    }
    String name = world + "-" + tuning.name().toLowerCase(Locale.ROOT);
    String title = world + ", tuning " + tuning.name().toLowerCase(Locale.ROOT);
    boolean continuing = polytope.model().kind() == ModelKind.INFINITE_HORIZON;
    writeCsv(curves, out.resolve(name + ".csv"));
    Plots.losses(title, curves, out.resolve(name + ".png"));
    if (continuing) {
      Plots.switching(title, curves, out.resolve(name + "-switching.png"));
    }
    System.out.printf(
        "%n%-28s %10s %20s %s%n", title, "expected", "sampled", continuing ? "with switching" : "");
    for (Curve curve : curves) {
      int last = rounds - 1;
      System.out.printf(
          Locale.ROOT,
          "%-28s %10.1f %10.1f +- %6.1f %s%n",
          curve.learner,
          curve.expected[last],
          curve.sampledMean[last],
          curve.sampledDeviation[last],
          continuing ? String.format(Locale.ROOT, "%14.1f", curve.withSwitching[last]) : "");
    }
  }

  Curve play(Algorithm algorithm, int runs, Runnable tick) {
    Model model = polytope.model();
    Trial trial = new Trial(new TabularProblem(polytope), settings(algorithm));
    // The authors' forecasts: the loss itself on the grid, and twice the loss on the ring.
    LossStream hints =
        round -> Vectors.times(model.kind() == ModelKind.SSP ? 2 : 1, losses.at(round));

    List<Walker> walkers =
        IntStream.range(0, runs)
            .mapToObj(r -> new Walker(model.mdp(), LossStream.random(seed, 7, r)))
            .toList();
    double[] sampled = new double[runs];
    Curve curve =
        new Curve(
            algorithm.id(),
            new double[rounds],
            new double[rounds],
            new double[rounds],
            new double[rounds]);
    // Each round notes the walks as it begins, and the totals of the one before.
    IntConsumer noteTotals =
        k -> {
          Charge total = trial.engine().total();
          curve.expected[k] = total.expectedLoss();
          curve.withSwitching[k] = total.stationaryLoss() + SWITCHING_PRICE * total.moved();
        };
    LongFunction<double[]> walked =
        round -> {
          int k = (int) round - 1;
          double[] loss = losses.at(round);
          noteTotals.accept(Math.max(0, k - 1));
          Arrays.setAll(
              sampled,
              r ->
                  sampled[r]
                      + Vectors.sum(
                          walkers.get(r).observe(trial.engine().policy(), loss).values()));
          curve.sampledMean[k] = StatUtils.mean(sampled);
          curve.sampledDeviation[k] = Math.sqrt(StatUtils.variance(sampled));
          tick.run();
          return loss;
        };
    trial.run(rounds, walked, algorithm.takesHints() ? hints::at : null);
    noteTotals.accept(rounds - 1);
    return curve;
  }

  private Settings settings(Algorithm algorithm) {
    Settings settings = Settings.of(algorithm).withRounds(rounds, tuning);
    if (algorithm == Algorithm.REDO_REPS) {
      return settings.withMixingTime(SWITCHING_PRICE - 1);
    }
    boolean asInFigure =
        algorithm.options().contains("diameter")
            && tuning == Tuning.EXPERIMENT
            && side == FIGURE_SIDE;
    return asInFigure ? settings.withDiameter(FIGURE_DIAMETER) : settings;
  }

  private void writeCsv(List<Curve> curves, Path file) throws IOException {
    try (CSVPrinter csv = CSVFormat.RFC4180.print(file, UTF_8)) {
      csv.printRecord(
          "algorithm",
          "round",
          "expectedLoss",
          "sampledMean",
          "sampledDeviation",
          "stationaryLossWithSwitching");
      for (Curve curve : curves) {
        for (int k = 0; k < rounds; k++) {
          csv.printRecord(
              curve.learner,
              k + 1,
              curve.expected[k],
              curve.sampledMean[k],
              curve.sampledDeviation[k],
              curve.withSwitching[k]);
        }
      }
    }
  }
}
