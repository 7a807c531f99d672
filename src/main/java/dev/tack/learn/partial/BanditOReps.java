package dev.tack.learn.partial;

import dev.tack.learn.paper.PaperSettings;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.BaseLearner;
import dev.tack.learn.strategy.KnownAhead;
import dev.tack.learn.strategy.MirrorPool;
import dev.tack.learn.strategy.PartialStrategy;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.numeric.Vectors;
import dev.tack.numeric.chain.Dynamics;
import dev.tack.projection.Polytope;
import dev.tack.round.Report;
import dev.tack.round.Round;
import dev.tack.round.SeenCosts;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * O-REPS on importance-weighted losses (Zimin and Neu, 2013), with implicit exploration (Neu,
 * 2015): a pair that was taken counts as ℓ / (q + γ), and any other as 0. With η = √(Hc / nK) and γ
 * = η / 2, its expected regret against a fixed policy is at most 2√(HcnK) for losses in [0, 1].
 */
public final class BanditOReps implements PartialStrategy {

  private final Polytope polytope;
  private final Model model;
  private final PaperSettings settings;
  private final double entropy;
  private final double step;
  private final MirrorPool pool;

  /** Only for the estimates that are reported. */
  private final Estimator means;

  public BanditOReps(Polytope polytope, PaperSettings settings, StateStore state) {
    this.polytope = polytope;
    this.settings = settings;
    model = polytope.model();
    double length = model.longestEpisode();
    entropy = FastMath.log(Math.max(2, model.live().pairs() / length));
    step = Math.sqrt(length * entropy / model.live().pairs() / settings.plannedRounds());
    pool =
        new MirrorPool(
            polytope,
            List.of(BaseLearner.plain(step, Polytope.NO_CAP)),
            List.of("mirror/0"),
            true,
            state);
    means = Estimator.ofMeans(model.mdp(), 16, state.scope("means"));
  }

  /** Refuses what cannot be one whole episode, as the weights are right for nothing else. */
  public static void requireEpisode(Model model, SeenCosts seen) {
    Dynamics live = model.live();
    Mdp mdp = model.mdp();
    BitSet left = new BitSet();
    Arrays.stream(seen.cells()).forEach(left::set);
    String fault =
        seen.signals()
            ? "it has signals"
            : left.cardinality() < seen.cells().length ? "a pair comes twice" : null;
    int last = -1;
    for (int j = 0; fault == null && j < live.pairs(); j++) {
      if (left.get(live.source()[j])) {
        left.clear(live.source()[j]);
        int state = live.state(j);
        boolean follows =
            last < 0
                ? live.start()[state] > 0
                : IntStream.range(live.firstEntry()[last] + 1, live.firstEntry()[last + 1])
                    .anyMatch(e -> live.entryState()[e] == state);
        fault =
            follows
                ? null
                : mdp.describe(live.source()[j])
                    + " cannot follow "
                    + (last < 0 ? "the start" : mdp.describe(live.source()[last]));
        last = j;
      }
    }
    if (fault == null && !left.isEmpty()) {
      fault = "it never takes " + mdp.describe(left.nextSetBit(0));
    } else if (fault == null
        && (last < 0 ? Vectors.sum(live.start()) > 1 - 1e-12 : live.exit()[last] == 0)) {
      fault = "it stops before the end";
    }
    if (fault != null) {
      throw new InvalidInputException(
          "o-reps learns from one whole episode of its own policy, and this is none: "
              + fault
              + ". Report each step that was taken, or use auto, which takes any observations.");
    }
  }

  @Override
  public void start(Round round) {
    pool.startAtCentres(polytope.noFloor());
  }

  @Override
  public void decide(Round round, KnownAhead ahead) {}

  @Override
  public void observe(Round round, SeenCosts seen) {
    Mdp mdp = model.mdp();
    double[] known = model.toLive(mdp.pricing().withEndLoss(mdp, seen.losses(mdp)));
    double[] weighted = settings.scale(known);
    Arrays.setAll(
        weighted, j -> Double.isNaN(known[j]) ? 0 : weighted[j] / (occupancy()[j] + step / 2));
    pool.learn(polytope.noFloor(), weighted, weighted);
    means.see(round, seen);
  }

  @Override
  public double[] estimate(Round round) {
    return means.estimate(round);
  }

  @Override
  public double[] occupancy() {
    return pool.proposal(0);
  }

  @Override
  public double[] policy() {
    return model.live().policy(occupancy());
  }

  @Override
  public Report report(Round open) {
    return new Report(
        pool::describe,
        new TreeMap<>(
            Map.of(
                "entropyRange",
                entropy,
                "exploration",
                step / 2,
                "rounds",
                (double) settings.plannedRounds(),
                "lossUnit",
                settings.unit())));
  }

  @Override
  public int vectors() {
    return 12;
  }
}
