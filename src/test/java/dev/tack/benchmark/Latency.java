package dev.tack.benchmark;

import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.simulation.MdpRows;
import dev.tack.simulation.Worlds;
import dev.tack.support.Http;
import dev.tack.support.Jar;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** What a simulator waits for, other than learning. */
final class Latency {
  private static final List<Integer> SIDES = List.of(10, 32, 100);
  private static final int ROUNDS = 20;
  private static final int DRAWS = 200;
  private static final int STARTS = 5;

  private Latency() {}

  /** The grids take turns. A round's first draw is timed apart, as it could build the policy. */
  static void action(Path folder) throws IOException, InterruptedException {
    try (Jar jar = new Jar(folder)) {
      Http http = jar.http();
      List<Model> models =
          SIDES.stream()
              .map(side -> Model.of(Worlds.paper(ModelKind.INFINITE_HORIZON, side)))
              .toList();
      List<String> sessions =
          models.stream()
              .map(model -> http.session(Map.of("mdp", MdpRows.of(model.mdp()))))
              .toList();
      List<DescriptiveStatistics> first =
          SIDES.stream().map(side -> new DescriptiveStatistics(ROUNDS / 2)).toList();
      List<DescriptiveStatistics> later =
          SIDES.stream().map(side -> new DescriptiveStatistics(ROUNDS * DRAWS / 2)).toList();
      for (int round = 1; round <= ROUNDS; round++) {
        for (int i = 0; i < SIDES.size(); i++) {
          http.post(
                  sessions.get(i) + "/losses?policy=none",
                  Map.of("loss", Noise.COINS.on(models.get(i)).at(round)))
              .succeeded();
          List<String> states = models.get(i).mdp().states();
          for (int draw = 0; draw <= DRAWS; draw++) {
            String path =
                sessions.get(i) + "/action?state=" + states.get(draw * 47 % states.size());
            long began = System.nanoTime();
            http.get(path).succeeded();
            (draw == 0 ? first : later).get(i).addValue((System.nanoTime() - began) / 1e3);
          }
        }
      }
      System.out.println("| States | A round's first draw, µs | Later draws, µs |");
      for (int i = 0; i < SIDES.size(); i++) {
        System.out.printf(
            Locale.ROOT,
            "| %d | %.0f | %.0f |%n",
            SIDES.get(i) * SIDES.get(i),
            first.get(i).getPercentile(50),
            later.get(i).getPercentile(50));
      }
    }
  }

  /** The jar as it is built, and as the Dockerfile unpacks it, in turns. */
  static void start(Path folder) throws IOException, InterruptedException {
    Path app = folder.resolve("app");
    String unpacked = app.resolve(Path.of(Jar.FILE).getFileName()).toString();
    Path archive = app.resolve("tack.jsa");
    Jar.output(
        Jar.java(
            List.of(
                "-Djarmode=tools", "-jar", Jar.FILE, "extract", "--destination", app.toString())),
        0);
    Jar.output(
        Jar.java(
            List.of(
                "-XX:ArchiveClassesAtExit=" + archive,
                "-Xlog:cds=off",
                "-Dspring.context.exit=onRefresh",
                "-jar",
                unpacked,
                "--tack.data-dir=" + folder)),
        0);
    DescriptiveStatistics plain = new DescriptiveStatistics();
    DescriptiveStatistics archived = new DescriptiveStatistics();
    for (int turn = 0; turn < STARTS; turn++) {
      plain.addValue(secondsToReady(Jar.FILE, folder));
      archived.addValue(secondsToReady(unpacked, folder, "-XX:SharedArchiveFile=" + archive));
    }
    System.out.printf(
        Locale.ROOT,
        "Ready after a median of %.1f s, and %.1f s with the archive%n",
        plain.getPercentile(50),
        archived.getPercentile(50));
  }

  private static double secondsToReady(String file, Path data, String... jvmOptions)
      throws IOException, InterruptedException {
    long began = System.nanoTime();
    Jar jar = new Jar(file, data, jvmOptions);
    double seconds = (System.nanoTime() - began) / 1e9;
    jar.stop();
    return seconds;
  }
}
