package dev.tack.learn.auto;

import static java.util.Objects.requireNonNull;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.Proposal;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.NotConvergedException;
import dev.tack.numeric.Vectors;
import dev.tack.numeric.chain.Dynamics;
import dev.tack.projection.SolverCounts;
import dev.tack.round.Conditions;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Mixes the experts' proposals into the policy that is played. It mixes flows and not policies, so
 * the mixture loses the weighted mean of what the experts lose.
 */
final class Mixture {

  /** In larger models, a round's loss is that of flows that balance to 1e-9. */
  private static final int MOST_STATES_RECOUNTED = 2000;

  private final Model model;
  private final Dynamics live;
  private final boolean continuing;
  private final ExpertList experts;
  private final Map<AutoExpert, Integer> places = new HashMap<>();
  private final ExpertFlows expertFlows;
  private final Trajectory own;
  private final Slot weights;
  private final Slot occupancy;
  private final Slot policy;

  Mixture(Model model, ExpertList experts, ExpertFlows expertFlows, StateStore state) {
    this.model = model;
    this.experts = experts;
    live = model.live();
    continuing = model.kind() == ModelKind.INFINITE_HORIZON;
    experts.all().forEach(expert -> places.put(expert, places.size()));
    this.expertFlows = expertFlows;
    StateStore played = state.scope("played");
    own = new Trajectory(model, played);
    weights = played.ofRound().slot("weights", experts.ids(), 0);
    occupancy = played.slot("occupancy");
    policy = played.slot("policy");
  }

  Trajectory.Origin origin(double[] mass) {
    return own.origin(mass);
  }

  /** Plays the proposals that were last followed. Unless it steers, that is their exact mixture. */
  void play(
      double[] chosen,
      List<@Nullable Proposal> proposals,
      boolean steers,
      Conditions conditions,
      Trajectory.Origin origin) {
    weights.set(chosen);
    double[] before = occupancy.get();
    double[] mixed = Vectors.mix(chosen, expertFlows.flows(), live.pairs());
    occupancy.set(continuing ? weighted(proposals, Proposal::occupancy) : mixed);
    double[] flow = mixed.clone();
    Vectors.addScaled(
        flow, Proposal.TRACE, requireNonNull(proposals.get(Vectors.argMax(chosen))).policy().get());
    if (steers && continuing) {
      Steering.guideStrays(
          live, flow, origin.mass(), weighted(proposals, proposal -> proposal.policy().get()));
    }
    double[] steered = flow.clone();
    boolean strays =
        steers
            && Steering.addPlan(
                live,
                steered,
                mixed,
                expertFlows.flows(),
                requireNonNull(proposals.get(place(leadingPlanner()))).policy().get());
    policy.set(live.policy(steered));
    if (strays && !continuing && !recount(conditions)) {
      policy.set(live.policy(flow));
    }
    // A mirror step's flows balance to 1e-9 only, and a round's loss should be its policy's to the
    // last digits.
    if (!continuing && mirrorWeight() > 1e-4 && live.states() <= MOST_STATES_RECOUNTED) {
      recount(conditions);
    }
    own.follow(occupancy.get(), policy::get, origin);
    if (continuing
        && !conditions.closesAny()
        && (chosen[Vectors.argMax(chosen)] < 1 || WorkSchedule.sweeps(model))) {
      describeLongRun(before);
    }
  }

  void advance() {
    own.advance();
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

  /**
   * Makes the occupancy that of the policy, unless that fails or doubles the episode. Says whether
   * it did.
   */
  private boolean recount(Conditions conditions) {
    try {
      double[] exact = conditions.occupancy(policy.get());
      if (Vectors.sum(exact) <= 2 * Vectors.sum(occupancy.get())) {
        occupancy.set(exact);
        return true;
      }
    } catch (NotConvergedException failure) {
      SolverCounts.recordFailedPlan();
    }
    return false;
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

  /** Of the planners that are awake, the one with most weight. */
  PlanningExpert leadingPlanner() {
    return experts.planners().stream()
        .filter(expert -> expertFlows.plays(place(expert)))
        .max(Comparator.comparingDouble(this::weightOf))
        .orElseThrow();
  }

  /** What the policy that was played lost. */
  double lost(double[] loss) {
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
}
