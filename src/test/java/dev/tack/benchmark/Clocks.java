package dev.tack.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.support.Examples;
import dev.tack.support.Http;
import dev.tack.support.Jar;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The gallery's home on a clock, through the jar in a 2 GB heap. Its history is repeated to any
 * length.
 */
final class Clocks {
  private static final int DAY = 48;
  private static final List<double[]> SAMPLE =
      Examples.text("home-synthetic.csv")
          .lines()
          .skip(1)
          .map(
              line ->
                  Stream.of(line.split(",", -1)).skip(1).mapToDouble(Double::parseDouble).toArray())
          .toList();

  private Clocks() {}

  static double seconds(Runnable work) {
    long began = System.nanoTime();
    work.run();
    return (System.nanoTime() - began) / 1e9;
  }

  private static String time(int step) {
    return Instant.parse("2019-01-07T00:00:00Z").plusSeconds(1800L * step).toString();
  }

  private static Map<String, Object> reading(int step) {
    double[] row = SAMPLE.get(step % SAMPLE.size());
    return Map.of("time", time(step), "load", row[0] / 1000, "sun", row[1] / 1000, "price", row[2]);
  }

  private static String history(int days) {
    return IntStream.range(0, days * DAY)
        .mapToObj(Clocks::reading)
        .map(
            row ->
                row.get("time")
                    + ","
                    + row.get("load")
                    + ","
                    + row.get("sun")
                    + ","
                    + row.get("price"))
        .collect(Collectors.joining("\n", "time,load,sun,price\n", "\n"));
  }

  /** One call: the last step's reading, tomorrow's prices when they come out, and the decision. */
  private static double decide(Http http, String session, int step) {
    Object body =
        Map.of(
            "time",
            time(step),
            "state",
            Map.of("charge", step % 10),
            "readings",
            List.of(reading(step - 1)),
            "forecasts",
            IntStream.range(step, step + (step % DAY == 26 ? 70 : step % DAY == 0 ? DAY : 0))
                .mapToObj(at -> Map.of("time", time(at), "price", reading(at).get("price")))
                .toList());
    return 1000 * seconds(() -> http.post(session + "/decisions", body).succeeded());
  }

  private static double correct(Http http, String session, int step) {
    Object body = Map.of("readings", List.of(Map.of("time", time(step), "load", 0.123)));
    return 1000 * seconds(() -> http.post(session + "/readings", body).succeeded());
  }

  /** The sessions take turns, so that none has the warmer service. */
  private static void inTurns(
      String what,
      Map<Integer, String> sessions,
      int count,
      ToDoubleBiFunction<Integer, Integer> call) {
    Map<Integer, double[]> times = new TreeMap<>();
    for (int k = 0; k < count; k++) {
      for (int days : sessions.keySet()) {
        times.computeIfAbsent(days, any -> new double[count])[k] = call.applyAsDouble(days, k);
      }
    }
    times.forEach(
        (days, taken) ->
            System.out.printf(
                "after %d days: %s %.1f ms, 99th percentile %.1f%n",
                days, what, StatUtils.percentile(taken, 50), StatUtils.percentile(taken, 99)));
  }

  private static String started(Http http, String model, String history) {
    String session = http.session(Map.of("mdpId", model));
    http.postCsv(session + "/readings", history).succeeded();
    return session;
  }

  static void run(Path folder) throws IOException, InterruptedException {
    Process program = new ProcessBuilder("python3", "src/test/resources/benchmark/home.py").start();
    String solved = new String(program.getInputStream().readAllBytes(), UTF_8).strip();
    System.out.println(
        "the linear program: "
            + (program.waitFor() == 0 ? solved + " ms" : "not run, as it needs SciPy"));
    try (Jar jar = new Jar(folder, "-Xmx2g")) {
      Http http = jar.http();
      String model =
          http.post("/mdps", Map.of("source", Examples.text("home.yaml")))
              .ok()
              .get("id")
              .asString();
      String year = history(365);
      System.out.printf(
          "a year's backtest: %.0f s%n",
          seconds(
              () ->
                  http.postCsv(
                          "/mdps/" + model + "/backtest?published=price=13:00&baseline=keep:+0",
                          year)
                      .succeeded()));
      Map<Integer, String> sessions = new TreeMap<>();
      Stream.of(60, 1826).forEach(days -> sessions.put(days, started(http, model, history(days))));
      inTurns(
          "a decision",
          sessions,
          21 * DAY,
          (days, k) -> decide(http, sessions.get(days), days * DAY + k));
      inTurns(
          "a correction",
          sessions,
          50,
          (days, k) -> correct(http, sessions.get(days), (days + 14) * DAY + k));
      String months = history(60);
      List<String> many = Stream.generate(() -> started(http, model, months)).limit(1000).toList();
      for (int k = 0; k < 2; k++) {
        int step = 60 * DAY + k;
        System.out.printf(
            "a decision in each of 1,000 sessions: %.1f s%n",
            seconds(() -> many.forEach(session -> decide(http, session, step))));
      }
      jar.kill();
      jar.start();
      many.stream().limit(100).forEach(session -> decide(http, session, 60 * DAY + 2));
      sessions.forEach(
          (days, session) ->
              System.out.printf(
                  "after %d days and a kill: the first decision %.0f ms%n",
                  days, decide(http, session, (days + 21) * DAY)));
    }
  }
}
