package dev.tack.learner;

import dev.tack.mdp.Dynamics;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.projection.Polytope;
import dev.tack.sparse.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The default learner. Its experts are the {@link SafetyNet}'s mirror-descent learners, planners
 * with memories of all lengths, and the {@link HintExperts}. A {@link Tracker} weighs them.
 *
 * <p>For infinite horizon each expert carries its own state distribution, and is scored and mixed
 * by its flow μ(x)π(a|x), which charges it the true cost of changing its policy.
 */
final class Auto implements Strategy {
  private static final double[] SPANS = {1, 4, 16, 64, 256, Double.POSITIVE_INFINITY};

  /**
   * An SSP plan longer than this many typical episodes is handicapped by the excess's usual loss.
   */
  private static final double LONG_EPISODE = 8;

  /** An SSP plan is mixed with the fast policy down to this many, times the root of the round. */
  private static final double LONGEST_EPISODE = 1024;

  /** The weight of a plan's action in a state that no expert visits. */
  private static final double TRACE = 1e-250;

  /**
   * A planner with less weight than this is not solved to the end each round, but improved a
   * little.
   */
  private static final double TRUSTED = 0.01;

  private static final int IMPROVEMENTS_ON_TRIAL = 2;

  /** A long mean moves slowly, so its plan is renewed only so many times within its span. */
  private static final double PLANS_PER_SPAN = 16;

  private static final double LONGEST_PAUSE = 16;

  private static final double TIE_BREAK = 1e-9;

  private final Model model;
  private final Dynamics live;
  private final boolean continuing;
  private final LossScale scale;
  private final SafetyNet net;
  private final Pool pool;
  private final List<FadingMean> means;
  private final HintExperts hints;
  private final List<Replanner> planners = new ArrayList<>();
  private final Tracker tracker;
  private final Course[] courses;
  private final Course own;
  private final Memory.Slot weights;
  private final Memory.Slot occupancy;
  private final Memory.Slot policy;

  Auto(Polytope polytope, Memory memory) {
    model = polytope.model();
    live = model.live();
    continuing = model.kind() == ModelKind.INFINITE_HORIZON;
    scale = new LossScale(model, memory);
    net = new SafetyNet(polytope, memory);
    pool = net.pool();
    means = Arrays.stream(SPANS).mapToObj(span -> new FadingMean(span, memory)).toList();
    means.forEach(mean -> planners.add(new Replanner(model, memory)));
    hints = new HintExperts(model, memory);
    planners.addAll(hints.planners());
    tracker = new Tracker(model, memory);
    courses =
        Stream.generate(() -> new Course(model, memory))
            .limit(pool.size() + planners.size())
            .toArray(Course[]::new);
    own = new Course(model, memory);
    weights = memory.slot();
    occupancy = memory.slot();
    policy = memory.slot();
  }

  @Override
  public void start() {
    net.start();
    double[] first = Replanner.firstOccupancy(model);
    planners.forEach(planner -> planner.start(first));
    tracker.start(courses.length);
  }

  @Override
  public void propose(long round, double @Nullable [] hint) {
    List<double[]> forecasts =
        hints.forecasts(hint == null ? null : scale.shrunk(scale.centred(hint)));
    inParallel(
        IntStream.range(0, forecasts.size())
            .<Runnable>mapToObj(
                k -> () -> hints.planners().get(k).tryPlan(forecasts.get(k), Integer.MAX_VALUE))
            .toList());
    double[][] flows = new double[courses.length][];
    double[][] occupancies = new double[courses.length][];
    double[] handicap = Vectors.filled(courses.length, Double.POSITIVE_INFINITY);
    for (int i = 0; i < courses.length; i++) {
      if (!awake(i)) {
        courses[i].rest();
        continue;
      }
      int expert = i;
      occupancies[i] =
          i < pool.size() ? pool.proposal(i) : shortened(planner(i).occupancy(), round);
      courses[i].follow(occupancies[i], () -> policyOf(expert), own);
      flows[i] = courses[i].flow();
      handicap[i] =
          TIE_BREAK * rank(i) + (model.kind() == ModelKind.SSP ? excessLoss(flows[i]) : 0);
    }
    double[] tracked = tracker.propose(handicap, flows);
    double[] chosen = net.inCharge() ? Arrays.copyOf(net.weights(), courses.length) : tracked;
    weights.set(chosen);
    double[] mixed = Vectors.mix(chosen, flows, live.pairs());
    occupancy.set(continuing ? Vectors.mix(chosen, occupancies, live.pairs()) : mixed.clone());
    Vectors.addScaled(mixed, TRACE, policyOf(Vectors.argMax(chosen)));
    policy.set(live.policy(mixed));
    own.follow(occupancy.get(), policy::get, own);
  }

  /**
   * Where the past cannot tell experts apart: a hint first, then the shortest memory, then mirror
   * descent.
   */
  private int rank(int expert) {
    int k = expert - pool.size();
    return k < 0 ? 1 + means.size() : k < means.size() ? 1 + k : 0;
  }

  private Replanner planner(int expert) {
    return planners.get(expert - pool.size());
  }

  private double[] policyOf(int expert) {
    return expert < pool.size() ? live.policy(pool.proposal(expert)) : planner(expert).policy();
  }

  @Override
  public void learn(long round, double[] given) {
    double[] centred = scale.centred(given);
    double factor = scale.adapt(centred);
    double[] shrunk = scale.shrunk(centred);
    double[] limited = scale.limited(centred);
    double[] losses = new double[courses.length];
    Arrays.setAll(losses, i -> courses[i].close(shrunk));
    if (factor != 1) {
      tracker.rescale(factor);
      means.forEach(mean -> mean.rescale(factor));
      hints.rescale(factor);
      net.newPhase(round);
    }
    // Without a hint, all experts play round 1 blind, and whoever wins it was merely lucky.
    tracker.update(shrunk, losses, round > 1 || hints.awake());
    net.learn(round, limited, Arrays.copyOf(losses, pool.size()), own.close(shrunk));
    hints.learn(limited);
    for (int k = 0; k < means.size(); k++) {
      means.get(k).add((double) round, SPANS[k] == 1 ? shrunk : limited);
    }
    List<Runnable> due = new ArrayList<>();
    for (int k = 0; k < means.size(); k++) {
      Replanner planner = planners.get(k);
      double[] mean = means.get(k).get();
      int improvements =
          weights.get()[pool.size() + k] >= TRUSTED ? Integer.MAX_VALUE : IMPROVEMENTS_ON_TRIAL;
      double span = Math.min(LONGEST_PAUSE * PLANS_PER_SPAN, Math.min(SPANS[k], (double) round));
      if ((round + k) % (long) Math.ceil(span / PLANS_PER_SPAN) == 0) {
        due.add(0, () -> planner.tryPlan(mean, improvements));
      }
    }
    inParallel(due);
  }

  private void inParallel(List<Runnable> plans) {
    double cost = (model.kind() == ModelKind.LOOP_FREE ? 0.5 : 10.0) * live.entryState().length;
    Parallel.run(plans.size(), cost, task -> plans.get(task).run());
  }

  private boolean awake(int expert) {
    return expert < pool.size()
        ? pool.awake(expert)
        : expert < pool.size() + means.size() || hints.awake();
  }

  private double[] shortened(double[] plan, long round) {
    double longest = LONGEST_EPISODE * net.length() * Math.sqrt((double) round);
    double steps = model.kind() == ModelKind.SSP ? Vectors.sum(plan) : 0;
    if (steps <= longest) {
      return plan;
    }
    double[] mixed = Vectors.times(longest / steps, plan);
    Vectors.addScaled(mixed, 1 - longest / steps, model.planner().fast().occupancy());
    return mixed;
  }

  private double excessLoss(double[] plan) {
    double excess = 1 - LONG_EPISODE * net.length() / Vectors.sum(plan);
    double[] usual = means.get(means.size() - 1).get();
    return excess > 0 && usual.length > 0 ? Math.max(0, excess * Vectors.dot(plan, usual)) : 0;
  }

  @Override
  public double[] occupancy() {
    return occupancy.get();
  }

  @Override
  public double[] policy() {
    return policy.get();
  }

  @Override
  public double[] weights() {
    return weights.get();
  }

  @Override
  public Expert expert(int index) {
    int k = index - pool.size();
    if (k < 0) {
      return pool.get(index).describe(weights()[index]);
    }
    return new Expert(
        k < means.size() ? means.get(k).plannerName() : HintExperts.NAMES.get(k - means.size()),
        weights()[index],
        null,
        null);
  }

  @Override
  public boolean joined(int index) {
    return awake(index) || (index >= pool.size() && hints.used());
  }

  @Override
  public Map<String, Double> parameters() {
    return new TreeMap<>(
        Map.of("lossUnit", scale.unit(), "guardInCharge", net.inCharge() ? 1.0 : 0.0));
  }

  @Override
  public int vectors() {
    return continuing ? 56 : model.kind() == ModelKind.SSP ? 48 : 40;
  }
}
