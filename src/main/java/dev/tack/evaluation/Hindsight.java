package dev.tack.evaluation;

import dev.tack.api.PublicApi;
import dev.tack.engine.Ledger;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.Plan;
import dev.tack.sparse.Vectors;
import dev.tack.state.StateStore;
import dev.tack.strategy.Loss;
import java.util.Iterator;
import java.util.List;

/**
 * Scores comparators on a run's losses. It streams them, so its memory does not grow with their
 * number. For infinite horizon a best policy is chosen by its stationary loss, and then also scored
 * by its true loss.
 */
@PublicApi
public final class Hindsight {
  /** A client's declared policy, played from a round until the next piece begins. */
  public record Piece(long from, double[] policy) {}

  private final Model model;
  private final Iterable<double[]> losses;
  private final long rounds;

  /** The losses are declared ones, and may be iterated several times, also side by side. */
  public Hindsight(Model model, Iterable<double[]> losses, long rounds) {
    this.model = model;
    this.losses = losses;
    this.rounds = rounds;
  }

  /** The best policy for each window of so many rounds; with all the rounds, the best fixed one. */
  public Benchmark bestPerWindow(long window) {
    Iterator<double[]> ahead = losses.iterator();
    Iterator<double[]> behind = losses.iterator();
    Score score = new Score();
    Plan plan = model.planner().fast();
    for (long done = 0; done < rounds; ) {
      long count = Math.min(window, rounds - done);
      double[] sum = ahead.next().clone();
      for (long k = 1; k < count; k++) {
        Vectors.addScaled(sum, 1, ahead.next());
      }
      plan = model.planner().plan(model.toLive(sum), plan).requireFinite();
      double[] policy = model.live().deterministic(plan.choice());
      score.switchTo(
          policy,
          plan.occupancy(),
          score.ledger.outsideLive()
              ? model.toDeclared(policy, Vectors.over(sum, (double) count), plan)
              : continuing() ? model.toDeclared(policy) : policy);
      for (long k = 0; k < count; k++) {
        score.charge(window == 1 ? sum : behind.next());
      }
      done += count;
    }
    return score.result();
  }

  /**
   * The client's own policies. The first piece starts at round 1, and the others follow in order.
   */
  public Benchmark of(List<Piece> pieces) {
    Iterator<double[]> stream = losses.iterator();
    Score score = new Score();
    int next = 0;
    for (long round = 1; round <= rounds; round++) {
      if (next < pieces.size() && pieces.get(next).from() == round) {
        Piece piece = pieces.get(next++);
        SuppliedPolicy supplied = SuppliedPolicy.of(model, piece);
        score.switchTo(
            model.toLive(supplied.declared()), supplied.occupancy(), supplied.declared());
      }
      score.charge(stream.next());
    }
    return score.result();
  }

  private boolean continuing() {
    return model.kind() == ModelKind.INFINITE_HORIZON;
  }

  /** Follows one sequence of policies. */
  private final class Score {
    private final Ledger ledger = new Ledger(model, new StateStore());
    private double[] policy = {};
    private double[] declared = {};
    private double[] occupancy = {};
    private double policyChange;

    /** The declared policy is read for infinite horizon only. */
    void switchTo(double[] weights, double[] newOccupancy, double[] newDeclared) {
      double[] newPolicy = model.live().policy(weights);
      int[] firstPair = model.live().firstPair();
      double largest = 0;
      for (int x = 0; policy.length > 0 && x + 1 < firstPair.length; x++) {
        double change = 0;
        for (int j = firstPair[x]; j < firstPair[x + 1]; j++) {
          change += Math.abs(newPolicy[j] - policy[j]);
        }
        largest = Math.max(largest, change);
      }
      policyChange += largest;
      policy = newPolicy;
      declared = newDeclared;
      occupancy = newOccupancy;
    }

    void charge(double[] loss) {
      ledger.book(ledger.play(occupancy, () -> declared, Loss.of(model, loss)));
    }

    Benchmark result() {
      return new Benchmark(ledger.total(), policyChange);
    }
  }
}
