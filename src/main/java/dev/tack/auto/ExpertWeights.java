package dev.tack.auto;

import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.meta.AdaHedge;
import dev.tack.sparse.Vectors;
import dev.tack.state.Slot;
import dev.tack.state.StateStore;
import java.util.List;

/**
 * The meta-learner that follows a changing best expert: AdaHedge at several lengths of memory, and
 * one more AdaHedge that weighs those views. For infinite horizon each view has its own trajectory,
 * so a view that keeps changing sides pays for it.
 */
final class ExpertWeights {
  private static final double[] SPANS = {8, 32, 128, 512, Double.POSITIVE_INFINITY};
  private static final List<String> VIEWS = List.of("8", "32", "128", "512", "all");
  private static final double TOP_SPAN = 256;
  private static final double BOLDNESS = 2;

  private final Model model;
  private final AdaHedge[] views;
  private final Slot[] viewWeights;
  private final Trajectory[] trajectories;
  private final AdaHedge top;
  private final Slot handicap;

  ExpertWeights(Model model, List<String> experts, StateStore state) {
    this.model = model;
    views = new AdaHedge[SPANS.length];
    viewWeights = new Slot[SPANS.length];
    trajectories = new Trajectory[SPANS.length];
    for (int v = 0; v < SPANS.length; v++) {
      StateStore own = state.scope(VIEWS.get(v));
      views[v] = new AdaHedge(SPANS[v], BOLDNESS, experts, own);
      viewWeights[v] = own.slot("weights", experts, 0);
      trajectories[v] = new Trajectory(model, own);
    }
    top = new AdaHedge(TOP_SPAN, BOLDNESS, VIEWS, state.scope("top"));
    handicap = state.slot("handicap", experts, Double.POSITIVE_INFINITY);
  }

  /** Decides the open round's weights on the experts' flows. See {@link AdaHedge#weights}. */
  double[] decide(double[] newHandicap, double[][] flows) {
    handicap.set(newHandicap);
    double[][] rows = new double[views.length][];
    for (int v = 0; v < views.length; v++) {
      rows[v] = views[v].weights(newHandicap);
      viewWeights[v].set(rows[v]);
      if (continuing()) {
        trajectories[v].follow(Vectors.mix(rows[v], flows, model.live().pairs()));
      }
    }
    return Vectors.mix(top.weights(new double[views.length]), rows, newHandicap.length);
  }

  /** Closes the round, given its loss and what each expert lost. */
  void learn(double[] loss, double[] losses, boolean scored) {
    double[] viewLosses = new double[views.length];
    for (int v = 0; v < views.length; v++) {
      viewLosses[v] =
          continuing() ? trajectories[v].close(loss) : Vectors.dot(viewWeights[v].get(), losses);
    }
    if (!scored) {
      return;
    }
    for (int v = 0; v < views.length; v++) {
      views[v].update(handicap.get(), viewWeights[v].get(), losses);
    }
    double[] none = new double[views.length];
    top.update(none, top.weights(none), viewLosses);
  }

  void rescale(double factor) {
    for (AdaHedge view : views) {
      view.rescale(factor);
    }
    top.rescale(factor);
  }

  private boolean continuing() {
    return model.kind() == ModelKind.INFINITE_HORIZON;
  }
}
