package dev.tack.evaluation;

import dev.tack.api.PublicApi;
import dev.tack.learn.engine.Engine;
import dev.tack.learner.Learner;
import dev.tack.learner.Settings;
import dev.tack.learner.Snapshots;
import dev.tack.learner.TabularPlayer;
import dev.tack.projection.Polytope;
import org.jspecify.annotations.Nullable;

/** A learner together with the account of what it has lost. A call that throws changes nothing. */
@PublicApi
public final class Run {
  private final Engine engine;
  private final Learner learner;
  private final Snapshots snapshots;

  private Run(Engine engine) {
    this.engine = engine;
    learner = Learner.over(engine);
    snapshots = new Snapshots(engine);
  }

  public static Run start(Polytope polytope, Settings settings) {
    return new Run(TabularPlayer.engine(polytope, settings).start());
  }

  /** Goes on exactly from a {@link #snapshot}, taken in this release or an earlier one. */
  public static Run resume(Polytope polytope, Settings settings, double[][] snapshot) {
    Run run = new Run(TabularPlayer.engine(polytope, settings));
    run.restore(snapshot);
    return run;
  }

  /** The learner, for its policy and for hints. Close rounds with {@link #play}. */
  public Learner learner() {
    return learner;
  }

  /** Closes the open round, and returns what its policy lost. */
  public Outcome play(double[] loss, double @Nullable [] nextHint) {
    return Outcome.of(engine.close(loss, nextHint));
  }

  /** The sums over all closed rounds. */
  public Outcome total() {
    return Outcome.of(engine.total());
  }

  /** The whole state. The arrays are shared and must not be written to. */
  public double[][] snapshot() {
    return snapshots.take();
  }

  /** Goes back to a {@link #snapshot}. */
  public void restore(double[][] snapshot) {
    snapshots.restore(snapshot, true);
  }
}
