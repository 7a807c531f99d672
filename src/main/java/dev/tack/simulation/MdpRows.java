package dev.tack.simulation;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tack.mdp.Mdp;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A world's MDP as the API takes it. It starts in its first state. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record MdpRows(List<Row> transitions, List<String> goals, @Nullable Integer horizon) {
  /** One transition, or a pair of which nothing is known. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Row(String state, String action, @Nullable String next, double probability) {}

  public static MdpRows of(Mdp mdp) {
    List<Row> rows = new ArrayList<>();
    for (int j = 0; j < mdp.pairs(); j++) {
      String state = mdp.states().get(mdp.state(j));
      if (!mdp.hasOutcomes(j)) {
        rows.add(new Row(state, mdp.action(j), null, 1));
      }
      for (int e = mdp.firstOutcome()[j]; e < mdp.firstOutcome()[j + 1]; e++) {
        rows.add(
            new Row(state, mdp.action(j), mdp.states().get(mdp.next()[e]), mdp.probability()[e]));
      }
    }
    return new MdpRows(
        rows,
        mdp.goals().stream().mapToObj(mdp.states()::get).toList(),
        mdp.horizon() > 0 ? mdp.horizon() : null);
  }
}
