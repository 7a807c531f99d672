package dev.tack.learner;

import dev.tack.api.Internal;
import dev.tack.api.PublicApi;
import dev.tack.learn.engine.Engine;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Model;
import dev.tack.projection.Polytope;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import dev.tack.round.Report;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An online learner on one MDP: it offers a policy, is told the round's loss, and offers the next.
 * Vectors are declared ones (see {@link Model}), in the user's units.
 *
 * <p>A call that throws changes nothing. The same calls give the same bits on any machine and with
 * any number of threads. An instance serves one thread at a time.
 */
@PublicApi
public final class Learner {
  /** Larger losses are refused, because sums of them over episodes and rounds could overflow. */
  public static final double LARGEST_LOSS = Costs.LARGEST;

  private final Engine engine;
  private final Snapshots snapshots;

  private Learner(Engine engine) {
    this.engine = engine;
    snapshots = new Snapshots(engine);
  }

  /** A learner at round 1. Learners on one MDP may share the polytope, and so its analysis. */
  public static Learner start(Polytope polytope, Settings settings) {
    return new Learner(TabularPlayer.engine(polytope, settings).start());
  }

  /**
   * A learner that goes on exactly from a {@link #snapshot} of one with the same MDP and settings,
   * taken in this release or an earlier one.
   */
  public static Learner resume(Polytope polytope, Settings settings, double[][] snapshot) {
    Learner learner = new Learner(TabularPlayer.engine(polytope, settings));
    learner.restore(snapshot);
    return learner;
  }

  /** A learner over an engine, which the caller may drive as well. */
  @Internal
  public static Learner over(Engine engine) {
    return new Learner(engine);
  }

  /** An estimate of a learner's own memory, found without taking it. */
  public static long bytes(Polytope polytope, Settings settings) {
    return TabularPlayer.engine(polytope, settings).bytes();
  }

  /** The open round, from 1. */
  public long round() {
    return engine.round();
  }

  /** The open round's policy. */
  public double[] policy() {
    return engine.policy().clone();
  }

  /** The open round's occupancy measure, over live pairs. It must not be written to. */
  public double[] occupancy() {
    return TabularPlayer.occupancy(engine);
  }

  /** Closes the open round with its loss. The hint, if any, forecasts the next round's. */
  public void observe(double[] loss, double @Nullable [] nextHint) {
    engine.close(loss, nextHint);
  }

  /** Decides the open round anew, with a forecast of its loss. */
  public void hint(double[] hint) {
    engine.take(hinting(hint));
  }

  private List<Input> hinting(double[] hint) {
    return List.of(Input.Context.of(round(), new Costs.Losses(hint.clone()), null));
  }

  /** Throws {@link InvalidInputException} if {@link #observe} would refuse this loss. */
  public void checkLoss(double[] loss) {
    engine.check(List.of(new Input.Feedback(round(), new Costs.Losses(loss), null)));
  }

  /** Returns the hint, or throws {@link InvalidInputException} if it would be refused. */
  public double[] checkHint(double[] hint) {
    engine.check(hinting(hint));
    return hint;
  }

  /** The members of the ensemble and their weights. */
  public List<Expert> experts() {
    List<Report.Member> all = engine.report().experts().get();
    return IntStream.range(0, all.size())
        .filter(i -> all.get(i).joined())
        .mapToObj(
            i ->
                new Expert(
                    all.get(i).name(), weights()[i], all.get(i).stepSize(), all.get(i).cap()))
        .toList();
  }

  /**
   * The names of all experts, also those that join later, in an order that never changes within a
   * release.
   */
  public List<String> expertNames() {
    return engine.report().expertNames();
  }

  /** The weights in the order of {@link #expertNames}. They must not be written to. */
  public double[] weights() {
    return engine.view().weights();
  }

  /** The parameters that were worked out from the MDP and the settings. */
  public Map<String, Double> parameters() {
    return engine.report().parameters();
  }

  /** Reasons why the algorithm's guarantee does not hold. */
  public List<String> warnings() {
    return engine.report().warnings();
  }

  /** The whole state, at almost no cost. The arrays are shared and must not be written to. */
  public double[][] snapshot() {
    return snapshots.take();
  }

  /** Goes back, or forward, to a {@link #snapshot}. */
  public void restore(double[][] snapshot) {
    snapshots.restore(snapshot, false);
  }
}
