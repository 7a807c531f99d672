package dev.tack.learn.strategy;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.mdp.NotConvergedException;
import dev.tack.numeric.IntList;
import dev.tack.numeric.Parallel;
import dev.tack.numeric.Vectors;
import dev.tack.projection.Floor;
import dev.tack.projection.Point;
import dev.tack.projection.Polytope;
import dev.tack.round.Report;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Online mirror-descent learners (Zimin and Neu, 2013) side by side. Learners that differ only in a
 * cap that does not bind take the same step, so it is computed once.
 */
public final class MirrorPool {
  private final Polytope polytope;
  private final List<BaseLearner> learners;
  private final List<String> ids;
  private final boolean strict;

  /** The learners that differ only in their caps, by rising cap; the families by rising step. */
  private final int[][] families;

  private final Slot[] anchor;
  private final Slot[] anchorLog;
  private final Slot[] proposal;
  private final Slot[] failures;

  /**
   * Takes the learners with their ids.
   *
   * @param strict whether a step that does not converge is thrown; otherwise it is left out
   */
  public MirrorPool(
      Polytope polytope,
      List<BaseLearner> learners,
      List<String> ids,
      boolean strict,
      StateStore state) {
    this.polytope = polytope;
    this.learners = learners;
    this.ids = ids;
    this.strict = strict;
    anchor = ids.stream().map(id -> state.slot(id + "/anchor")).toArray(Slot[]::new);
    anchorLog = ids.stream().map(id -> state.slot(id + "/anchorLog")).toArray(Slot[]::new);
    proposal = ids.stream().map(id -> state.slot(id + "/proposal")).toArray(Slot[]::new);
    failures = ids.stream().map(id -> state.slot(id + "/failures")).toArray(Slot[]::new);
    Map<BaseLearner, IntList> byKind = new LinkedHashMap<>();
    IntStream.range(0, learners.size())
        .boxed()
        .sorted(
            Comparator.<Integer>comparingDouble(i -> learners.get(i).stepSize())
                .thenComparingDouble(i -> learners.get(i).cap()))
        .forEach(
            i -> {
              BaseLearner one = learners.get(i);
              byKind
                  .computeIfAbsent(
                      new BaseLearner(one.stepSize(), 0, one.correction(), one.hinted()),
                      kind -> new IntList())
                  .add(i);
            });
    families = byKind.values().stream().map(IntList::toArray).toArray(int[][]::new);
  }

  public int size() {
    return learners.size();
  }

  public BaseLearner get(int i) {
    return learners.get(i);
  }

  public List<Report.Member> describe() {
    return IntStream.range(0, size()).mapToObj(i -> get(i).describe(ids.get(i), true)).toList();
  }

  /** How many steps were left out, as they did not converge. */
  public long failures() {
    return (long) Arrays.stream(failures).mapToDouble(Slot::scalar).sum();
  }

  public int families() {
    return families.length;
  }

  /** Whether the learner has been started. The others are left out of everything. */
  public boolean awake(int i) {
    return anchor[i].get().length > 0;
  }

  public void start(int i, Point point) {
    anchor[i].set(point.q());
    anchorLog[i].set(point.log());
  }

  public Point anchor(int i) {
    return new Point(anchor[i].get(), anchorLog[i].get(), false);
  }

  /** Starts every learner at the entropy maximiser under its own cap. */
  public void startAtCentres(Floor floor) {
    Point centre = null;
    for (double cap :
        learners.stream().mapToDouble(BaseLearner::cap).distinct().sorted().toArray()) {
      if (centre == null || centre.capped()) {
        centre = polytope.centre(floor, cap);
      }
      for (int i = 0; i < size(); i++) {
        if (get(i).cap() == cap) {
          start(i, centre);
        }
      }
    }
  }

  /** What learner i plays in the open round. */
  public double[] proposal(int i) {
    return proposal[i].get().length > 0 ? proposal[i].get() : anchor[i].get();
  }

  public double[][] proposals() {
    return IntStream.range(0, size()).mapToObj(this::proposal).toArray(double[][]::new);
  }

  /** Each learner that takes the hint proposes step(q̂, ηm). */
  public void propose(Floor floor, double[] hint) {
    boolean informative = Vectors.maxAbs(hint) > 0;
    Point[] points =
        step(floor, one -> one.hinted() && informative, one -> Vectors.times(one.stepSize(), hint));
    for (int i = 0; i < size(); i++) {
      proposal[i].set(points[i] == null ? new double[0] : points[i].q());
    }
  }

  /** Each learner moves to step(q̂, η(ℓ + a)). */
  public void learn(Floor floor, double[] loss, double[] hint) {
    move(step(floor, one -> true, one -> one.gradient(loss, hint)));
  }

  /** Teaches a loss to some of the learners, which take no hint. */
  public void learn(Floor floor, double[] loss, Predicate<BaseLearner> moves) {
    move(step(floor, moves, one -> one.gradient(loss, loss)));
  }

  private void move(Point[] points) {
    for (int i = 0; i < size(); i++) {
      if (points[i] != null) {
        start(i, points[i]);
      }
    }
  }

  private Point[] step(
      Floor floor, Predicate<BaseLearner> moves, Function<BaseLearner, double[]> gradient) {
    Point[] points = new Point[size()];
    List<int[]> moving = new ArrayList<>();
    for (int[] family : families) {
      if (awake(family[0]) && moves.test(get(family[0]))) {
        moving.add(family);
      }
    }
    Parallel.run(
        moving.size(),
        polytope.iterationCost(),
        task -> {
          int[] family = moving.get(task);
          double[] g = gradient.apply(get(family[0]));
          for (int k = 0; k < family.length && awake(family[k]); k++) {
            int i = family[k];
            int lower = family[Math.max(0, k - 1)];
            boolean same =
                k > 0
                    && !points[lower].capped()
                    && Arrays.equals(anchorLog[lower].get(), anchorLog[i].get());
            points[i] = same ? points[lower] : step(i, g, floor);
          }
        });
    return points;
  }

  private Point step(int i, double[] gradient, Floor floor) {
    try {
      return polytope.step(anchor(i), gradient, floor, get(i).cap());
    } catch (NotConvergedException failure) {
      if (strict) {
        throw failure;
      }
      failures[i].set(failures[i].scalar() + 1);
      return anchor(i);
    }
  }
}
