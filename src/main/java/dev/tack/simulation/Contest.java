package dev.tack.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.numeric.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import me.tongfei.progressbar.ProgressBar;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Compares {@code auto} with the paper's learner and the planners, and tries it with hints and an
 * outlier.
 */
public final class Contest {
  private static final Settings AUTO = Settings.of(Algorithm.AUTO);
  private static final List<String> ENTRANTS =
      List.of(
          "auto",
          "paper's",
          "greedy",
          "leader",
          "fading 4",
          "fading 16",
          "fading 64",
          "fading 256");
  private static final double OUTLIER = 1e6;

  private static final int DELAY = 10;
  private static final List<Algorithm> PLANNING =
      List.of(
          Algorithm.AUTO, Algorithm.GREEDY, Algorithm.FOLLOW_THE_LEADER, Algorithm.FADING_LEADER);

  private final int side;
  private final int rounds;
  private final long firstSeed;
  private final int seeds;

  public Contest(int side, int rounds, long firstSeed, int seeds) {
    this.side = side;
    this.rounds = rounds;
    this.firstSeed = firstSeed;
    this.seeds = seeds;
  }

  public void run(Path out) throws IOException {
    List<Scenario> all =
        Scenario.WORLDS.stream()
            .flatMap(
                world -> seeds().flatMap(seed -> Scenario.of(world, side, rounds, seed).stream()))
            .toList();
    Map<String, List<double[]>> totals = new LinkedHashMap<>();
    try (ProgressBar bar = Progress.bar("compare", all.size());
        CSVPrinter csv = CSVFormat.RFC4180.print(out.resolve("compare.csv"), UTF_8)) {
      csv.printRecord("world", "stream", "seed", "algorithm", "cumulativeLoss");
      for (Scenario scenario : all) {
        double[] lost =
            entrants(scenario).stream()
                .mapToDouble(settings -> Vectors.sum(scenario.play(settings, rounds, null)))
                .toArray();
        List<double[]> bySeed =
            totals.computeIfAbsent(
                scenario.world() + " | " + scenario.stream(), key -> new ArrayList<>());
        for (int i = 0; i < lost.length; i++) {
          csv.printRecord(
              scenario.world(),
              scenario.stream(),
              firstSeed + bySeed.size(),
              ENTRANTS.get(i),
              lost[i]);
        }
        bySeed.add(lost);
        bar.step();
      }
    }
    String report =
        String.join(
            "\n",
            table(totals),
            hardTable(),
            feedbackTable(true, 0),
            feedbackTable(false, DELAY),
            hintTable(),
            outlierTable());
    Files.writeString(out.resolve("compare.md"), report);
    System.out.println("\n" + report);
  }

  private Stream<Long> seeds() {
    return LongStream.range(firstSeed, firstSeed + seeds).boxed();
  }

  private static List<Settings> entrants(Scenario scenario) {
    Stream<Settings> fading =
        Stream.of(4, 16, 64, 256).map(Settings.of(Algorithm.FADING_LEADER)::withMemory);
    return Stream.concat(
            Stream.of(
                AUTO,
                scenario.paper(),
                Settings.of(Algorithm.GREEDY),
                Settings.of(Algorithm.FOLLOW_THE_LEADER)),
            fading)
        .toList();
  }

  private String table(Map<String, List<double[]>> totals) {
    StringBuilder table =
        new StringBuilder(
            "| World | Stream | "
                + String.join(" | ", ENTRANTS)
                + " | auto against the best rival |\n");
    table.append("|---|---|").append("--:|".repeat(ENTRANTS.size() + 1)).append('\n');
    totals.forEach(
        (name, bySeed) -> {
          double[] mean =
              Vectors.mix(
                  Vectors.filled(seeds, 1.0 / seeds),
                  bySeed.toArray(double[][]::new),
                  ENTRANTS.size());
          double rival = StatUtils.min(mean, 1, mean.length - 1);
          table.append("| ").append(name);
          for (double loss : mean) {
            table.append(
                String.format(
                    Locale.ROOT, loss == StatUtils.min(mean) ? " | **%.0f**" : " | %.0f", loss));
          }
          table.append(
              String.format(
                  Locale.ROOT, " | %+.1f%% |%n", 100 * (mean[0] - rival) / Math.abs(rival)));
        });
    return table.toString();
  }

  private String hardTable() {
    StringBuilder table =
        new StringBuilder(
            "| Hard stream | auto | greedy | leader | fading 16 |\n|---|--:|--:|--:|--:|\n");
    List<List<HardStream>> bySeed = seeds().map(HardStream::all).toList();
    for (int i = 0; i < bySeed.get(0).size(); i++) {
      table.append("| ").append(bySeed.get(0).get(i).name());
      for (Algorithm algorithm : PLANNING) {
        double lost = 0;
        for (List<HardStream> streams : bySeed) {
          lost += streams.get(i).play(Settings.of(algorithm)) / seeds;
        }
        table.append(String.format(Locale.ROOT, " | %.0f", lost));
      }
      table.append(" |\n");
    }
    return table.toString();
  }

  /** The true losses of sessions that see only their own walks, or see each loss late. */
  private String feedbackTable(boolean partial, int delay) {
    StringBuilder table =
        new StringBuilder(
            "| "
                + (partial ? "Partial feedback" : delay + " rounds late")
                + " | auto | greedy | leader | fading 16 | auto, told all at once |\n"
                + "|---|--:|--:|--:|--:|--:|\n");
    for (String world : Scenario.WORLDS) {
      List<Scenario> scenarios = Scenario.of(world, side, rounds, firstSeed);
      for (int stream : scenarios.size() == 1 ? List.of(0) : List.of(1, 3)) {
        table.append("| ").append(world).append(", ").append(scenarios.get(stream).stream());
        for (Algorithm algorithm : PLANNING) {
          Settings settings =
              partial ? Settings.of(algorithm).withPartialFeedback() : Settings.of(algorithm);
          table.append(
              String.format(
                  Locale.ROOT,
                  " | %.0f",
                  Vectors.sum(
                      meanOverSeeds(
                          world,
                          stream,
                          scenario -> scenario.play(settings, rounds, null, delay)))));
        }
        table.append(
            String.format(
                Locale.ROOT,
                " | %.0f |%n",
                Vectors.sum(
                    meanOverSeeds(world, stream, scenario -> scenario.play(AUTO, rounds, null)))));
      }
    }
    return table.toString();
  }

  private String hintTable() {
    int settled = rounds / 10;
    StringBuilder table =
        new StringBuilder(
            "| Hints, loop-free abrupt | Loss | After round " + settled + " |\n|---|--:|--:|\n");
    for (String kind : List.of("none", "perfect", "random")) {
      double[] lost =
          meanOverSeeds(
              "loop-free",
              0,
              scenario -> {
                LossStream random =
                    round ->
                        LossStream.random(firstSeed, 8, round)
                            .doubles(scenario.polytope().model().mdp().pairs())
                            .toArray();
                return scenario.play(
                    AUTO,
                    rounds,
                    kind.equals("none")
                        ? null
                        : kind.equals("perfect") ? scenario.losses() : random);
              });
      table.append(
          String.format(
              Locale.ROOT,
              "| %s | %.1f | %.1f |%n",
              kind,
              Vectors.sum(lost),
              StatUtils.sum(lost, settled, rounds - settled)));
    }
    return table.toString();
  }

  private String outlierTable() {
    int when = rounds * 71 / 100;
    StringBuilder table =
        new StringBuilder(
            "| Outlier in round "
                + when
                + " | Usual loss a round | Extra loss in the next round | Next 10 | All later |\n"
                + "|---|--:|--:|--:|--:|\n");
    for (String world : Scenario.WORLDS.subList(0, 3)) {
      double[] calm = meanOverSeeds(world, 1, scenario -> scenario.play(AUTO, rounds, null));
      double[] extra =
          meanOverSeeds(
              world,
              1,
              scenario -> {
                LossStream wild =
                    round ->
                        Vectors.times(round == when ? OUTLIER : 1, scenario.losses().at(round));
                return new Scenario(world, "outlier", scenario.polytope(), wild, scenario.paper())
                    .play(AUTO, rounds, null);
              });
      Vectors.addScaled(extra, -1, calm);
      table.append(
          String.format(
              Locale.ROOT,
              "| %s, noisy-abrupt | %.2f | %+.2f | %+.2f | %+.1f |%n",
              world,
              StatUtils.mean(calm),
              extra[when],
              StatUtils.sum(extra, when, Math.min(10, rounds - when)),
              StatUtils.sum(extra, when, rounds - when)));
    }
    return table.toString();
  }

  private double[] meanOverSeeds(String world, int stream, Function<Scenario, double[]> play) {
    double[][] runs =
        seeds()
            .map(seed -> play.apply(Scenario.of(world, side, rounds, seed).get(stream)))
            .toArray(double[][]::new);
    return Vectors.mix(Vectors.filled(seeds, 1.0 / seeds), runs, rounds);
  }
}
