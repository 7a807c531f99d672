package dev.tack.benchmark;

import dev.tack.support.Examples;
import dev.tack.support.Http;
import dev.tack.support.Jar;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The gallery's assortment at any size, through the jar in a 2 GB heap. Sales are made up, from one
 * in ten days to a thousand a day.
 */
final class Fleets {
  private Fleets() {}

  private static String sales(int members, int first, int steps, int days) {
    SplittableRandom random = new SplittableRandom(first);
    StringBuilder table = new StringBuilder("date,product,demand\n");
    for (int step = first; step < first + steps; step++) {
      for (int member = 0; member < members; member++) {
        double mean =
            Math.pow(10, 4 * Math.pow(member % 599 / 599.0, 2) - 1) * (step % 7 == 5 ? 2 : 1);
        table
            .append(day(step * days))
            .append(",p")
            .append(member)
            .append(',')
            .append(
                Math.max(
                    0,
                    Math.round(mean + Math.sqrt(mean + mean * mean / 16) * random.nextGaussian())))
            .append('\n');
      }
    }
    return table.toString();
  }

  private static LocalDate day(int day) {
    return LocalDate.of(2021, 1, 4).plusDays(day);
  }

  private static double decide(
      Http http, String session, int members, int day, boolean ownMargins) {
    String stock =
        IntStream.range(0, members)
            .mapToObj(
                member ->
                    "p" + member + "," + member % 9 + ",1," + (ownMargins ? 1 + member / 1e4 : 1))
            .collect(Collectors.joining("\n", "product,stock,due,margin\n", "\n"));
    return Clocks.seconds(
        () -> http.postCsv(session + "/decisions?format=csv&time=" + day(day), stock).succeeded());
  }

  private static String fleet(Http http, String source) {
    return http.session(Map.of("mdp", Map.of("source", source), "by", List.of("product")));
  }

  static void run(Path folder) throws IOException, InterruptedException {
    String daily = Examples.text("assortment.yaml");
    try (Jar jar = new Jar(folder, "-Xmx2g")) {
      Http http = jar.http();
      String weekly = fleet(http, daily.replace("every: 1d", "every: 1w"));
      String years = sales(599, 0, 157, 7);
      http.postCsv(weekly + "/readings", years).succeeded();
      System.out.printf(
          "599 members, a year of weeks: backtest %.0f s%n",
          Clocks.seconds(
              () ->
                  http.postCsv("/mdps/latest/backtest?by=product&from=" + day(105 * 7), years)
                      .succeeded()));
      System.out.printf(
          "599 members, a week: %.2f s%n",
          StatUtils.percentile(
              IntStream.range(150, 157)
                  .mapToDouble(week -> decide(http, weekly, 599, 7 * week, false))
                  .toArray(),
              50));
      for (int members : new int[] {1000, 10_000}) {
        String session = fleet(http, daily);
        double told =
            IntStream.range(0, 24)
                .mapToDouble(
                    month -> {
                      String table = sales(members, 30 * month, 30, 1);
                      return Clocks.seconds(
                          () -> http.postCsv(session + "/readings", table).succeeded());
                    })
                .sum();
        System.out.printf(
            "%d members, two years of days: told in %.0f s; decided in %.1f s, and in %.1f with a"
                + " margin each; listed in %.2f s%n",
            members,
            told,
            decide(http, session, members, 720, false),
            decide(http, session, members, 720, true),
            Clocks.seconds(() -> http.get(session + "/members?sort=-order").succeeded()));
      }
      jar.kill();
      jar.start();
      System.out.printf(
          "10000 members after a kill: decided in %.1f s%n",
          decide(http, "/sessions/latest", 10_000, 720, false));
    }
  }

  /** A year of sale lines for 50 products. */
  static void till(Path folder) throws IOException, InterruptedException {
    try (Jar jar = new Jar(folder, "-Xmx2g")) {
      for (int lines : new int[] {500_000, 500_000, 5_000_000}) {
        String session = fleet(jar.http(), Examples.text("assortment.yaml"));
        String till =
            IntStream.range(0, lines)
                .mapToObj(
                    k ->
                        day(0).atStartOfDay().plusSeconds(365L * 86_400 * k / lines)
                            + ",p"
                            + k % 50
                            + ","
                            + (1 + k % 3))
                .collect(Collectors.joining("\n", "time,product,demand\n", "\n"));
        System.out.printf(
            "%d lines: %.1f s%n",
            lines,
            Clocks.seconds(
                () -> jar.http().postCsv(session + "/readings?sum=demand", till).succeeded()));
      }
    }
  }
}
