package dev.tack.evaluation;

import dev.tack.learner.Learner;
import dev.tack.learner.Settings;
import dev.tack.mdp.Model;
import dev.tack.projection.Polytope;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A learner together with the account of what it has lost. A call that throws changes nothing. */
public final class Run {
  private static final int LEDGER_ARRAYS = 3;

  private final Model model;
  private final Learner learner;
  private Ledger ledger;

  private Run(Model model, Learner learner, Ledger ledger) {
    this.model = model;
    this.learner = learner;
    this.ledger = ledger;
  }

  public static Run start(Polytope polytope, Settings settings) {
    return new Run(
        polytope.model(), Learner.start(polytope, settings), Ledger.open(polytope.model()));
  }

  /** Goes on exactly from a {@link #snapshot}. */
  public static Run resume(Polytope polytope, Settings settings, double[][] snapshot) {
    return new Run(
        polytope.model(),
        Learner.resume(polytope, settings, learnerPart(snapshot)),
        ledgerPart(snapshot));
  }

  /** The learner, for its policy and for hints. Close rounds with {@link #play}. */
  public Learner learner() {
    return learner;
  }

  /** Closes the open round, and returns what its policy lost. */
  public Outcome play(double[] loss, double @Nullable [] nextHint) {
    learner.checkLoss(loss);
    Ledger next = ledger.after(model, learner.occupancy(), learner::policy, loss);
    learner.observe(loss, nextHint);
    ledger = next;
    return next.last();
  }

  /** The sums over all closed rounds. */
  public Outcome total() {
    return ledger.total();
  }

  /** The whole state. The arrays are shared and must not be written to. */
  public double[][] snapshot() {
    double[][] own = learner.snapshot();
    double[][] state = new double[LEDGER_ARRAYS + own.length][];
    Outcome total = ledger.total();
    state[0] = ledger.mass();
    state[1] = ledger.occupancy();
    state[2] = new double[] {total.expectedLoss(), total.stationaryLoss(), total.moved()};
    System.arraycopy(own, 0, state, LEDGER_ARRAYS, own.length);
    return state;
  }

  /** Goes back to a {@link #snapshot}. */
  public void restore(double[][] snapshot) {
    learner.restore(learnerPart(snapshot));
    ledger = ledgerPart(snapshot);
  }

  private static double[][] learnerPart(double[][] snapshot) {
    return Arrays.copyOfRange(snapshot, LEDGER_ARRAYS, snapshot.length);
  }

  private static Ledger ledgerPart(double[][] snapshot) {
    return new Ledger(
        snapshot[0],
        snapshot[1],
        Outcome.ZERO,
        new Outcome(snapshot[2][0], snapshot[2][1], snapshot[2][2]));
  }
}
