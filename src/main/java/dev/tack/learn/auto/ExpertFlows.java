package dev.tack.learn.auto;

import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.Proposal;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Follows each expert's own play, and scores it. For infinite horizon each carries its own state
 * distribution, which charges it for changing its policy.
 */
final class ExpertFlows {
  private final Model model;
  private final List<Trajectory> trajectories;

  ExpertFlows(Model model, List<String> ids, StateStore state) {
    this.model = model;
    trajectories = ids.stream().map(id -> new Trajectory(model, state.scope(id))).toList();
  }

  boolean plays(int expert) {
    return trajectories.get(expert).flow().length > 0;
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

  double[][] flows() {
    return trajectories.stream().map(Trajectory::flow).toArray(double[][]::new);
  }

  void advance() {
    Trajectory.forEach(model, trajectories.size(), i -> trajectories.get(i).advance());
  }

  /** What each expert lost in a round. */
  double[] lost(double[] loss) {
    return trajectories.stream().mapToDouble(trajectory -> trajectory.lost(loss)).toArray();
  }

  /** Where each one's policy leads; null where a round is an episode. */
  DeferredMoveCosts.@Nullable Targets targets(double[] loss) {
    return model.kind() == ModelKind.INFINITE_HORIZON
        ? new DeferredMoveCosts.Targets(
            trajectories.stream()
                .mapToDouble(trajectory -> trajectory.lostInTheLongRun(loss))
                .toArray(),
            trajectories.stream().mapToDouble(Trajectory::shift).toArray())
        : null;
  }
}
