package dev.tack.cli;

import static java.util.Objects.requireNonNullElse;

import dev.tack.learner.Tuning;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import dev.tack.simulation.Contest;
import dev.tack.simulation.PaperExperiment;
import dev.tack.simulation.TransitionContest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the paper's experiments, or compares {@code auto} with its rivals. */
@Command(
    name = "experiment",
    showDefaultValues = true,
    description = "Runs experiments, and writes CSV and plots.")
final class ExperimentCommand implements Callable<Integer> {
  private static final List<String> PAPER = List.of("loop-free", "ssp", "infinite");

  @Parameters(
      arity = "0..1",
      paramLabel = "WHICH",
      description = "loop-free, ssp, infinite, all (those three), compare, or transitions.")
  String which = "all";

  @Option(names = "--tuning", description = "For the paper's experiments: experiment or theory.")
  Tuning tuning = Tuning.EXPERIMENT;

  @Option(
      names = "--size",
      description = "The side of the grids. The ring has its square in cells.")
  int side = 10;

  @Option(names = "--rounds", description = "Default: 1000; 5000 in the paper's infinite world.")
  @Nullable Integer rounds;

  @Option(
      names = "--period",
      description = "Rounds between the paper's changes of loss. Default: 50; 500 for infinite.")
  @Nullable Integer period;

  @Option(names = "--runs", description = "Sampled runs beside the exact expected losses.")
  int runs = 10;

  @Option(names = "--seed", description = "The seed; for compare and transitions, the first one.")
  long seed = 1;

  @Option(names = "--seeds", description = "How many seeds those two average over.")
  int seeds = 5;

  @Option(names = "--out", description = "The folder for the results.")
  Path out = Path.of("results");

  @Override
  public Integer call() throws IOException {
    if (!PAPER.contains(which) && !List.of("all", "compare", "transitions").contains(which)) {
      throw new InvalidInputException(
          "The experiment "
              + Words.quote(which)
              + " is unknown. Choose loop-free, ssp, infinite, all, compare or transitions.");
    }
    Commands.requireAtLeast(2, side, "--size");
    Commands.requireAtLeast(
        which.equals("compare") ? 10 : 1, requireNonNullElse(rounds, 1000), "--rounds");
    Commands.requireAtLeast(1, requireNonNullElse(period, 1), "--period");
    Commands.requireAtLeast(2, runs, "--runs");
    Commands.requireAtLeast(1, seeds, "--seeds");
    Files.createDirectories(out);
    if (which.equals("compare")) {
      new Contest(side, requireNonNullElse(rounds, 1000), seed, seeds).run(out);
    }
    if (which.equals("transitions")) {
      TransitionContest.run(seed, seeds, out);
    }
    for (String world : PAPER) {
      if (which.equals("all") || which.equals(world)) {
        boolean infinite = world.equals("infinite");
        new PaperExperiment(
                world,
                tuning,
                side,
                requireNonNullElse(rounds, infinite ? 5000 : 1000),
                requireNonNullElse(period, infinite ? 500 : 50),
                seed)
            .run(runs, out);
      }
    }
    System.out.println("The results are in " + out);
    return 0;
  }
}
