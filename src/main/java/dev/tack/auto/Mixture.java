package dev.tack.auto;

import static java.util.Objects.requireNonNull;

import dev.tack.mdp.Conditions;
import dev.tack.mdp.Dynamics;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.NotConvergedException;
import dev.tack.projection.SolverCounts;
import dev.tack.sparse.Vectors;
import dev.tack.state.Slot;
import dev.tack.state.StateStore;
import dev.tack.strategy.Foresight;
import dev.tack.strategy.Proposal;
import dev.tack.strategy.Round;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Mixes the experts' proposals into the policy that is played, and scores them. It mixes flows and
 * not policies, so the mixture loses the weighted mean of what the experts lose. For infinite
 * horizon each expert carries its own state distribution, which charges it for changing its policy.
 */
final class Mixture {

  /**
   * A state whose mixed flow is below this share of some expert's is kept up by distrusted experts
   * alone. The leading planner's action makes up the difference.
   */
  private static final double TRUSTED_SHARE = 0.01;

  /** In larger models, a round's loss is that of flows that balance to 1e-9. */
  private static final int MOST_STATES_RECOUNTED = 2000;

  private final Model model;
  private final Dynamics live;
  private final boolean continuing;
  private final Roster experts;
  private final Map<AutoExpert, Integer> places = new HashMap<>();
  private final List<Trajectory> trajectories;
  private final Trajectory own;
  private final Slot weights;
  private final Slot occupancy;
  private final Slot policy;

  Mixture(Model model, Roster experts, StateStore state) {
    this.model = model;
    this.experts = experts;
    live = model.live();
    continuing = model.kind() == ModelKind.INFINITE_HORIZON;
    experts.all().forEach(expert -> places.put(expert, places.size()));
    trajectories =
        experts.ids().stream().map(id -> new Trajectory(model, state.scope(id))).toList();
    StateStore played = state.scope("played");
    own = new Trajectory(model, played);
    weights = played.ofRound().slot("weights", experts.ids(), 0);
    occupancy = played.slot("occupancy");
    policy = played.slot("policy");
  }

  Trajectory.Origin origin(Round round, Foresight foresight) {
    return own.origin(round, foresight.mass());
  }

  /** Each expert's flow in the open round; empty for one that sleeps. */
  double[][] follow(List<@Nullable Proposal> proposals, Trajectory.Origin origin) {
    Trajectory.forEach(
        model,
        proposals.size(),
        i -> {
          Proposal proposal = proposals.get(i);
          if (proposal == null) {
            trajectories.get(i).rest();
          } else {
            trajectories.get(i).follow(proposal.occupancy(), proposal.policy(), origin);
          }
        });
    return flows();
  }

  private double[][] flows() {
    return trajectories.stream().map(Trajectory::flow).toArray(double[][]::new);
  }

  /** Plays the proposals that were last followed. Unless it steers, that is their exact mixture. */
  void play(
      double[] chosen,
      List<@Nullable Proposal> proposals,
      Round round,
      boolean steers,
      Conditions conditions,
      Trajectory.Origin origin) {
    weights.set(chosen);
    double[] before = occupancy.get();
    double[] mixed = Vectors.mix(chosen, flows(), live.pairs());
    occupancy.set(continuing ? weighted(proposals, Proposal::occupancy) : mixed);
    double[] flow = mixed.clone();
    Vectors.addScaled(
        flow, Proposal.TRACE, requireNonNull(proposals.get(Vectors.argMax(chosen))).policy().get());
    if (steers && round.since(2)) {
      if (continuing) {
        guideStrays(flow, origin.mass(), weighted(proposals, proposal -> proposal.policy().get()));
      }
      steer(
          mixed,
          flow,
          requireNonNull(proposals.get(place(leadingPlanner()))).policy().get(),
          conditions);
    } else {
      policy.set(live.policy(flow));
    }
    if (!continuing
        && round.since(2)
        && mirrorWeight() > 1e-4
        && live.states() <= MOST_STATES_RECOUNTED) {
      recount(conditions);
    }
    own.follow(occupancy.get(), policy::get, origin);
    if (continuing
        && round.since(2)
        && !conditions.closesAny()
        && (chosen[Vectors.argMax(chosen)] < 1 || Pace.sweeps(model, round))) {
      describeLongRun(before);
    }
  }

  /**
   * Where the system has more mass than the trusted experts have, the rest follows their policies.
   */
  private void guideStrays(double[] flow, double[] mass, double[] trusted) {
    for (int x = 0; x < mass.length; x++) {
      double stray = mass[x] - live.mass(flow, x);
      for (int j = live.firstPair()[x]; stray > 0 && j < live.firstPair()[x + 1]; j++) {
        flow[j] += stray * trusted[j];
      }
    }
  }

  /**
   * Reports the played policy's own long run. If it has several, the experts' mean stands for them.
   */
  private void describeLongRun(double[] likely) {
    try {
      model
          .planner()
          .longRun(
              policy.get(),
              live.state(Vectors.argMax(likely.length > 0 ? likely : occupancy.get())))
          .ifPresent(occupancy::set);
    } catch (NotConvergedException failure) {
      SolverCounts.recordFailedPlan();
    }
  }

  private double mirrorWeight() {
    return experts.all().stream().filter(MirrorLearners::has).mapToDouble(this::weightOf).sum();
  }

  /** Makes the occupancy that of the policy to the last digits, which a mirror step's is not. */
  private void recount(Conditions conditions) {
    try {
      double[] exact = conditions.occupancy(policy.get());
      occupancy.set(
          Vectors.sum(exact) <= 2 * Vectors.sum(occupancy.get()) ? exact : occupancy.get());
    } catch (NotConvergedException failure) {
      SolverCounts.recordFailedPlan();
    }
  }

  private double[] weighted(List<@Nullable Proposal> proposals, Function<Proposal, double[]> part) {
    double[] mean = new double[live.pairs()];
    for (int i = 0; i < proposals.size(); i++) {
      if (weights.get()[i] != 0) {
        Vectors.addScaled(mean, weights.get()[i], part.apply(requireNonNull(proposals.get(i))));
      }
    }
    return mean;
  }

  /** Gives a plan the states that trusted experts avoid, as a real system may still get there. */
  private void steer(double[] mixed, double[] flow, double[] plan, Conditions conditions) {
    double[] unsteered = flow.clone();
    double[] most = new double[live.states()];
    for (double[] other : flows()) {
      for (int x = 0; other.length > 0 && x < most.length; x++) {
        double mass = live.mass(other, x);
        most[x] = mass > most[x] ? mass : most[x];
      }
    }
    boolean visited = false;
    for (int x = 0; x < most.length; x++) {
      double mass = live.mass(mixed, x);
      double lack = TRUSTED_SHARE * most[x] - mass;
      for (int j = live.firstPair()[x]; lack > 0 && j < live.firstPair()[x + 1]; j++) {
        flow[j] += lack * plan[j];
        visited |= mass > 0;
      }
    }
    double[] steered = live.policy(flow);
    try {
      double[] result = visited && !continuing ? conditions.occupancy(steered) : occupancy.get();
      if (Vectors.sum(result) <= 2 * Vectors.sum(occupancy.get())) {
        occupancy.set(result);
        policy.set(steered);
        return;
      }
    } catch (NotConvergedException failure) {
      SolverCounts.recordFailedPlan();
    }
    policy.set(live.policy(unsteered));
  }

  /** Of the planners that are awake, the one with most weight. */
  PlanningExpert leadingPlanner() {
    return experts.planners().stream()
        .filter(expert -> trajectories.get(place(expert)).flow().length > 0)
        .max(Comparator.comparingDouble(this::weightOf))
        .orElseThrow();
  }

  void advance() {
    Trajectory.forEach(model, trajectories.size(), i -> trajectories.get(i).advance());
    own.advance();
  }

  /** What each expert lost in a round. */
  double[] scoreExperts(double[] loss) {
    return trajectories.stream().mapToDouble(trajectory -> trajectory.lost(loss)).toArray();
  }

  /** Where each one's policy leads; null where a round is an episode. */
  Instalments.@Nullable Targets targets(Round round, double[] loss) {
    return continuing && round.since(2)
        ? new Instalments.Targets(
            trajectories.stream()
                .mapToDouble(trajectory -> trajectory.lostInTheLongRun(loss))
                .toArray(),
            trajectories.stream().mapToDouble(Trajectory::shift).toArray())
        : null;
  }

  /** What the policy that was played lost. */
  double scoreOwn(double[] loss) {
    return own.lost(loss);
  }

  double weightOf(AutoExpert expert) {
    return weights.get()[place(expert)];
  }

  private int place(AutoExpert expert) {
    return requireNonNull(places.get(expert));
  }

  double[] weights() {
    return weights.get();
  }

  double[] occupancy() {
    return occupancy.get();
  }

  double[] policy() {
    return policy.get();
  }

  /** About how many arrays over live pairs all of {@link Auto} holds. */
  int vectors() {
    // The estimate also stands for the copies that a round makes. A huge model holds about 70, and
    // a round replaces 50.
    return continuing && !Pace.isHuge(model) ? 66 : model.kind() == ModelKind.LOOP_FREE ? 46 : 54;
  }
}
