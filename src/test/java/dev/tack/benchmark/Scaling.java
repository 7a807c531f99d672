package dev.tack.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.evaluation.Run;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.projection.Polytope;
import dev.tack.simulation.LossStream;
import dev.tack.simulation.MdpRows;
import dev.tack.simulation.Streams;
import dev.tack.simulation.Worlds;
import dev.tack.support.Http;
import dev.tack.support.Jar;
import dev.tack.support.Mdps;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** Time and memory of a round as grids grow, and on an MDP with no geometry. */
final class Scaling {
  private static final int ROUNDS = 50;
  private static final int LARGE_ROUNDS = 300;

  /** Two blocks of the mirror-descent learners, and a round past the last checkpoint. */
  private static final int HUGE_ROUNDS = 65;

  private record Cost(double millis, double megabytes) {}

  private Scaling() {}

  static void run() {
    System.out.println(
        "| Grid | Learner | 1,024 states, ms | 10,000 states, ms | Ratio | 1,024 states, MB |"
            + " 10,000 states, MB | Ratio |");
    for (ModelKind kind : List.of(ModelKind.LOOP_FREE, ModelKind.INFINITE_HORIZON)) {
      for (Algorithm algorithm : List.of(Algorithm.AUTO, Algorithm.DO_REPS)) {
        Cost warm = measure(() -> Worlds.paper(kind, 32), algorithm, 3 * ROUNDS);
        Cost large = measure(() -> Worlds.paper(kind, 100), algorithm, ROUNDS);
        Cost small = measure(() -> Worlds.paper(kind, 32), algorithm, ROUNDS);
        System.out.printf(
            Locale.ROOT,
            "| %s | %s | %.1f | %.0f | %.0f | %.1f | %.1f | %.1f |%n",
            kind.id(),
            algorithm.id(),
            Math.min(small.millis, warm.millis),
            large.millis,
            large.millis / Math.min(small.millis, warm.millis),
            small.megabytes,
            large.megabytes,
            large.megabytes / small.megabytes);
      }
    }
    for (Algorithm algorithm : List.of(Algorithm.AUTO, Algorithm.DO_REPS)) {
      Cost cost = measure(() -> Mdps.scrambled(5000, 4, 5, 1), algorithm, ROUNDS / 2);
      System.out.printf(
          Locale.ROOT,
          "No geometry, 5,000 states, %s: %.0f ms a round, %.0f MB%n",
          algorithm.id(),
          cost.millis,
          cost.megabytes);
    }
  }

  private static Cost measure(Supplier<Mdp> mdp, Algorithm algorithm, int rounds) {
    long before = heap();
    Model model = Model.of(mdp.get());
    Run run = Run.start(new Polytope(model), Settings.of(algorithm));
    LossStream losses = Noise.COINS.on(model);
    long nanos = 0;
    for (int round = 1; round <= rounds; round++) {
      double[] loss = losses.at(round);
      long began = System.nanoTime();
      run.play(loss, null);
      nanos += System.nanoTime() - began;
    }
    try {
      return new Cost(nanos / 1e6 / rounds, (heap() - before) / 1e6);
    } finally {
      Reference.reachabilityFence(run);
    }
  }

  private static long heap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  /** The open grid of 10,000 states through the jar, one request a round, past a change of odds. */
  static void large(Path folder) throws IOException, InterruptedException {
    Model model = Model.of(Worlds.paper(ModelKind.INFINITE_HORIZON, 100));
    try (Jar jar = new Jar(folder)) {
      Http http = jar.http();
      for (int seed = 1; seed <= 3; seed++) {
        String session = http.session(Map.of("mdp", MdpRows.of(model.mdp())));
        LossStream losses = new Streams(model, seed).noisy(200);
        DescriptiveStatistics millis = new DescriptiveStatistics();
        double lost = 0;
        for (int round = 1; round <= LARGE_ROUNDS; round++) {
          byte[] loss = Http.bytes(Map.of("loss", losses.at(round)));
          long began = System.nanoTime();
          Http.Reply reply = http.post(session + "/losses?policy=none", loss);
          millis.addValue((System.nanoTime() - began) / 1e6);
          lost += reply.ok().path("expectedLoss").asDouble();
        }
        System.out.printf(
            Locale.ROOT,
            "10,000 states, auto, seed %d: mean %.1f ms, median %.1f, longest %.0f, loss %.1f%n",
            seed,
            millis.getMean(),
            millis.getPercentile(50),
            millis.getMax(),
            lost);
      }
    }
  }

  /** Grids of 100,000 states through the jar, in a 2 GB heap. */
  static void huge(Path folder) throws IOException, InterruptedException {
    try (Jar jar = new Jar(folder, "-Xmx2g")) {
      for (ModelKind kind : List.of(ModelKind.LOOP_FREE, ModelKind.INFINITE_HORIZON)) {
        Model model = Model.of(Worlds.paper(kind, 317));
        byte[] request = Http.bytes(Map.of("mdp", MdpRows.of(model.mdp())));
        long began = System.nanoTime();
        String session = jar.http().session(request);
        double creation = (System.nanoTime() - began) / 1e9;
        DescriptiveStatistics seconds = new DescriptiveStatistics();
        for (int round = 1; round <= HUGE_ROUNDS; round++) {
          byte[] loss = Http.bytes(Map.of("loss", Noise.COINS.on(model).at(round)));
          began = System.nanoTime();
          jar.http().post(session + "/losses?policy=array", loss).succeeded();
          seconds.addValue((System.nanoTime() - began) / 1e9);
        }
        jar.kill();
        jar.start();
        began = System.nanoTime();
        assertThat(jar.http().round(session)).isEqualTo(HUGE_ROUNDS + 1);
        double reopening = (System.nanoTime() - began) / 1e9;
        System.out.printf(
            Locale.ROOT,
            "%s, %d states, auto, 2 GB heap: a body of %d MB, created in %.0f s, %.1f s a round,"
                + " reopened in %.0f s%n",
            kind.id(),
            model.mdp().states().size(),
            request.length / 1_000_000,
            creation,
            seconds.getMean(),
            reopening);
      }
    }
  }
}
