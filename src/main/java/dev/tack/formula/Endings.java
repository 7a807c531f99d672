package dev.tack.formula;

import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;

/**
 * Where a model's episodes end, and at what loss.
 *
 * @param goals over the grid's states
 * @param losses for each of them; 0 where no episode ends
 */
public record Endings(BitSet goals, double[] losses) {
  public static Endings of(Formulas model) {
    Endings endings = new Endings(new BitSet(), new double[model.states.size()]);
    Frame frame =
        model.frame(
            List.of(model.goal, model.endLoss),
            Formulas.FIRST_STATE,
            model.firstAction(),
            Frame.WIDEST);
    for (int first = 0; first < endings.losses.length; first += Frame.WIDEST) {
      int count = Math.min(Frame.WIDEST, endings.losses.length - first);
      for (int v = 0; v < model.next.size(); v++) {
        for (int i = 0; i < count; i++) {
          frame.input(Formulas.FIRST_STATE + v)[i] = model.states.value(first + i, v);
        }
      }
      frame.run(count);
      for (int i = 0; i < count; i++) {
        int state = first + i;
        Supplier<String> where = () -> " in state " + model.states.name(model.states.point(state));
        endings.goals.set(state, frame.finite(model.goal, i, where) != 0);
        endings.losses[state] =
            model.horizon > 0 || endings.goals.get(state)
                ? frame.finite(model.endLoss, i, where) + 0.0
                : 0;
      }
    }
    if (endings.goals.isEmpty() && model.source.find("goal").isPresent()) {
      throw model.source.get("goal").fault("no state of the grid meets it.");
    }
    return endings;
  }
}
