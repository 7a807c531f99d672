package dev.tack.strategy;

import dev.tack.mdp.Model;

/**
 * A loss, or a forecast of one, in the user's units.
 *
 * @param declared over declared pairs
 * @param live the same over live pairs
 */
public record Loss(double[] declared, double[] live) {
  public static Loss of(Model model, double[] declared) {
    return new Loss(declared, model.toLive(declared));
  }
}
