package dev.tack.learn.control;

import static java.util.Objects.requireNonNull;

import dev.tack.formula.Formulas;
import dev.tack.formula.Term;
import dev.tack.numeric.Vectors;
import dev.tack.round.Scenarios;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Plans without a grid: it finds the row of actions that does best over all scenarios, from the
 * true state, and plays its first. The work grows with the steps, and not with the states. A row
 * cannot react to what comes, which suits orders and does not suit a battery.
 */
final class RowController implements Controller {
  private static final int SCENARIOS = 128;

  /** How many steps a plan covers once the first action has had its whole effect. */
  private static final int BEYOND_DELAY = 4;

  private final Formulas model;
  private final int steps;

  /** How many actions of a row take effect within it. The others are not searched. */
  private final int free;

  RowController(Formulas model) {
    this.model = model;
    int delay = delay(model);
    int ahead = requireNonNull(model.cadence).ahead();
    steps = ahead > 0 ? ahead : delay == 0 ? 1 : delay + BEYOND_DELAY;
    free = Math.max(1, steps - delay);
  }

  /** The most steps that an action takes to reach a state variable that the loss depends on. */
  private static int delay(Formulas model) {
    int count = model.next.size();
    int[] reached = new int[count];
    int delay = 0;
    for (int step = 1; step <= count; step++) {
      int[] before = reached.clone();
      for (int v = 0; v < count; v++) {
        Term next = model.next.get(v);
        if (before[v] == 0
            && (next.uses(model.firstAction(), model.firstDraw())
                || IntStream.range(0, count).anyMatch(w -> before[w] > 0 && uses(next, w)))) {
          reached[v] = step;
          delay = uses(model.loss, v) || uses(model.allow, v) ? step : delay;
        }
      }
    }
    return delay;
  }

  private static boolean uses(Term term, int stateVariable) {
    return term.uses(
        Formulas.FIRST_STATE + stateVariable, Formulas.FIRST_STATE + stateVariable + 1);
  }

  @Override
  public Formulas model() {
    return model;
  }

  @Override
  public int[] reaches() {
    return IntStream.generate(() -> steps).limit(SCENARIOS).toArray();
  }

  @Override
  public long cost() {
    return 30L * SCENARIOS * steps * free;
  }

  @Override
  public Function<double[], Choice> prepare(Scenarios scenarios, double[] expected) {
    return state -> {
      RowLoss loss = new RowLoss(model, scenarios, state, free);
      double[][] row =
          new RowSearch(model.actions.variables(), loss, free).best(size(scenarios, state));
      // The plan shows the last action that was searched for the steps after it.
      return new Choice(
          row[0], loss.allows(0, row[0]), (step, any) -> row[Math.min(step, free - 1)]);
    };
  }

  /** The size of the numbers that are in play, with which the search's moves begin. */
  private double size(Scenarios scenarios, double[] state) {
    double most = Vectors.maxAbs(state) / 4;
    for (double[] scenario : scenarios.signals()) {
      for (int i = 0; i < scenario.length; i++) {
        most =
            i % model.width < model.signals.size() ? Math.max(most, Math.abs(scenario[i])) : most;
      }
    }
    return most;
  }
}
