package dev.tack.round;

import dev.tack.mdp.Mdp;
import dev.tack.numeric.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Acts out policies on an MDP with real dice, as a client's simulator would. */
public final class Walker {
  private final Mdp mdp;
  private final boolean continuing;
  private final SplittableRandom random;
  private int state = Mdp.END;

  public Walker(Mdp mdp, SplittableRandom random) {
    this.mdp = mdp;
    continuing = !mdp.episodic();
    this.random = random;
  }

  /** What one episode, or for infinite horizon one step, shows of a declared loss. */
  public Costs.Observed observe(double[] policy, double[] loss) {
    return new Costs.Observed(
        moves(policy, loss).sightings().stream()
            .map(one -> new Costs.Sighting(one.step(), one.pair(), one.loss()))
            .toList());
  }

  /** What one episode, or one step, shows of a declared loss, with where each step led. */
  public Costs.Observed moves(double[] policy, double[] loss) {
    if (state == Mdp.END || !continuing) {
      state = Vectors.pick(mdp.start(), 0, mdp.start().length, random.nextDouble());
    }
    Episode way =
        Episode.drawn(
            mdp,
            policy,
            state,
            0,
            Integer.MAX_VALUE,
            random::nextDouble,
            steps -> continuing || steps == mdp.horizon());
    state = way.last();
    List<Costs.Sighting> seen = new ArrayList<>();
    for (int pair : way.pairs()) {
      int step = mdp.horizon() > 0 ? seen.size() : 0;
      int next =
          seen.size() + 1 < way.pairs().length ? mdp.state(way.pairs()[seen.size() + 1]) : state;
      seen.add(
          new Costs.Sighting(step, pair, loss[(step * mdp.pairs() + pair) % loss.length], next));
    }
    return new Costs.Observed(seen);
  }
}
