package dev.tack.learn.auto;

import dev.tack.learn.meta.AdaHedge;
import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The meta-learner that follows a changing best expert: AdaHedge at several lengths of memory, and
 * one more AdaHedge that weighs those views. For infinite horizon each view has its own trajectory,
 * so a view that keeps changing sides pays for it.
 */
final class ExpertWeights {

  /** A geometric grid, so that one memory is within a factor of two of the best. */
  private static final double[] SPANS = {8, 32, 128, 512, Double.POSITIVE_INFINITY};

  private static final List<String> VIEWS = List.of("8", "32", "128", "512", "all");

  /** How far back the views themselves are judged. Set by trial. */
  private static final double TOP_SPAN = 256;

  /** The factor on AdaHedge's own rate. Set by trial. */
  private static final double BOLDNESS = 2;

  private final Model model;
  private final AdaHedge[] views;
  private final Slot[] viewWeights;
  private final Trajectory[] trajectories;
  private final AdaHedge top;
  private final Slot handicap;
  private final Slot usualLoss;
  private final DeferredMoveCosts ofExperts;
  private final DeferredMoveCosts ofViews;

  ExpertWeights(Model model, List<String> experts, StateStore state) {
    this.model = model;
    views = new AdaHedge[SPANS.length];
    viewWeights = new Slot[SPANS.length];
    trajectories = new Trajectory[SPANS.length];
    for (int v = 0; v < SPANS.length; v++) {
      StateStore own = state.scope(VIEWS.get(v));
      views[v] = new AdaHedge(SPANS[v], BOLDNESS, experts, own);
      viewWeights[v] = own.ofRound().slot("weights", experts, 0);
      trajectories[v] = new Trajectory(model, own);
    }
    usualLoss = state.slot("usualLoss");
    ofExperts = new DeferredMoveCosts(experts, state);
    ofViews = new DeferredMoveCosts(VIEWS, state.scope("top"));
    top = new AdaHedge(TOP_SPAN, BOLDNESS, VIEWS, state.scope("top"));
    handicap = state.ofRound().slot("handicap", experts, Double.POSITIVE_INFINITY);
  }

  /** Decides the open round's weights on the experts' flows. See {@link AdaHedge#weights}. */
  double[] decide(double[] newHandicap, double[][] flows, Trajectory.Origin origin) {
    handicap.set(newHandicap);
    double[][] rows = new double[views.length][];
    for (int v = 0; v < views.length; v++) {
      rows[v] = views[v].weights(newHandicap);
      viewWeights[v].set(rows[v]);
    }
    if (continuing()) {
      Trajectory.forEach(
          model,
          views.length,
          v -> trajectories[v].follow(Vectors.mix(rows[v], flows, model.live().pairs()), origin));
    }
    return Vectors.mix(top.weights(new double[views.length]), rows, newHandicap.length);
  }

  void advance() {
    Trajectory.forEach(model, views.length, v -> trajectories[v].advance());
  }

  /**
   * Scores a round, given its loss and what each expert lost. Without targets, it goes by the round
   * alone.
   */
  void learn(double[] loss, double[] lost, DeferredMoveCosts.@Nullable Targets targets) {
    if (targets != null) {
      usualLoss.set(
          usualLoss.scalar()
              + (byView(targets.losses())[0] - usualLoss.scalar())
                  / (usualLoss.isEmpty() ? 1 : SPANS[1]));
    }
    double[] losses = targets == null ? lost : ofExperts.charge(lost, targets, usualLoss.scalar());
    double[] viewLosses = byView(losses);
    for (int v = 0; v < views.length; v++) {
      viewLosses[v] = continuing() ? trajectories[v].lost(loss) : viewLosses[v];
      views[v].update(handicap.get(), viewWeights[v].get(), losses);
    }
    if (targets != null) {
      viewLosses =
          ofViews.charge(
              viewLosses,
              new DeferredMoveCosts.Targets(byView(targets.losses()), byView(targets.shifts())),
              usualLoss.scalar());
    }
    double[] none = new double[views.length];
    top.update(none, top.weights(none), viewLosses);
  }

  private double[] byView(double[] values) {
    return Arrays.stream(viewWeights)
        .mapToDouble(weights -> Vectors.dot(weights.get(), values))
        .toArray();
  }

  /** After the unit has grown. When it shrinks, past rounds go on counting for one unit at most. */
  void rescale(double factor) {
    if (factor > 1) {
      return;
    }
    for (AdaHedge view : views) {
      view.rescale(factor);
    }
    top.rescale(factor);
    ofExperts.rescale(factor);
    ofViews.rescale(factor);
    usualLoss.set(Vectors.times(factor, usualLoss.get()));
  }

  private boolean continuing() {
    return model.kind() == ModelKind.INFINITE_HORIZON;
  }
}
