package dev.tack.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.learner.Expert;
import dev.tack.learner.Learner;
import dev.tack.learner.Settings;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.Vectors;
import dev.tack.numeric.chain.Dynamics;
import dev.tack.projection.Floor;
import dev.tack.projection.Point;
import dev.tack.projection.Polytope;
import dev.tack.simulation.LossStream;
import dev.tack.support.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** Has the conic solver ECOS take the mirror steps of do-reps, through R. */
final class Ecos {
  /** Every so many rounds' steps are given to ECOS. */
  private static final int EVERY = 100;

  record Result(double millisPerRound, int steps, int inexact, double medianDifference) {}

  private Ecos() {}

  /** Empty where R or its packages are missing. */
  static Optional<Result> run(
      Polytope polytope, Settings settings, LossStream losses, int rounds, Path folder)
      throws IOException, InterruptedException {
    Optional<Path> rscript = Tools.find("Rscript");
    if (rscript.isEmpty()) {
      return Optional.empty();
    }
    Learner learner = Learner.start(polytope, settings);
    Floor floor = polytope.floor(learner.parameters().get("floor"), 0.5);
    List<double[]> problems = new ArrayList<>();
    List<double[]> solutions = new ArrayList<>();
    for (Expert expert : learner.experts()) {
      Point point = polytope.centre(floor, Polytope.NO_CAP);
      for (int round = 1; round <= rounds; round++) {
        double[] g = Vectors.times(expert.stepSize(), polytope.model().toLive(losses.at(round)));
        double[] w = point.log().clone();
        Vectors.addScaled(w, -1, g);
        point = polytope.step(point, g, floor, Polytope.NO_CAP);
        if (round % EVERY == EVERY / 2) {
          problems.add(w);
          solutions.add(point.q());
        }
      }
    }
    writeConstraints(polytope.model(), folder);
    write(folder.resolve("floor"), List.of(Arrays.stream(floor.log()).map(Math::exp).toArray()));
    write(folder.resolve("W"), problems);
    Process process =
        new ProcessBuilder(
                rscript.get().toString(), "src/test/resources/benchmark/ecos.R", folder.toString())
            .start();
    double[] printed = numbers(new String(process.getInputStream().readAllBytes(), UTF_8));
    if (process.waitFor() != 0) {
      return Optional.empty();
    }
    List<String> theirs = Files.readAllLines(folder.resolve("Q"));
    double[] differences =
        IntStream.range(0, theirs.size())
            .mapToDouble(k -> Vectors.distance(numbers(theirs.get(k)), solutions.get(k)))
            .toArray();
    return Optional.of(
        new Result(
            printed[0] * learner.experts().size(),
            problems.size(),
            (int) printed[1],
            StatUtils.percentile(differences, 50)));
  }

  private static void writeConstraints(Model model, Path folder) throws IOException {
    Dynamics live = model.live();
    double[][] a = new double[live.states()][live.pairs()];
    for (int j = 0; j < live.pairs(); j++) {
      for (int e = live.firstEntry()[j]; e < live.firstEntry()[j + 1]; e++) {
        a[live.entryState()[e]][j] = live.entryValue()[e];
      }
    }
    double[] b = live.start().clone();
    if (model.kind() == ModelKind.INFINITE_HORIZON) {
      Arrays.fill(a[0], 1);
      Arrays.setAll(b, x -> x == 0 ? 1 : 0);
    }
    write(folder.resolve("A"), List.of(a));
    write(folder.resolve("b"), List.of(b));
  }

  private static double[] numbers(String line) {
    return Pattern.compile("\\s+")
        .splitAsStream(line.strip())
        .filter(word -> !word.isEmpty())
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  private static void write(Path file, List<double[]> rows) throws IOException {
    Files.write(
        file,
        rows.stream()
            .map(
                row ->
                    Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(" ")))
            .toList());
  }
}
