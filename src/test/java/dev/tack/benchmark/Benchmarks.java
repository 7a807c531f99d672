package dev.tack.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.springframework.util.FileSystemUtils;

/** Runs the benchmarks that are named. docs/performance.md has the command and the figures. */
public final class Benchmarks {
  private Benchmarks() {}

  public static void main(String[] args) throws Exception {
    for (String name : Pattern.compile(",").splitAsStream(args[0]).toList()) {
      Path folder = Files.createTempDirectory(Path.of("target"), "benchmark");
      switch (name) {
        case "ratios" -> Ratios.run(folder);
        case "scaling" -> Scaling.run();
        case "large" -> Scaling.large(folder);
        case "action" -> Latency.action(folder);
        case "formulas" -> SignalRounds.run(folder);
        case "clock" -> Clocks.run(folder);
        case "fleet" -> Fleets.run(folder);
        case "till" -> Fleets.till(folder);
        case "taxi" -> Taxi.run(folder);
        case "start" -> Latency.start(folder);
        case "huge" -> Scaling.huge(folder);
        case "soak" -> Endurance.soak(folder);
        case "age" -> Endurance.age(folder);
        case "chaos" -> Chaos.run(folder, true);
        case "chaos-h2" -> Chaos.run(folder, false);
        case "jmh" -> org.openjdk.jmh.Main.main(new String[0]);
        default ->
            throw new IllegalArgumentException(
                name
                    + " is none of ratios, scaling, large, huge, action, start, soak, age, chaos,"
                    + " chaos-h2, clock, fleet, till, formulas, taxi and jmh.");
      }
      FileSystemUtils.deleteRecursively(folder);
    }
  }
}
