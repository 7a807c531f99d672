package dev.tack.simulation;

import dev.tack.mdp.Mdp;
import java.util.ArrayList;
import java.util.List;

/** A world's MDP as the API takes it. It starts in its first state. */
public record MdpRows(List<Row> transitions, List<String> goals) {
  /** One transition. */
  public record Row(String state, String action, String next, double probability) {}

  public static MdpRows of(Mdp mdp) {
    List<Row> rows = new ArrayList<>();
    for (int j = 0; j < mdp.pairs(); j++) {
      for (int e = mdp.firstOutcome()[j]; e < mdp.firstOutcome()[j + 1]; e++) {
        rows.add(
            new Row(
                mdp.states().get(mdp.state(j)),
                mdp.action(j),
                mdp.states().get(mdp.next()[e]),
                mdp.probability()[e]));
      }
    }
    return new MdpRows(rows, mdp.goals().stream().mapToObj(mdp.states()::get).toList());
  }
}
