package dev.tack.learn.control;

import dev.tack.formula.Formulas;
import dev.tack.formula.Frame;
import dev.tack.formula.Variable;
import dev.tack.numeric.Vectors;
import dev.tack.round.Scenarios;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The mean loss of a row of actions over scenarios. It keeps the course of one row, so that another
 * is worked out only from the first step in which it differs.
 */
final class RowLoss {
  /** The states, weights and sum of losses before each step, scenario by scenario. */
  private final class Course {
    final double[][][] states = new double[steps + 1][model.next.size()][count];
    final double[][] weights = new double[steps + 1][];
    final double[] lost = new double[steps + 1];
  }

  private final Formulas model;
  private final int steps;
  private final int count;
  private final int free;
  private final Frame frame;
  private final double[][] next;

  /** For each step, the outcomes of the draws and then the signals, scenario by scenario. */
  private final double[][][] world;

  /**
   * Whether the odds of the draws vary. Outcomes are then drawn evenly, and weighed by their odds.
   */
  private final boolean weighed;

  private final Course kept;
  private final Course tried;

  /** The step from which the row that was tried last differs from the kept one. */
  private int differs;

  /** Only the first {@code free} actions of a row are held to {@code allow} and the bounds. */
  RowLoss(Formulas model, Scenarios scenarios, double[] state, int free) {
    this.model = model;
    this.free = free;
    List<double[]> signals = scenarios.signals();
    steps = signals.get(0).length / model.width;
    // Chance needs many cases, even where the signals are certain.
    count =
        model.draws.size() > 1
            ? signals.size() * Math.max(1, 128 / signals.size())
            : signals.size();
    frame =
        model.frame(
            model.stepTerms(), Formulas.FIRST_STATE, model.firstSignal() + model.width, count);
    next = model.next.stream().map(frame::of).toArray(double[][]::new);
    weighed =
        model.probability.uses(Formulas.STEP, model.firstDraw())
            || model.probability.uses(model.firstSignal(), model.firstSignal() + model.width);
    int draws = model.draws.variables().size();
    double[] odds = odds();
    SplittableRandom random = new SplittableRandom(1);
    world = new double[steps][draws + model.width][];
    for (int step = 0; step < steps; step++) {
      int[] order = draws == 0 ? new int[0] : shuffled(random);
      for (int i = 0; i < draws + model.width; i++) {
        int input = model.firstDraw() + i;
        if (model.stepTerms().stream().anyMatch(term -> term.uses(input, input + 1))) {
          double[] column = new double[count];
          for (int k = 0; k < count; k++) {
            column[k] =
                i < draws
                    ? model.draws.value(
                        Vectors.pick(odds, 0, odds.length, (order[k] + 0.5) / count), i)
                    : signals.get(k % signals.size())[step * model.width + i - draws];
          }
          world[step][i] = column;
        }
      }
    }
    kept = new Course();
    tried = new Course();
    Arrays.setAll(kept.states[0], v -> Vectors.filled(count, state[v]));
    kept.weights[0] =
        Vectors.over(Vectors.repeat(scenarios.weights(), count), (double) count / signals.size());
  }

  private int[] shuffled(SplittableRandom random) {
    int[] order = new int[count];
    for (int k = 0; k < count; k++) {
      int other = random.nextInt(k + 1);
      order[k] = order[other];
      order[other] = k;
    }
    return order;
  }

  /** The odds with which each outcome is drawn. */
  private double[] odds() {
    double[] odds = Vectors.filled(model.draws.size(), 1.0 / model.draws.size());
    if (!weighed && odds.length > 1) {
      Frame one = model.frame(List.of(model.probability), 0, 0, 1);
      Arrays.setAll(
          odds,
          outcome -> {
            one.set(
                model.firstDraw(), model.draws.point(outcome), 0, model.draws.variables().size());
            one.run(1);
            return one.of(model.probability)[0];
          });
    }
    return odds;
  }

  private void run(int step, double[][] states, double[] action) {
    for (int v = 0; v < states.length; v++) {
      System.arraycopy(states[v], 0, frame.input(Formulas.FIRST_STATE + v), 0, count);
    }
    for (int v = 0; v < action.length; v++) {
      Arrays.fill(frame.input(model.firstAction() + v), action[v]);
    }
    for (int i = 0; i < world[step].length; i++) {
      if (world[step][i] != null) {
        System.arraycopy(world[step][i], 0, frame.input(model.firstDraw() + i), 0, count);
      }
    }
    frame.run(count);
  }

  /** Whether an action is allowed in a step of the kept row, in most scenarios. */
  boolean allows(int step, double[] action) {
    if (model.allow.isNumber()) {
      return frame.of(model.allow)[0] != 0;
    }
    run(step, kept.states[step], action);
    return 2 * Arrays.stream(frame.of(model.allow)).filter(allowed -> allowed != 0).count() > count;
  }

  /** The loss of a row that is like the kept one before a step. */
  double of(double[][] row, int from) {
    differs = from;
    double[] loss = frame.of(model.loss);
    double lost = kept.lost[from];
    double worth = model.discount == 1 ? 1 : StrictMath.pow(model.discount, from);
    double[] weights = kept.weights[from];
    for (int step = from; step < steps; step++, worth *= model.discount) {
      run(
          step,
          step == from ? kept.states[step] : tried.states[step],
          row[Math.min(step, free - 1)]);
      weights = weighed ? reweighed(weights) : weights;
      double sum = Vectors.dot(weights, loss);
      lost += worth * (Math.abs(sum) < 1e280 ? sum : sumWithFailures(weights, loss));
      double broken = step < free && !model.allow.isNumber() ? barredShare(step) : 0;
      for (int v = 0; v < next.length; v++) {
        broken += within(model.states.variables().get(v), next[v], tried.states[step + 1][v]);
      }
      lost += broken * ScenarioPlanner.PENALTY / (step + 1);
      tried.weights[step + 1] = weights;
      tried.lost[step + 1] = lost;
    }
    return lost;
  }

  /** Later actions will be chosen anew, so it is enough that most scenarios allow them. */
  private double barredShare(int step) {
    int barred = 0;
    for (double allowed : frame.of(model.allow)) {
      barred += allowed == 0 ? 1 : 0;
    }
    return step == 0 ? 1e3 * barred / count : 2 * barred > count ? 1 : 0;
  }

  private double[] reweighed(double[] weights) {
    double[] odds = frame.of(model.probability);
    double[] product = new double[count];
    Arrays.setAll(product, k -> odds[k] > 0 ? weights[k] * odds[k] : 0);
    return Vectors.sum(product) > 0 ? Vectors.over(product, Vectors.sum(product)) : weights;
  }

  private static double sumWithFailures(double[] weights, double[] loss) {
    double sum = 0;
    for (int k = 0; k < loss.length; k++) {
      sum += weights[k] * (Math.abs(loss[k]) < 1e280 ? loss[k] : ScenarioPlanner.PENALTY);
    }
    return sum;
  }

  /**
   * Copies values, moved within a variable's bounds, and returns the share of them that were
   * outside.
   */
  private double within(Variable variable, double[] values, double[] into) {
    System.arraycopy(values, 0, into, 0, count);
    double from = variable.from();
    double to = variable.to();
    int outside = 0;
    for (int k = 0; k < count; k++) {
      if (!(into[k] >= from && into[k] <= to)) {
        outside += variable.holds(into[k]) ? 0 : 1;
        into[k] = variable.clamp(into[k]);
      }
    }
    return (double) outside / count;
  }

  /** Keeps the row that was tried last. */
  void keep() {
    for (int step = differs + 1; step <= steps; step++) {
      double[][] spare = kept.states[step];
      kept.states[step] = tried.states[step];
      tried.states[step] = spare;
      kept.weights[step] = tried.weights[step];
      kept.lost[step] = tried.lost[step];
    }
  }
}
