package dev.tack.evaluation;

import dev.tack.engine.Costs;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.sparse.Vectors;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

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

  /** The loss of one episode, or for infinite horizon of one step. */
  public double round(double[] policy, double[] loss) {
    return Vectors.sum(observe(policy, loss).seen(mdp).values());
  }

  /** What one episode or step shows of a declared loss. */
  public Costs observe(double[] policy, double[] loss) {
    DoubleStream.Builder seen = DoubleStream.builder();
    if (state == Mdp.END || !continuing) {
      state = Vectors.pick(mdp.start(), 0, mdp.start().length, random.nextDouble());
    }
    for (int step = 0; state != Mdp.END && mdp.acts(state); step++) {
      int offset = mdp.horizon() > 0 ? step * mdp.pairs() : 0;
      int cell =
          Vectors.pick(
              policy,
              offset + mdp.firstPair()[state],
              offset + mdp.firstPair()[state + 1],
              random.nextDouble());
      seen.add(cell).add(loss[cell % loss.length]);
      int pair = cell - offset;
      state =
          mdp.next()[
              Vectors.pick(
                  mdp.probability(),
                  mdp.firstOutcome()[pair],
                  mdp.firstOutcome()[pair + 1],
                  random.nextDouble())];
      if (continuing
          || step + 1 == mdp.horizon()
          || (mdp.discount() < 1 && random.nextDouble() >= mdp.discount())) {
        break;
      }
    }
    return new Costs(Costs.Form.OBSERVED, seen.build().toArray());
  }
}
