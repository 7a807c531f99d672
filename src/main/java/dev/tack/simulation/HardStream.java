package dev.tack.simulation;

import dev.tack.learner.Settings;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.MdpBuilder;
import dev.tack.mdp.Model;
import dev.tack.problem.TabularProblem;
import dev.tack.problem.Trial;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * An ordinary stream that is hard on a learner that forgets, clips or explores.
 *
 * @param since the rounds before its loss is counted
 */
public record HardStream(String name, Model model, int rounds, int since, Losses losses) {
  /** A round's loss, which may depend on the policy that is played. */
  public interface Losses {
    double[] at(int round, double[] policy);
  }

  public static List<HardStream> all(long seed) {
    return List.of(
        rooms(8, 20),
        accidents(500, 2500, seed),
        hours(4, seed),
        penalty("a lasting penalty of 1e12", Integer.MAX_VALUE),
        penalty("a penalty of 1e12 in round 1", 1),
        congestion(),
        waiting(),
        week("a week under shared noise", seed, (round, random) -> 10 * random.nextGaussian(), 0),
        week("a week under a shared trend", seed, (round, random) -> 0.5 * round, 0),
        week("a week after a shared jump", seed, (round, random) -> round > 300 ? 100.0 : 0, 0),
        week("a week after a wild first price", seed, (round, random) -> 0.0, 1e6));
  }

  /** What an algorithm loses in the rounds that count. */
  public double play(Settings settings) {
    Trial trial = new Trial(new TabularProblem(model), settings);
    return StatUtils.sum(
        trial.run(rounds, round -> losses.at((int) round, trial.engine().policy()), null),
        since,
        rounds - since);
  }

  private static Model routes(int count) {
    MdpBuilder rows = Mdp.builder();
    IntStream.range(0, count).forEach(route -> rows.transition("s", "route " + route, "g", 1));
    return Model.of(rows.goal("g").build());
  }

  /** A row of rooms with dear moves, in which the cheap room changes ends. */
  public static HardStream rooms(int count, double fare) {
    MdpBuilder rows = Mdp.builder();
    for (int room = 0; room < count; room++) {
      rows.transition("" + room, "stay", "" + room, 1)
          .transition("" + room, "right", "" + Math.min(count - 1, room + 1), 1)
          .transition("" + room, "left", "" + Math.max(0, room - 1), 1);
    }
    return new HardStream(
        "the cheap room changes ends",
        Model.of(rows.build()),
        1900,
        1000,
        (round, policy) ->
            IntStream.range(0, 3 * count)
                .mapToDouble(
                    j ->
                        (j / 3 == (round <= 1000 ? 0 : count - 1) ? 1 : 2)
                            + (j % 3 == 0 ? 0 : fare))
                .toArray());
  }

  /** The cheaper of two routes has an accident once in so many rounds. */
  public static HardStream accidents(int odds, double size, long seed) {
    return new HardStream(
        "rare accidents",
        routes(2),
        10_000,
        0,
        (round, policy) ->
            new double[] {LossStream.random(seed, 9, round).nextInt(odds) == 0 ? size : 1, 2});
  }

  /** A clock that is entered from a transient start. Only the present hour has a price. */
  public static HardStream hours(int period, long seed) {
    MdpBuilder rows = Mdp.builder();
    for (int j = 0; j < 2 * period; j++) {
      rows.transition("" + j / 2, j % 2 == 0 ? "a" : "b", "" + (j / 2 + 1) % period, 1);
    }
    return new HardStream(
        "a clock with a transient start",
        Model.of(rows.transition("off", "boot", "1", 1).start("off", 1).build()),
        2000,
        0,
        (round, policy) -> {
          SplittableRandom random = LossStream.random(seed, 10, round);
          double[] loss = new double[2 * period + 1];
          loss[2 * ((round - 1) % period)] = random.nextDouble() < 0.7 ? 1 : 0;
          loss[2 * ((round - 1) % period) + 1] = random.nextDouble() < 0.3 ? 1 : 0;
          return loss;
        });
  }

  private static HardStream penalty(String name, int until) {
    return new HardStream(
        name,
        routes(3),
        1000,
        1,
        (round, policy) -> new double[] {2 - round % 2, 1 + round % 2, round <= until ? 1e12 : 2});
  }

  /** Four routes cost 1 and four times their share, so an even split costs 2. A fifth is barred. */
  public static HardStream congestion() {
    return new HardStream(
        "congestion beside a penalty of 1e6",
        routes(5),
        600,
        100,
        (round, policy) ->
            IntStream.range(0, 5).mapToDouble(j -> j < 4 ? 1 + 4 * policy[j] : 1e6).toArray());
  }

  /** Waiting takes 100,000 steps, which are free for 100 rounds. Always going loses 200. */
  public static HardStream waiting() {
    MdpBuilder rows =
        Mdp.builder()
            .transition("s", "go", "g", 1)
            .transition("s", "wait", "s", 1 - 1e-5)
            .transition("s", "wait", "g", 1e-5);
    return new HardStream(
        "waiting stops being free",
        Model.of(rows.goal("g").build()),
        200,
        0,
        (round, policy) -> new double[] {1, round <= 100 ? 0 : 1});
  }

  /**
   * One of two routes is cheaper on weekdays, and the other at weekends. Both pay a shared level.
   */
  public static HardStream week(
      String name,
      long seed,
      ToDoubleBiFunction<Integer, SplittableRandom> level,
      double firstPrice) {
    return new HardStream(
        name,
        routes(2),
        700,
        350,
        (round, policy) -> {
          SplittableRandom random = LossStream.random(seed, 11, round);
          double shared = level.applyAsDouble(round, random);
          boolean weekend = round % 7 >= 5;
          return new double[] {
            (weekend ? 23 : 20)
                + shared
                + 0.7 * random.nextGaussian()
                + (round == 1 ? firstPrice : 0),
            (weekend ? 18.5 : 21.5) + shared + 0.7 * random.nextGaussian()
          };
        });
  }
}
