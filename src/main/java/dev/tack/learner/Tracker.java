package dev.tack.learner;

import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.sparse.Vectors;
import java.util.Arrays;

/**
 * The meta-learner that follows a changing best expert: AdaHedge at several lengths of memory, and
 * one more AdaHedge that weighs those views. For infinite horizon each view runs its own course, so
 * a view that keeps changing sides pays for it.
 */
final class Tracker {
  private static final double[] SPANS = {8, 32, 128, 512, Double.POSITIVE_INFINITY};
  private static final double TOP_SPAN = 256;
  private static final double BOLDNESS = 2;

  private final Model model;
  private final AdaHedge[] views;
  private final Memory.Slot[] viewWeights;
  private final Course[] courses;
  private final AdaHedge top;
  private final Memory.Slot handicap;

  Tracker(Model model, Memory memory) {
    this.model = model;
    views =
        Arrays.stream(SPANS)
            .mapToObj(span -> new AdaHedge(span, BOLDNESS, memory))
            .toArray(AdaHedge[]::new);
    viewWeights = memory.slots(SPANS.length);
    courses =
        Arrays.stream(SPANS).mapToObj(span -> new Course(model, memory)).toArray(Course[]::new);
    top = new AdaHedge(TOP_SPAN, BOLDNESS, memory);
    handicap = memory.slot();
  }

  void start(int experts) {
    for (AdaHedge view : views) {
      view.start(experts);
    }
    top.start(views.length);
  }

  /** Decides the open round's weights on the experts' flows. See {@link AdaHedge#weights}. */
  double[] propose(double[] newHandicap, double[][] flows) {
    handicap.set(newHandicap);
    double[][] rows = new double[views.length][];
    for (int v = 0; v < views.length; v++) {
      rows[v] = views[v].weights(newHandicap);
      viewWeights[v].set(rows[v]);
      if (continuing()) {
        courses[v].follow(Vectors.mix(rows[v], flows, model.live().pairs()));
      }
    }
    return Vectors.mix(top.weights(new double[views.length]), rows, newHandicap.length);
  }

  /** Closes the round, given its loss and what each expert lost. */
  void update(double[] loss, double[] losses, boolean scored) {
    double[] viewLosses = new double[views.length];
    for (int v = 0; v < views.length; v++) {
      viewLosses[v] =
          continuing() ? courses[v].close(loss) : Vectors.dot(viewWeights[v].get(), losses);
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
