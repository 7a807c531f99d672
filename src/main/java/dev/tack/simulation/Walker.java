package dev.tack.simulation;

import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.sparse.Vectors;
import java.util.SplittableRandom;

/** Acts out policies on an MDP with real dice, as a client's simulator would. */
public final class Walker {
  private final Mdp mdp;
  private final boolean continuing;
  private final SplittableRandom random;
  private int state = Mdp.END;

  public Walker(Model model, SplittableRandom random) {
    mdp = model.mdp();
    continuing = model.kind() == ModelKind.INFINITE_HORIZON;
    this.random = random;
  }

  /**
   * The loss of one episode, or for infinite horizon of one step. The MDP has no horizon or
   * discount.
   */
  public double round(double[] policy, double[] loss) {
    double lost = 0;
    if (state == Mdp.END || !continuing) {
      state = Vectors.pick(mdp.start(), 0, mdp.start().length, random.nextDouble());
    }
    do {
      int pair =
          Vectors.pick(
              policy, mdp.firstPair()[state], mdp.firstPair()[state + 1], random.nextDouble());
      lost += loss[pair];
      state =
          mdp.next()[
              Vectors.pick(
                  mdp.probability(),
                  mdp.firstOutcome()[pair],
                  mdp.firstOutcome()[pair + 1],
                  random.nextDouble())];
    } while (!continuing && state != Mdp.END && mdp.acts(state));
    return lost;
  }
}
