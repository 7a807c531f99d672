package dev.tack.learn.control;

import dev.tack.formula.Endings;
import dev.tack.formula.Formulas;
import dev.tack.formula.Frame;
import dev.tack.numeric.Vectors;
import dev.tack.round.Scenarios;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * Backward induction on a model's grid, over scenarios. One action serves them all, as the signals
 * are not seen ahead. But each keeps its own value, drawn a little toward their mean in each step.
 * That keeps what whole rounds have in common: a dull morning is followed by a dull afternoon.
 *
 * <p>A plan is a table of action values: for each step, state and action, the expected loss from
 * there on. It may be shared between threads.
 */
public final class ScenarioPlanner {
  /** What a scenario keeps of its own value in a step. Set by trial on a solar home. */
  private static final double OWN_SHARE = 0.9;

  /**
   * What a plan counts for a step that leaves the state's bounds, or has no number for a loss. It
   * avoids them if it can.
   */
  static final double PENALTY = 1e12;

  /**
   * The cases that an expert works out in a round, if that leaves it so many scenarios. A day of
   * the solar home then has 32.
   */
  private static final int CASES = 450_000;

  private static final int LEAST_SCENARIOS = 16;

  /** A smaller grid is worked out for several scenarios at once. */
  private static final int LEAST_CASES_ALONE = 128;

  /** A plan, and each state's value at the round's start. */
  public record Plan(double[] actionValues, double[] startValues) {
    /** As the round before ends on them, where only their differences count. */
    public double[] startValuesAboveLeast() {
      return Vectors.plusRepeated(startValues, new double[] {-StatUtils.min(startValues)});
    }
  }

  public final Formulas model;
  private final Endings endings;
  private final int states;
  private final int actions;
  private final int pairs;
  private final int outcomes;
  private final int cases;

  public ScenarioPlanner(Formulas model) {
    this.model = model;
    endings = Endings.of(model);
    states = model.states.size();
    actions = model.actions.size();
    pairs = states * actions;
    outcomes = model.draws.size();
    cases = pairs * outcomes;
  }

  /** The cases of one scenario's round. */
  public long cost() {
    return (long) cases * model.horizon;
  }

  public int mostScenarios() {
    return (int) Math.max(LEAST_SCENARIOS, CASES / cost());
  }

  /**
   * Plans a round.
   *
   * @param beyond each state's value after it, beside its end loss; empty for none
   */
  public Plan plan(Scenarios scenarios, double[] beyond) {
    return new Run(scenarios, beyond).backTo(0);
  }

  /**
   * A plan as a declared policy on the grid. A goal, or a state in which no action is allowed, has
   * only zeros.
   */
  public double[] policy(double[] actionValues, double[] signals) {
    double[] allowed = ofAllowed(actionValues, signals);
    double[] policy = new double[allowed.length];
    for (int place = 0; place < model.horizon * states; place++) {
      int action =
          endings.goals().get(place % states)
              ? -1
              : least(allowed, place * actions, actions, index -> !Double.isNaN(allowed[index]));
      if (action >= 0) {
        policy[action] = 1;
      }
    }
    return policy;
  }

  /**
   * Of so many places from one on, the allowed one with the least value, or -1. The first of
   * equally good ones is taken, whatever rounding says.
   */
  static int least(double[] values, int from, int count, IntPredicate allowed) {
    int best = -1;
    for (int i = from; i < from + count; i++) {
      if ((best < 0 || values[i] < values[best] - 1e-12 * Math.abs(values[best]))
          && allowed.test(i)) {
        best = i;
      }
    }
    return best;
  }

  /**
   * Plans as far as the first scenario reaches, from whatever state is given later. The others may
   * end sooner, and no later than those before them: the far steps matter less, and are worked out
   * for fewer.
   */
  Function<double[], Start> fromAnyState(Scenarios scenarios) {
    Run run = new Run(scenarios, new double[0]);
    double[] table = run.backTo(1).actionValues;
    return state -> run.startAt(state, table);
  }

  /**
   * The best first action from one state, whether it is allowed there, and the plan for the later
   * steps.
   */
  record Start(int action, boolean allowed, double[] actionValues) {}

  private final class Run {
    private final Scenarios scenarios;
    private final int count;

    /** How many scenarios the frame takes at once. */
    private final int together;

    private final Frame frame;
    private final Interpolation onward;
    private final double[] loss;
    private final double[] probability;
    private final double[] allow;
    private final boolean[] barred = new boolean[pairs];

    /** Scenario by scenario: each state's value after the present step, and each pair's in it. */
    private final double[] values;

    private final double[] each;

    /** The state that stands in for those of the grid; null if none does. */
    private double @Nullable [] only;

    Run(Scenarios scenarios, double[] beyond) {
      this.scenarios = scenarios;
      count = scenarios.weights().length;
      together = cases < LEAST_CASES_ALONE ? Math.min(count, Frame.WIDEST / cases) : 1;
      int width = Math.min(Frame.WIDEST, together * cases);
      frame =
          model.frame(
              model.stepTerms(),
              Formulas.FIRST_STATE,
              model.firstSignal() + (together > 1 ? model.width : 0),
              width);
      model.fill(frame, 0, width);
      onward =
          new Interpolation(
              model.states, model.next.stream().map(frame::of).toArray(double[][]::new), width);
      loss = frame.of(model.loss);
      probability = frame.of(model.probability);
      allow = frame.of(model.allow);
      values =
          Vectors.repeat(
                  beyond.length == 0
                      ? endings.losses()
                      : Vectors.plusRepeated(endings.losses(), undiscounted(beyond)),
                  count * states)
              .clone();
      each = new double[count * pairs];
    }

    /** Each round's discount starts afresh, so none of this round's applies to what follows it. */
    private double[] undiscounted(double[] beyond) {
      return Vectors.over(beyond, Math.max(1e-9, StrictMath.pow(model.discount, model.horizon)));
    }

    /** How many scenarios reach a step. */
    private int countAt(int step) {
      int present = count;
      while (scenarios.signals().get(present - 1).length <= step * model.width) {
        present--;
      }
      return present;
    }

    /** Each pair's value in a step, over the scenarios that reach it. */
    private double[] expected(int step) {
      evaluate(step);
      int present = countAt(step);
      double share = present == count ? 1 : StatUtils.sum(scenarios.weights(), 0, present);
      double[] expected = new double[pairs];
      for (int k = 0; k < present; k++) {
        double weight = scenarios.weights()[k] / share;
        for (int pair = 0, at = k * pairs; pair < pairs; pair++) {
          expected[pair] += weight * each[at + pair];
        }
      }
      return expected;
    }

    Start startAt(double[] state, double[] table) {
      only = state;
      fill(0, Math.min(Frame.WIDEST, together * cases));
      double[] expected = expected(0);
      int best = least(expected, 0, actions, pair -> !barred[pair]);
      return new Start(
          best >= 0 ? best : least(expected, 0, actions, pair -> true), best >= 0, table);
    }

    private void fill(int first, int length) {
      model.fill(frame, first, length);
      for (int v = 0; only != null && v < only.length; v++) {
        Arrays.fill(frame.input(Formulas.FIRST_STATE + v), only[v]);
      }
    }

    /** Works from the last step back to a given one. */
    Plan backTo(int first) {
      int steps = scenarios.signals().get(0).length / model.width;
      double[] table = new double[steps * pairs];
      double[] mean = new double[states];
      IntPredicate open = pair -> !barred[pair];
      for (int step = steps - 1; step >= first; step--) {
        double[] expected = expected(step);
        int present = countAt(step);
        int before = countAt(Math.max(0, step - 1));
        System.arraycopy(expected, 0, table, step * pairs, pairs);
        for (int state = 0; state < states; state++) {
          int pair =
              endings.goals().get(state) ? -1 : least(expected, state * actions, actions, open);
          mean[state] =
              pair >= 0
                  ? expected[pair]
                  : endings.goals().get(state)
                      ? endings.losses()[state]
                      : stranded(expected, state);
          for (int k = 0; k < before; k++) {
            values[k * states + state] =
                pair < 0 || k >= present
                    ? mean[state]
                    : mean[state] + OWN_SHARE * (each[k * pairs + pair] - mean[state]);
          }
        }
      }
      return new Plan(table, mean);
    }

    /**
     * The value of a state in which no action is allowed. On a clock life goes on, so each further
     * step there counts too, and the plan leaves soonest.
     */
    private double stranded(double[] expected, int state) {
      return PENALTY
          + (model.cadence == null ? 0 : StatUtils.min(expected, state * actions, actions));
    }

    /** Works out each pair's value in each scenario. */
    void evaluate(int step) {
      frame.input(Formulas.STEP)[0] = step;
      int signals = model.width;
      int present = countAt(step);
      if (outcomes > 1) {
        Arrays.fill(each, 0);
      }
      int needed = only != null && together == 1 ? actions * outcomes : cases;
      for (int first = 0; first < needed; first += Frame.WIDEST) {
        int length = Math.min(Frame.WIDEST, needed - first);
        if (cases > Frame.WIDEST) {
          fill(first, length);
        }
        for (int k = 0; k < present; k += together) {
          int here = Math.min(together, present - k);
          for (int i = 0; i < here * signals; i++) {
            Arrays.fill(
                frame.input(model.firstSignal() + i % signals),
                i / signals * cases,
                together > 1 ? (i / signals + 1) * cases : 1,
                scenarios.signals().get(k + i / signals)[step * signals + i % signals]);
          }
          frame.run(here * length);
          for (int i = 0; k == 0 && i < length && !model.allow.isNumber(); i++) {
            barred[(first + i) / outcomes] = allow[i] == 0;
          }
          for (int j = 0; j < here; j++) {
            add(k + j, first, j * length, length);
          }
        }
      }
    }

    /** Takes a stretch of the frame, which holds some cases of one scenario. */
    private void add(int scenario, int first, int from, int length) {
      double[] after = onward.of(values, scenario * states, from, from + length, allow);
      double discount = model.discount;
      int at = scenario * pairs;
      for (int i = 0; i < length; i++) {
        double own = loss[from + i];
        // Where every action fails, the one that leads on best is still wanted.
        double value = (Math.abs(own) < 1e280 ? own : PENALTY) + discount * after[from + i];
        if (outcomes == 1) {
          each[at + first + i] = value;
        } else if (probability[from + i] > 0) {
          each[at + (first + i) / outcomes] += probability[from + i] * value;
        }
      }
    }
  }

  /** A plan's values, with NaN for the actions that are not allowed. */
  public double[] ofAllowed(double[] actionValues, double[] signals) {
    Run run = new Run(Scenarios.of(signals), new double[0]);
    double[] allowed = actionValues.clone();
    for (int step = 0; step < model.horizon && !model.allow.isNumber(); step++) {
      run.evaluate(step);
      for (int pair = 0; pair < pairs; pair++) {
        allowed[step * pairs + pair] = run.barred[pair] ? Double.NaN : allowed[step * pairs + pair];
      }
    }
    return allowed;
  }
}
