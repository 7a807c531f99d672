package dev.tack.round;

import dev.tack.mdp.Mdp;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A closed round, as the policies that a learner is compared with face it.
 *
 * @param facts its features and conditions, if it had any
 */
public record PlayedRound(long round, Costs costs, Input.@Nullable Context facts) {
  /** Whether anything was closed, or it had another start than the MDP's own. */
  public boolean hasConditions(Mdp mdp) {
    return facts != null
        && (facts.closed() != null
            || facts.point() != null
            || !Arrays.equals(facts.startOver(mdp), mdp.start()));
  }
}
