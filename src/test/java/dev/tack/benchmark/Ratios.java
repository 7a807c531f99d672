package dev.tack.benchmark;

import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.learner.Tuning;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.projection.Polytope;
import dev.tack.simulation.LossStream;
import dev.tack.simulation.MdpRows;
import dev.tack.simulation.Worlds;
import dev.tack.support.Http;
import dev.tack.support.Jar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/**
 * Rounds on the paper's grids through the running jar, beside ECOS and beside a request that learns
 * nothing.
 */
final class Ratios {
  private static final int BATCH = 100;
  private static final int WARM_ROUNDS = 10_000;
  private static final int REPEATS = 3;
  private static final int FIRST_RUNS = 6;
  private static final int SINGLES = 6000;

  private Ratios() {}

  static void run(Path folder) throws IOException, InterruptedException {
    try (Jar jar = new Jar(folder)) {
      System.out.println(
          "| Grid | Losses | do-reps, µs | auto, µs | auto / do-reps | ECOS, ms | ECOS / do-reps |"
              + " ECOS inexact | Median L1 difference | do-reps' first runs, µs |");
      batches(jar.http(), ModelKind.INFINITE_HORIZON, Noise.COINS, 1000, folder);
      for (Noise noise : Noise.values()) {
        batches(jar.http(), ModelKind.INFINITE_HORIZON, noise, 5000, folder);
      }
    }
    try (Jar jar = new Jar(Files.createDirectory(folder.resolve("fresh")))) {
      for (Noise noise : Noise.values()) {
        batches(jar.http(), ModelKind.LOOP_FREE, noise, 1000, folder);
      }
      for (Noise noise : Noise.values()) {
        singles(jar.http(), noise);
      }
    }
  }

  private static void batches(Http http, ModelKind kind, Noise noise, int rounds, Path folder)
      throws IOException, InterruptedException {
    Model model = Model.of(Worlds.paper(kind, 10));

    LossStream losses = noise.on(model);
    List<byte[]> bodies =
        IntStream.range(0, rounds / BATCH)
            .mapToObj(
                b ->
                    Http.bytes(
                        Map.of(
                            "losses",
                            LongStream.rangeClosed((long) b * BATCH + 1, (b + 1L) * BATCH)
                                .mapToObj(losses::at)
                                .toList())))
            .toList();
    MdpRows mdp = MdpRows.of(model.mdp());
    DescriptiveStatistics paper = new DescriptiveStatistics(REPEATS);
    DescriptiveStatistics auto = new DescriptiveStatistics(REPEATS);
    List<Long> firstRuns = new ArrayList<>();
    int runs = WARM_ROUNDS / rounds + REPEATS;
    for (int run = 0; run < runs; run++) {
      paper.addValue(
          micros(
                  http,
                  http.session(Map.of("mdp", mdp, "algorithm", "do-reps", "rounds", rounds)),
                  bodies)
              / rounds);
      if (run < FIRST_RUNS) {
        firstRuns.add(Math.round(paper.getElement((int) paper.getN() - 1)));
      }
    }
    for (int run = 0; run < runs; run++) {
      auto.addValue(micros(http, http.session(Map.of("mdp", mdp)), bodies) / rounds);
    }
    double own = paper.getPercentile(50);
    String ecos =
        Ecos.run(
                new Polytope(model),
                Settings.of(Algorithm.DO_REPS).withRounds(rounds, Tuning.THEORY),
                losses,
                rounds,
                folder)
            .map(
                result ->
                    String.format(
                        Locale.ROOT,
                        "%.0f | %.0f | %d of %d | %.0e",
                        result.millisPerRound(),
                        1000 * result.millisPerRound() / own,
                        result.inexact(),
                        result.steps(),
                        result.medianDifference()))
            .orElse("not installed | | |");
    System.out.printf(
        Locale.ROOT,
        "| %s | %s, %d rounds | %.0f | %.0f | %.2f | %s | %s |%n",
        kind.id(),
        noise,
        rounds,
        own,
        auto.getPercentile(50),
        auto.getPercentile(50) / own,
        ecos,
        firstRuns);
  }

  private static double micros(Http http, String session, List<byte[]> bodies) {
    long began = System.nanoTime();
    bodies.forEach(body -> http.post(session + "/losses/batch?policy=array", body).succeeded());
    return (System.nanoTime() - began) / 1e3;
  }

  /**
   * A session whose start is the goal has no live pair: it parses, stores and answers, and learns
   * nothing.
   */
  private static void singles(Http http, Noise noise) {
    Model model = Model.of(Worlds.paper(ModelKind.LOOP_FREE, 10));
    MdpRows mdp = MdpRows.of(model.mdp());
    List<Object> requests =
        List.of(
            Map.of(
                "mdp",
                Map.of("transitions", mdp.transitions(), "goals", mdp.goals(), "start", "goal"),
                "algorithm",
                "greedy"),
            Map.of("mdp", mdp, "algorithm", "do-reps"),
            Map.of("mdp", mdp));
    List<DescriptiveStatistics> times =
        Stream.generate(() -> new DescriptiveStatistics(SINGLES / 2))
            .limit(requests.size())
            .toList();
    List<String> sessions = List.of();
    LossStream losses = noise.on(model);
    for (int k = 0; k < SINGLES; k++) {
      sessions = k % 1000 == 0 ? requests.stream().map(http::session).toList() : sessions;
      byte[] body = Http.bytes(Map.of("round", k % 1000 + 1, "loss", losses.at(k % 1000 + 1)));
      for (int i = 0; i < sessions.size(); i++) {
        long began = System.nanoTime();
        http.post(sessions.get(i) + "/losses", body).succeeded();
        times.get(i).addValue((System.nanoTime() - began) / 1e3);
      }
    }
    double[] median = times.stream().mapToDouble(one -> one.getPercentile(50)).toArray();
    System.out.printf(
        Locale.ROOT,
        "One POST, %s, median µs: no learning %.0f, do-reps %.0f (%.2f times), auto %.0f (%.2f"
            + " times)%n",
        noise,
        median[0],
        median[1],
        median[1] / median[0],
        median[2],
        median[2] / median[0]);
  }
}
