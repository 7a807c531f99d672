package dev.tack.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.simulation.LossStream;
import dev.tack.simulation.MdpRows;
import dev.tack.simulation.Worlds;
import dev.tack.support.Http;
import dev.tack.support.Jar;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.math3.stat.descriptive.SynchronizedDescriptiveStatistics;

/** How the running jar stands up to time: under many clients, and with one old session. */
final class Endurance {
  private static final int SESSIONS = 200;
  private static final int CLIENTS = 32;
  private static final Duration SOAK = Duration.ofSeconds(Long.getLong("seconds", 300));
  private static final int OLD = Integer.getInteger("rounds", 200_000);

  private Endurance() {}

  /** Many clients for five minutes in a 512 MB heap, then kill -9 and a count of the rounds. */
  static void soak(Path folder) throws IOException, InterruptedException, ExecutionException {
    Model model = Model.of(Worlds.paper(ModelKind.LOOP_FREE, 10));
    LossStream losses = Noise.REALS.on(model);
    try (Jar jar = new Jar(folder, "-Xmx512m")) {
      Http http = jar.http();
      String mdp = http.post("/mdps", MdpRows.of(model.mdp())).ok().path("id").asString();
      List<String> sessions =
          IntStream.range(0, SESSIONS)
              .mapToObj(
                  i ->
                      http.session(
                          Map.of("mdpId", mdp, "algorithm", i % 2 == 0 ? "auto" : "do-reps")))
              .toList();
      long[] acknowledged = new long[SESSIONS];
      DescriptiveStatistics millis = new SynchronizedDescriptiveStatistics();
      LongAdder errors = new LongAdder();
      Instant end = Instant.now().plus(SOAK);
      IntFunction<Callable<Void>> client =
          first ->
              () -> {
                for (int i = first;
                    Instant.now().isBefore(end);
                    i = i + CLIENTS < SESSIONS ? i + CLIENTS : first) {
                  byte[] body =
                      Http.bytes(
                          Map.of(
                              "round",
                              acknowledged[i] + 1,
                              "loss",
                              losses.at(acknowledged[i] + 1)));
                  long began = System.nanoTime();
                  int status = http.post(sessions.get(i) + "/losses", body).status();
                  millis.addValue((System.nanoTime() - began) / 1e6);
                  acknowledged[i] += status == 200 ? 1 : 0;
                  errors.add(status == 200 ? 0 : 1);
                }
                return null;
              };
      ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
      for (Future<Void> done :
          clients.invokeAll(IntStream.range(0, CLIENTS).mapToObj(client).toList())) {
        done.get();
      }
      clients.shutdown();
      jar.kill();
      long size = jar.fileSize();
      jar.start();
      long rounds = Arrays.stream(acknowledged).sum();
      long lost =
          IntStream.range(0, SESSIONS)
              .mapToLong(i -> Math.max(0, acknowledged[i] + 1 - http.round(sessions.get(i))))
              .sum();
      System.out.printf(
          Locale.ROOT,
          "Soak: %d rounds (%d a second), %d errors, %d lost, p50 %.0f ms, p99 %.0f ms, file %d MB"
              + " for %d MB of losses%n",
          rounds,
          rounds / SOAK.toSeconds(),
          errors.sum(),
          lost,
          millis.getPercentile(50),
          millis.getPercentile(99),
          size / 1_000_000,
          rounds * model.mdp().pairs() * 8 / 1_000_000);
    }
  }

  /** One session, one commit a round. Each stage ends with kill -9 and times the reopening. */
  static void age(Path folder) throws IOException, InterruptedException {
    Model model = Model.of(Worlds.paper(ModelKind.LOOP_FREE, 10));
    LossStream losses = Noise.REALS.on(model);
    try (Jar jar = new Jar(folder, "-Xmx512m")) {
      Http http = jar.http();
      String session = http.session(Map.of("mdp", MdpRows.of(model.mdp())));
      System.out.println(
          "| Rounds | Losses, MB | File, MB | Start, s | First policy, ms | First series, ms | Next"
              + " series, ms |");
      long round = 0;
      for (long stage : List.of(OLD / 100L, OLD / 2L, (long) OLD)) {
        while (round < stage) {
          http.post(
                  session + "/losses?policy=none",
                  Map.of("round", ++round, "loss", losses.at(round)))
              .succeeded();
        }
        jar.kill();
        long size = jar.fileSize();
        long began = System.nanoTime();
        jar.start();
        double start = (System.nanoTime() - began) / 1e9;
        System.out.printf(
            Locale.ROOT,
            "| %d | %d | %d | %.1f | %.0f | %.0f | %.0f |%n",
            round,
            round * model.mdp().pairs() * 8 / 1_000_000,
            size / 1_000_000,
            start,
            millis(http, session + "/policy"),
            millis(http, session + "/series"),
            millis(http, session + "/series"));
        assertThat(http.round(session)).isEqualTo(round + 1);
      }
    }
  }

  private static double millis(Http http, String path) {
    long began = System.nanoTime();
    http.get(path).succeeded();
    return (System.nanoTime() - began) / 1e6;
  }
}
