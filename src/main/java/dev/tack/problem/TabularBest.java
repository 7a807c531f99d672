package dev.tack.problem;

import dev.tack.learn.strategy.Loss;
import dev.tack.learn.strategy.Proposal;
import dev.tack.mdp.Model;
import dev.tack.mdp.Plan;
import dev.tack.numeric.Vectors;
import dev.tack.round.Conditions;
import dev.tack.round.PlayedRound;
import java.util.Arrays;
import java.util.function.DoubleSupplier;

/**
 * A fixed policy's loss is linear in the sum of the losses, but for the detours that a round's
 * conditions force.
 */
final class TabularBest implements RunningBest {
  private final Model model;
  private Plan best;
  private double[] sum;
  private double detours;
  private boolean conditional;

  TabularBest(Model model) {
    this.model = model;
    best = model.planner().fast();
    sum = new double[model.mdp().pairs()];
  }

  @Override
  public void add(PlayedRound round) {
    Loss loss = Loss.of(model, round.costs());
    sum = Vectors.plusRepeated(sum, loss.declared());
    if (round.hasConditions(model.mdp())) {
      conditional = true;
      Proposal played =
          new Proposal(best.occupancy(), () -> model.live().deterministic(best.choice()))
              .under(new Conditions(model, round.facts()), model);
      detours +=
          Vectors.dot(played.occupancy(), loss.live()) - Vectors.dot(best.occupancy(), loss.live());
    }
  }

  @Override
  public DoubleSupplier mark() {
    double[] summed = sum;
    double extra = detours;
    return () -> Vectors.dot(best.occupancy(), model.toLive(summed)) + extra;
  }

  @Override
  public boolean replan() {
    Plan before = best;
    best = model.planner().plan(model.toLive(sum), model.planner().fast());
    boolean stale = conditional && !Arrays.equals(best.choice(), before.choice());
    if (stale) {
      sum = new double[model.mdp().pairs()];
      detours = 0;
    }
    return stale;
  }
}
