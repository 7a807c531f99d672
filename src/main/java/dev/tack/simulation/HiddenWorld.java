package dev.tack.simulation;

import static java.util.Objects.requireNonNull;

import dev.tack.learner.LossRange;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.MdpBuilder;
import dev.tack.mdp.TransitionPrior;
import dev.tack.problem.Definition;
import dev.tack.round.Costs;
import dev.tack.round.Walker;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/**
 * A world whose transitions its learner is not told, and which may change.
 *
 * @param noise the standard deviation that is added to each loss
 * @param truth the world in a round, with each outcome's loss. It is the same object while nothing
 *     changes.
 */
public record HiddenWorld(
    String name,
    int episodes,
    LossRange range,
    double noise,
    LongFunction<MdpBuilder.Built> truth) {
  /** The one that {@code simulate} plays. */
  public static HiddenWorld turningRiver() {
    return new HiddenWorld(
        "river that turns", 1000, new LossRange(-1, 1), 0, inTurn(250, river(false), river(true)));
  }

  public static List<HiddenWorld> all() {
    LossRange range = new LossRange(-1, 1);
    return List.of(
        new HiddenWorld("RiverSwim", 500, range, 0, inTurn(1, river(false))),
        turningRiver(),
        new HiddenWorld("chain", 400, range, 0, inTurn(1, chain(20))),
        new HiddenWorld(
            "FrozenLake", 600, range, 0, inTurn(1, grid("S... .H.H ...H H..G", 1.0 / 3, 0, 100))),
        new HiddenWorld(
            "shortcut that opens",
            1000,
            range,
            0,
            inTurn(
                500,
                grid("G..... #####. S.....", 0.9, 0.05, 30),
                grid("G..... .####. S.....", 0.9, 0.05, 30))),
        new HiddenWorld(
            "noisy losses that jump",
            1000,
            new LossRange(0, 1),
            0.2,
            inTurn(250, random(1), random(2), random(3), random(4))));
  }

  private static LongFunction<MdpBuilder.Built> inTurn(int rounds, MdpBuilder... phases) {
    // Rows that are only believed keep each outcome's own loss.
    List<MdpBuilder.Built> built =
        Stream.of(phases).map(rows -> rows.certainty(1).buildWithPrior()).toList();
    return round -> built.get((int) ((round - 1) / rounds % built.size()));
  }

  /**
   * RiverSwim, as in Osband, Russo and Van Roy (2013). Once it has turned, each action moves as the
   * other did.
   */
  private static MdpBuilder river(boolean turned) {
    MdpBuilder rows = Mdp.builder().horizon(20).actions(List.of("left", "right"));
    for (int x = 0; x < 6; x++) {
      for (String action : List.of("left", "right")) {
        boolean upstream = action.equals("right") != turned;
        double loss =
            x == 0 && action.equals("left") ? -0.005 : x == 5 && action.equals("right") ? -1 : 0;
        double[] moves =
            !upstream
                ? new double[] {1, 0, 0}
                : x == 0
                    ? new double[] {0, 0.4, 0.6}
                    : x == 5 ? new double[] {0.4, 0.6, 0} : new double[] {0.05, 0.6, 0.35};
        for (int move = 0; move < 3; move++) {
          rows.transition(
              "s" + x, action, "s" + Math.max(0, Math.min(5, x + move - 1)), moves[move], loss);
        }
      }
    }
    return rows;
  }

  /**
   * Only so many right steps in a row pay, each costs a little, and which action is right differs
   * by state.
   */
  private static MdpBuilder chain(int length) {
    MdpBuilder rows = Mdp.builder().horizon(length).actions(List.of("a", "b"));
    SplittableRandom random = new SplittableRandom(0);
    for (int x = 0; x < length; x++) {
      boolean first = random.nextBoolean();
      rows.transition(
          "s" + x,
          first ? "a" : "b",
          "s" + Math.min(x + 1, length - 1),
          1,
          0.01 / length - (x == length - 1 ? 1 : 0));
      rows.transition("s" + x, first ? "b" : "a", "s" + Math.max(x - 1, 0), 1, 0);
    }
    return rows;
  }

  /**
   * A map's rows, with a start S, holes H, walls # and a goal G that pays 1. A move that fails goes
   * sideways.
   */
  public static MdpBuilder grid(String map, double success, double stepLoss, int horizon) {
    String[] lines = map.split(" ", -1);
    int[][] moves = {{-1, 0}, {0, 1}, {1, 0}, {0, -1}};
    List<String> names = List.of("left", "down", "right", "up");
    MdpBuilder rows = Mdp.builder().horizon(horizon).goal("end");
    for (int y = 0; y < lines.length; y++) {
      for (int x = 0; x < lines[y].length(); x++) {
        char here = lines[y].charAt(x);
        if (here == 'S') {
          rows.start(Worlds.cell(x, y), 1);
        }
        for (int i = 0; here != 'H' && here != 'G' && i < 12; i++) {
          int[] move = moves[(i / 3 + i % 3 + 3) % 4];
          int toX = Math.max(0, Math.min(lines[y].length() - 1, x + move[0]));
          int toY = Math.max(0, Math.min(lines.length - 1, y + move[1]));
          char there = lines[toY].charAt(toX);
          rows.transition(
              Worlds.cell(x, y),
              names.get(i / 3),
              there == 'H' || there == 'G'
                  ? "end"
                  : there == '#' ? Worlds.cell(x, y) : Worlds.cell(toX, toY),
              i % 3 == 1 ? success : (1 - success) / 2,
              there == 'G' ? -1 : stepLoss);
        }
      }
    }
    return rows;
  }

  /**
   * Ten states with three actions, each of which leads to one of three. Only the losses depend on
   * the seed.
   */
  private static MdpBuilder random(long seed) {
    SplittableRandom moves = new SplittableRandom(0);
    SplittableRandom losses = new SplittableRandom(seed);
    MdpBuilder rows = Mdp.builder().horizon(10);
    for (int pair = 0; pair < 30; pair++) {
      double loss = losses.nextDouble();
      for (double p : new double[] {0.6, 0.3, 0.1}) {
        rows.transition("s" + pair / 3, "a" + pair % 3, "s" + moves.nextInt(10), p, loss);
      }
    }
    return rows;
  }

  /** What its learner is told: the names, the start, the goals and the horizon. */
  public Definition unknown() {
    Mdp mdp = truth.apply(1).mdp();
    return new Definition(
        new Mdp(
            mdp.states(),
            mdp.actions(),
            mdp.firstPair(),
            mdp.pairAction(),
            new int[mdp.pairs() + 1],
            new int[0],
            new double[0],
            mdp.start(),
            mdp.goals(),
            mdp.horizon(),
            1,
            null,
            List.of()),
        null,
        TransitionPrior.of(mdp, 0));
  }

  /** What one episode under a policy shows. */
  public Costs.Observed walk(long round, double[] policy, SplittableRandom random) {
    MdpBuilder.Built now = truth.apply(round);
    TransitionPrior rows = requireNonNull(now.prior());
    return new Costs.Observed(
        new Walker(now.mdp(), random)
            .moves(policy, new double[1]).sightings().stream()
                .map(
                    step ->
                        new Costs.Sighting(
                            step.step(),
                            step.pair(),
                            rows.loss(now.mdp(), step.step(), step.pair(), step.next())
                                + (noise > 0 ? noise * random.nextGaussian() : 0),
                            step.next()))
                .toList());
  }
}
