package dev.tack.round;

import dev.tack.mdp.Mdp;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One way through a round, by names: the action of each step, and the states, of which there may be
 * one more.
 */
public record Trace(List<String> states, List<String> actions) {
  /** How far an episode without a horizon is followed, if no way ends it. */
  private static final int MOST_STEPS = 100;

  /** The likeliest way of a declared policy. */
  public static Trace likeliest(Mdp mdp, double[] policy, double[] start) {
    Episode way = Episode.likeliest(mdp, policy, start, 0, Math.max(MOST_STEPS, mdp.horizon()));
    return new Trace(
        IntStream.concat(
                Arrays.stream(way.pairs()).map(mdp::state),
                IntStream.of(way.last()).filter(last -> last != Mdp.END))
            .mapToObj(mdp.states()::get)
            .toList(),
        Arrays.stream(way.pairs()).mapToObj(mdp::action).toList());
  }
}
