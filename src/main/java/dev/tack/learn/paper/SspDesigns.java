package dev.tack.learn.paper;

import static java.util.Objects.requireNonNullElse;

import dev.tack.learn.meta.MultiScaleHedge;
import dev.tack.learn.strategy.BaseLearner;
import dev.tack.learn.strategy.GeometricGrids;
import dev.tack.numeric.DoubleList;
import dev.tack.projection.Floor;
import dev.tack.projection.Polytope;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.commons.math3.util.FastMath;

/** The paper's algorithms and baselines for stochastic shortest paths, under both tunings. */
public final class SspDesigns {
  /** The floor of occupancies and of weights in the authors' experiments. */
  private static final double EXPERIMENT_FLOOR = 1e-3;

  /** The factor of the paper's correction term. */
  private static final double THEORY_CORRECTION = 32;

  private final Polytope polytope;
  private final PaperSettings settings;
  private final boolean hinted;
  private final double rounds;
  private final double fastest;
  private final double diameter;
  private final List<BaseLearner> learners = new ArrayList<>();
  private final DoubleList rates = new DoubleList();

  /** With hints, each learner is held with and without them. */
  public SspDesigns(Polytope polytope, PaperSettings settings, boolean hinted) {
    this.hinted = hinted;
    this.polytope = polytope;
    this.settings = settings;
    rounds = settings.plannedRounds();
    fastest = polytope.model().hittingTime();
    diameter = requireNonNullElse(settings.diameter(), polytope.model().diameter());
  }

  public Ensemble.Design sspOReps() {
    double least = settings.minLoss() / settings.unit();
    double root = Math.sqrt(Math.sqrt(rounds));
    double cap =
        !settings.theory()
            ? diameter * root
            : least > 0 ? diameter / least : diameter * rounds / root;
    add(1 / Math.sqrt(rounds), Math.min(cap, 1e100), 0, 1);
    return asInExperiments();
  }

  public Ensemble.Design adaOReps() {
    for (double cap : GeometricGrids.upTo(diameter, 8, rounds)) {
      add(Math.sqrt(cap / (diameter * rounds)), cap, 1, 2 / Math.sqrt(cap * diameter * rounds));
    }
    return asInExperiments();
  }

  /** With hints, it is optimistic CODO-REPS. */
  public Ensemble.Design codoReps() {
    if (!settings.theory()) {
      for (double cap : GeometricGrids.upTo(diameter, 8, rounds)) {
        for (double step : GeometricGrids.upTo(Math.sqrt(cap / (diameter * rounds)), 2, 1)) {
          add(step, cap, 1, 2 * step / cap);
        }
      }
      return asInExperiments();
    }
    int pairs = polytope.model().live().pairs();
    for (double horizon :
        GeometricGrids.of(fastest, 2, 1 + GeometricGrids.ceilLog2((rounds + 1) / fastest))) {
      double span = 4 * rounds / Math.max(1, 1 + FastMath.log(pairs * horizon));
      for (double step :
          GeometricGrids.of(
              1 / (2 * THEORY_CORRECTION), 0.5, GeometricGrids.ceilLog2(Math.sqrt(span)))) {
        add(step, horizon, THEORY_CORRECTION, step / (2 * horizon));
      }
    }
    double alpha = 1 / (rounds * rounds * rounds);
    return design(
        () -> polytope.floor(alpha, 0.5),
        THEORY_CORRECTION,
        0,
        Map.of("floor", alpha, "hittingTime", fastest));
  }

  /** No measure above a floor is as fast as the fast policy, so no cap is below F + 1. */
  private void add(double step, double cap, double correction, double rate) {
    for (int copy = 0; copy < (hinted ? 2 : 1); copy++) {
      learners.add(new BaseLearner(step, Math.max(cap, fastest + 1), correction, copy == 1));
      rates.add(rate);
    }
  }

  private Ensemble.Design asInExperiments() {
    double leastCap = learners.get(0).cap();
    return design(
        () -> polytope.evenFloor(EXPERIMENT_FLOOR, leastCap),
        1,
        EXPERIMENT_FLOOR,
        Map.of("floor", EXPERIMENT_FLOOR, "diameter", diameter));
  }

  private Ensemble.Design design(
      Supplier<Floor> floor,
      double correction,
      double weightFloor,
      Map<String, Double> parameters) {
    return new Ensemble.Design(
        learners,
        floor,
        state -> new MultiScaleHedge(rates.toArray(), correction, weightFloor, state.slot("total")),
        0,
        parameters,
        List.of());
  }
}
