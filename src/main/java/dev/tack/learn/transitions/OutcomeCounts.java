package dev.tack.learn.transitions;

import static java.util.Objects.requireNonNull;

import dev.tack.learn.engine.Learnt;
import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.TransitionPrior;
import dev.tack.numeric.DoubleList;
import dev.tack.numeric.IntList;
import dev.tack.round.Costs;
import dev.tack.round.Round;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * Where each pair has led, and how often. A pair takes memory only once it is tried. A CUSUM test
 * on each pair's outcomes notices when the recent ones stop fitting the counts.
 */
final class OutcomeCounts {
  /** A pair's row: the test's sum, the round in which it was last tried, and then its outcomes. */
  private static final int ALARM = 0;

  private static final int LAST_TRIED = 1;
  private static final int FIRST_OUTCOME = 2;

  /** An outcome: the next state, its count, and its fading count. */
  private static final int COUNT = 1;

  private static final int RECENT = 2;
  private static final int OUTCOME = 3;

  /** The log-likelihood ratio at which a change is taken to be real: odds of 3,000 to 1. */
  private static final double THRESHOLD = 8;

  /** The recent outcomes are about the last eight. */
  private static final double RECENT_KEPT = 7.0 / 8;

  /**
   * Where one pair has changed the others may have too, so each keeps so many observations. Set by
   * trial.
   */
  private static final double KEPT_AFTER_CHANGE = 4;

  private static final int MOST_CHANGES = 100;

  private final Mdp mdp;
  private final TransitionPrior prior;
  private final Slot rows;

  /** Rounds and pairs, in turn. */
  private final Slot changes;

  OutcomeCounts(Mdp mdp, TransitionPrior prior, StateStore state) {
    this.mdp = mdp;
    this.prior = prior;
    rows = state.slot("rows");
    changes = state.slot("changes");
  }

  /** Takes a round's steps. Those of pairs that are certain change nothing. */
  void see(Round round, List<Costs.Sighting> steps) {
    Map<Integer, double[]> changed = new HashMap<>();
    for (Costs.Sighting step : steps) {
      int pair = step.pair();
      if (step.next() != Costs.Sighting.UNSEEN && !prior.isCertain(pair)) {
        double[] row = withOutcome(changed.computeIfAbsent(pair, this::copyOfRow), step.next());
        changed.put(pair, row);
        int at = placeOf(row, step.next());
        // A late round from before a change is no sign of another.
        if (round.number() >= lastChange() && raisesAlarm(row, at)) {
          startOver(changed, pair, round);
        }
        row[at + COUNT]++;
        row[LAST_TRIED] = Math.max(row[LAST_TRIED], (double) round.number());
      }
    }
    rows.setRows(changed);
  }

  /** Compares how likely the outcome was by the recent outcomes, and by all. */
  private boolean raisesAlarm(double[] row, int at) {
    double any = 1.0 / (mdp.states().size() + (mdp.goals().isEmpty() ? 1 : 0));
    double usual = (row[at + COUNT] + any) / (sum(row, COUNT) + 1);
    double lately = (row[at + RECENT] + (usual + any) / 2) / (sum(row, RECENT) + 1);
    row[ALARM] = Math.max(0, row[ALARM] + FastMath.log(lately / usual));
    scale(row, RECENT, RECENT_KEPT);
    row[at + RECENT]++;
    return row[ALARM] > THRESHOLD;
  }

  private void startOver(Map<Integer, double[]> changed, int pair, Round round) {
    for (int j = 0; j < mdp.pairs(); j++) {
      if (changed.containsKey(j) || rows.row(j).length > 0) {
        double[] row = changed.computeIfAbsent(j, this::copyOfRow);
        row[ALARM] = 0;
        scale(row, COUNT, Math.min(1, KEPT_AFTER_CHANGE / sum(row, COUNT)));
      }
    }
    double[] own = requireNonNull(changed.get(pair));
    for (int at = FIRST_OUTCOME; at < own.length; at += OUTCOME) {
      own[at + COUNT] = own[at + RECENT] / 2;
    }
    double[] before = changes.get();
    changes.set(
        DoubleStream.concat(
                Arrays.stream(before).skip(Math.max(0, before.length + 2 - 2 * MOST_CHANGES)),
                DoubleStream.of((double) (round.number() + round.age()), pair))
            .toArray());
  }

  private double lastChange() {
    return changes.isEmpty() ? 0 : changes.get()[changes.get().length - 2];
  }

  /** What the MDP's own rows of an untried pair are still worth. */
  private double priorWorth(int pair) {
    return changes.isEmpty() || prior.isCertain(pair)
        ? prior.worth()[pair]
        : Math.min(prior.worth()[pair], KEPT_AFTER_CHANGE);
  }

  private double[] copyOfRow(int pair) {
    if (rows.row(pair).length > 0) {
      return rows.row(pair).clone();
    }
    int first = mdp.firstOutcome()[pair];
    double[] row = new double[FIRST_OUTCOME + OUTCOME * (mdp.firstOutcome()[pair + 1] - first)];
    for (int at = FIRST_OUTCOME, e = first; at < row.length; at += OUTCOME, e++) {
      row[at] = mdp.next()[e];
      row[at + COUNT] = priorWorth(pair) * mdp.probability()[e];
    }
    return row;
  }

  private static double[] withOutcome(double[] row, int next) {
    if (placeOf(row, next) < row.length) {
      return row;
    }
    double[] longer = Arrays.copyOf(row, row.length + OUTCOME);
    longer[row.length] = next;
    return longer;
  }

  /** The row's length if it lacks the outcome. */
  private static int placeOf(double[] row, int next) {
    int at = FIRST_OUTCOME;
    while (at < row.length && row[at] != next) {
      at += OUTCOME;
    }
    return at;
  }

  private static double sum(double[] row, int field) {
    double sum = 0;
    for (int at = FIRST_OUTCOME; at < row.length; at += OUTCOME) {
      sum += row[at + field];
    }
    return sum;
  }

  private static void scale(double[] row, int field, double factor) {
    for (int at = FIRST_OUTCOME; at < row.length; at += OUTCOME) {
      row[at + field] *= factor;
    }
  }

  /** For how many rounds each pair has not been tried; 0 if it never was. */
  double[] idle(Round open) {
    double[] idle = new double[mdp.pairs()];
    Arrays.setAll(
        idle, j -> rows.row(j).length == 0 ? 0 : (double) open.number() - rows.row(j)[LAST_TRIED]);
    return idle;
  }

  /** What is believed now, with the given declared loss. */
  Learnt learnt(double[] loss) {
    int[] first = new int[mdp.pairs() + 1];
    IntList next = new IntList();
    DoubleList probability = new DoubleList();
    double[] worth = new double[mdp.pairs()];
    for (int j = 0; j < worth.length; j++) {
      double[] row = rows.row(j);
      worth[j] = row.length == 0 ? priorWorth(j) : sum(row, COUNT);
      for (int e = mdp.firstOutcome()[j]; row.length == 0 && e < mdp.firstOutcome()[j + 1]; e++) {
        next.add(mdp.next()[e]);
        probability.add(mdp.probability()[e]);
      }
      for (int at = FIRST_OUTCOME; at < row.length; at += OUTCOME) {
        if (row[at + COUNT] > 0) {
          next.add((int) row[at]);
          probability.add(row[at + COUNT] / worth[j]);
        }
      }
      first[j + 1] = next.size();
    }
    double[] noticed = changes.get();
    return new Learnt(
        new Mdp(
            mdp.states(),
            mdp.actions(),
            mdp.firstPair(),
            mdp.pairAction(),
            first,
            next.toArray(),
            probability.toArray(),
            mdp.start(),
            mdp.goals(),
            mdp.horizon(),
            mdp.discount(),
            loss,
            List.of(),
            mdp.pricing()),
        new TransitionPrior(worth, new double[0]),
        IntStream.range(0, noticed.length / 2)
            .mapToObj(i -> new Learnt.Change((long) noticed[2 * i], (int) noticed[2 * i + 1]))
            .toList());
  }
}
