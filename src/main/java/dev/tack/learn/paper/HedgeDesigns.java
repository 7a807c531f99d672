package dev.tack.learn.paper;

import dev.tack.learn.meta.Hedge;
import dev.tack.learn.strategy.BaseLearner;
import dev.tack.learn.strategy.GeometricGrids;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.Words;
import dev.tack.projection.Floor;
import dev.tack.projection.Polytope;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.commons.math3.util.FastMath;

/** The paper's algorithms for loop-free and infinite-horizon models, under both tunings. */
public final class HedgeDesigns {
  private final Polytope polytope;
  private final PaperSettings settings;
  private final boolean continuing;
  private final double rounds;
  private final double length;
  private final double steps;
  private final double entropy;
  private final Map<String, Double> parameters = new TreeMap<>();
  private final List<String> warnings = new ArrayList<>();

  public HedgeDesigns(Polytope polytope, PaperSettings settings) {
    this.polytope = polytope;
    this.settings = settings;
    Model model = polytope.model();
    continuing = model.kind() == ModelKind.INFINITE_HORIZON;
    rounds = settings.plannedRounds();
    length = model.longestEpisode();
    steps = rounds * length;
    entropy = FastMath.log(model.live().pairs() > length ? model.live().pairs() / length : 2);
    parameters.put("entropyRange", entropy);
  }

  public Ensemble.Design oReps() {
    return design(
        List.of(leastStep()),
        false,
        settings.theory() ? polytope::noFloor : floor(),
        (round, error) -> 0,
        0);
  }

  public Ensemble.Design doReps() {
    List<Double> sizes = stepSizes();
    return design(
        sizes, false, floor(), rate(Math.sqrt(FastMath.log(sizes.size()) / (length * steps))), 0);
  }

  public Ensemble.Design optimisticDoReps() {
    List<Double> sizes =
        settings.theory()
            ? doubling(rounds + 4 * rounds * rounds * FastMath.log(steps) / entropy)
            : GeometricGrids.upTo(leastStep(), 2, Math.sqrt(rounds));
    double scale = settings.theory() ? FastMath.log(sizes.size()) / (length * length) : 1;
    return design(sizes, true, floor(), (round, error) -> Math.sqrt(scale / (1 + error)), 0);
  }

  public Ensemble.Design redoReps() {
    MixingTime mixing =
        settings.mixingTime() == null
            ? MixingTime.of(polytope.model())
            : new MixingTime(settings.mixingTime(), false);
    double tau = mixing.steps();
    parameters.put("mixingTime", tau);
    if (mixing.estimated()) {
      warnings.add(
          "One step of this MDP does not bring all states closer, so mixingTime "
              + Words.number(tau)
              + " is an estimate from the uniform policy, and the guarantee does not apply.");
    }
    List<Double> sizes = stepSizes();
    return design(
        sizes,
        false,
        floor(),
        rate(Math.sqrt(FastMath.log(sizes.size()) / (2 * steps)) / (2 * tau + 3)),
        tau + 1);
  }

  private double leastStep() {
    return Math.sqrt((settings.theory() ? entropy : 1) / rounds);
  }

  private List<Double> stepSizes() {
    return settings.theory()
        ? doubling(1 + 4 * rounds * FastMath.log(steps) / entropy)
        : GeometricGrids.upTo(leastStep(), 2, 1);
  }

  /** ⌈½log₂ span⌉ + 1 steps, each twice the last. */
  private List<Double> doubling(double span) {
    return GeometricGrids.of(leastStep(), 2, GeometricGrids.ceilLog2(Math.sqrt(span)) + 1);
  }

  private Hedge.Rate rate(double theory) {
    if (!settings.theory() && continuing) {
      return (round, error) -> 1 / Math.sqrt((double) round);
    }
    double rate = settings.theory() ? theory : 1 / Math.sqrt(rounds);
    parameters.put("metaRate", rate);
    return (round, error) -> rate;
  }

  private Supplier<Floor> floor() {
    double alpha = settings.theory() ? 1 / (steps * steps) : continuing ? 1e-7 : 1e-3;
    parameters.put("floor", alpha);
    return () ->
        settings.theory() ? polytope.floor(alpha, 0.5) : polytope.evenFloor(alpha, Polytope.NO_CAP);
  }

  private Ensemble.Design design(
      List<Double> sizes,
      boolean hinted,
      Supplier<Floor> floor,
      Hedge.Rate rate,
      double switchingPrice) {
    return new Ensemble.Design(
        sizes.stream().map(size -> new BaseLearner(size, Polytope.NO_CAP, 0, hinted)).toList(),
        floor,
        state -> new Hedge(sizes.size(), rate, state),
        switchingPrice,
        parameters,
        warnings);
  }
}
