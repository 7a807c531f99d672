package dev.tack.learn.auto;

import dev.tack.learn.strategy.Replanner;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.Parallel;
import dev.tack.round.Round;
import java.util.ArrayList;
import java.util.List;

/** Says when planners plan and how hard, and makes the plans that are due side by side. */
final class PlanSchedule {

  /**
   * A planner with less weight than this does not solve its plan, but improves it a little. This
   * and the counts below trade time for loss, and were set by trial on the benchmarks.
   */
  private static final double TRUSTED = 0.01;

  private static final int IMPROVEMENTS_ON_TRIAL = 2;

  /** A long mean moves slowly, so its plan is renewed only so many times within its span. */
  private static final double PLANS_PER_SPAN = 16;

  private static final double LONGEST_PAUSE = 16;

  /** In a large model with cycles. */
  private static final long PAUSE_WITHOUT_WEIGHT = 6;

  private static final double WEIGHT_WITHOUT_PAUSE = 0.6;

  private static final int IMPROVEMENTS_IN_TURN = 4;

  /** A round's sweeps of value iteration, so plans travel this much faster than the system does. */
  private static final int SWEEPS = 4;

  private final Model model;
  private final double costOfPlan;
  private final List<Runnable> due = new ArrayList<>();

  PlanSchedule(Model model) {
    this.model = model;
    costOfPlan =
        (model.kind() == ModelKind.LOOP_FREE ? 0.5 : 10.0) * model.live().entryState().length;
  }

  /** Asks for the best plan for a forecast. */
  void solve(Replanner planner, double[] forecast) {
    due.add(0, () -> planner.tryPlan(forecast, Integer.MAX_VALUE));
  }

  /**
   * Asks for a new plan on a mean, if its turn has come.
   *
   * @param turn sets planners off against each other, so that their plans spread over the rounds
   */
  void renew(Replanner planner, double[] mean, double span, int turn, Round round, double weight) {
    double age = Math.min(LONGEST_PAUSE * PLANS_PER_SPAN, Math.min(span, (double) round.place()));
    long pause = (long) Math.ceil(age / PLANS_PER_SPAN);
    int improvements = weight >= TRUSTED ? Integer.MAX_VALUE : IMPROVEMENTS_ON_TRIAL;
    if (model.kind() != ModelKind.LOOP_FREE && WorkSchedule.block(model) > 1 && round.place() > 1) {
      // A plan follows its mean a little at a time, the more often the more it is played.
      int slower = WorkSchedule.isHuge(model) ? 2 : 1;
      pause =
          Math.max(
              pause,
              Math.min(
                  slower * PAUSE_WITHOUT_WEIGHT, (long) (slower * WEIGHT_WITHOUT_PAUSE / weight)));
      improvements = IMPROVEMENTS_IN_TURN / slower;
    }
    if ((round.place() + turn) % pause == 0) {
      int most = improvements;
      due.add(0, () -> planner.tryPlan(mean, most));
    }
  }

  /** Asks for some sweeps toward the best plan for a forecast, over so many steps ahead. */
  void follow(Replanner planner, double[] forecast, double lookahead) {
    due.add(0, () -> planner.sweep(forecast, SWEEPS, lookahead));
  }

  /** Asks for long work of another kind, which starts before the plans. */
  void alongside(Runnable work) {
    due.add(work);
  }

  /** Drops what a step asked for before it failed and was taken back. */
  void forget() {
    due.clear();
  }

  void makeDue() {
    List<Runnable> plans = List.copyOf(due);
    due.clear();
    Parallel.run(plans.size(), costOfPlan, task -> plans.get(task).run());
  }
}
