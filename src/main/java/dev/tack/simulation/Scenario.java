package dev.tack.simulation;

import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.learner.Tuning;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.Words;
import dev.tack.problem.TabularProblem;
import dev.tack.problem.Trial;
import dev.tack.projection.Polytope;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A world and a stream of losses on it.
 *
 * @param paper the paper's learner for this world, under the theorems' parameters
 */
public record Scenario(
    String world, String stream, Polytope polytope, LossStream losses, Settings paper) {
  /** The names of the worlds. */
  public static final List<String> WORLDS =
      List.of("loop-free", "ssp", "infinite", "routes", "battery");

  private static final double GRID_MIXING_TIME = 9;

  /** All the scenarios of one world. The first is its usual one. */
  public static List<Scenario> of(String world, int side, int rounds, long seed) {
    return switch (world) {
      case "loop-free" ->
          paper(world, ModelKind.LOOP_FREE, Settings.of(Algorithm.DO_REPS), side, rounds, seed);
      case "ssp" ->
          paper(world, ModelKind.SSP, Settings.of(Algorithm.CODO_REPS), side, rounds, seed);
      case "infinite" ->
          paper(
              world,
              ModelKind.INFINITE_HORIZON,
              Settings.of(Algorithm.REDO_REPS).withMixingTime(GRID_MIXING_TIME),
              side,
              rounds,
              seed);
      case "routes" -> {
        Mdp mdp = City.mdp();
        Settings paper =
            Settings.of(Algorithm.CODO_REPS)
                .withRounds(rounds, Tuning.THEORY)
                .withLossRange(0, City.SLOWEST);
        yield List.of(
            new Scenario(
                world, "congestion", new Polytope(Model.of(mdp)), City.minutes(mdp, seed), paper));
      }
      case "battery" -> {
        Mdp mdp = Battery.mdp();
        Settings paper =
            Settings.of(Algorithm.DO_REPS)
                .withRounds(rounds, Tuning.THEORY)
                .withLossRange(-Battery.DEAREST, Battery.DEAREST);
        yield List.of(
            new Scenario(
                world, "prices", new Polytope(Model.of(mdp)), Battery.euros(mdp, seed), paper));
      }
      default ->
          throw new InvalidInputException(
              String.format(
                  "The world %s is unknown. Choose from %s.",
                  Words.quote(world), String.join(", ", WORLDS) + ", river"));
    };
  }

  private static List<Scenario> paper(
      String world, ModelKind kind, Settings learner, int side, int rounds, long seed) {
    Polytope polytope = new Polytope(Model.of(Worlds.paper(kind, side)));
    Streams streams = new Streams(polytope.model(), seed);
    BiFunction<String, LossStream, Scenario> with =
        (name, losses) ->
            new Scenario(world, name, polytope, losses, learner.withRounds(rounds, Tuning.THEORY));
    return List.of(
        with.apply("abrupt", streams.abrupt(50)),
        with.apply("noisy-abrupt", streams.noisy(200)),
        with.apply("noisy-still", streams.noisy(Integer.MAX_VALUE)),
        with.apply("drift", streams.drift()),
        with.apply("alternating", streams.alternating()),
        with.apply("changing", streams.changing(rounds)),
        with.apply("seasonal", streams.seasonal()));
  }

  /**
   * Each round's true expected loss under some settings, with hints from a stream or with none. A
   * partial session sees one walk a round.
   */
  public double[] play(Settings settings, int rounds, @Nullable LossStream hints, int delay) {
    Trial trial = new Trial(new TabularProblem(polytope), settings).late(delay);
    return (settings.partial() ? trial.walking(1) : trial)
        .run(rounds, losses::at, hints == null ? null : hints::at);
  }

  public double[] play(Settings settings, int rounds, @Nullable LossStream hints) {
    return play(settings, rounds, hints, 0);
  }
}
