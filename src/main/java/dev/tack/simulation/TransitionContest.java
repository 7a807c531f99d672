package dev.tack.simulation;

import dev.tack.learn.engine.Engine;
import dev.tack.learn.transitions.CountPlanner;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.SizeLimits;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.LongToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;

/** Compares {@code auto} with posterior sampling where the transitions must be learnt. */
public final class TransitionContest {
  private TransitionContest() {}

  /** Writes the mean regrets over some seeds, as a table. */
  public static void run(long firstSeed, int seeds, Path out) throws IOException {
    StringBuilder table =
        new StringBuilder(
            """
            | World | Episodes | `auto` | Without `lossRange` | Posterior sampling |
            |---|--:|--:|--:|--:|
            """);
    for (HiddenWorld world : HiddenWorld.all()) {
      ToDoubleFunction<LongToDoubleFunction> mean =
          regret ->
              LongStream.range(firstSeed, firstSeed + seeds)
                  .parallel()
                  .mapToDouble(regret)
                  .average()
                  .orElseThrow();
      table.append(
          String.format(
              Locale.ROOT,
              "| %s | %,d | %,.0f | %,.0f | %,.0f |\n",
              world.name(),
              world.episodes(),
              mean.applyAsDouble(seed -> ofAuto(world, true, seed)),
              mean.applyAsDouble(seed -> ofAuto(world, false, seed)),
              mean.applyAsDouble(seed -> ofSampling(world, seed))));
    }
    System.out.print(table);
    Files.writeString(out.resolve("transitions.md"), table);
  }

  /** The regret of a session that knows nothing but the names, and perhaps the range of losses. */
  public static double ofAuto(HiddenWorld world, boolean ranged, long seed) {
    Settings settings = Settings.of(Algorithm.AUTO).withPartialFeedback();
    Engine engine =
        world
            .unknown()
            .analyse(SizeLimits.NONE)
            .withRounds()
            .engine(
                ranged
                    ? settings.withLossRange(world.range().low(), world.range().high())
                    : settings)
            .start();
    return regret(
        world,
        seed,
        engine::policy,
        episode -> engine.take(Input.closing(engine.round(), episode, null)));
  }

  public static double ofSampling(HiddenWorld world, long seed) {
    PosteriorSampling rival = new PosteriorSampling(world.unknown().mdp(), world.range(), seed);
    return regret(world, seed, rival::policy, rival::learn);
  }

  /** The sum of each episode's true expected loss, less the best. */
  private static double regret(
      HiddenWorld world, long seed, Supplier<double[]> decide, Consumer<Costs.Observed> learn) {
    SplittableRandom random = new SplittableRandom(seed);
    double regret = 0;
    for (int round = 1; round <= world.episodes(); round++) {
      Mdp truth = world.truth().apply(round).mdp();
      CountPlanner exact = CountPlanner.ofFacts(truth, truth.meanLoss());
      double[] policy = decide.get();
      regret +=
          exact.follow(policy, truth.start()).expectedLoss()
              - exact.follow(exact.plan().policy(), truth.start()).expectedLoss();
      learn.accept(world.walk(round, policy, random));
    }
    return regret;
  }
}
