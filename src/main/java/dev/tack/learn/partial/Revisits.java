package dev.tack.learn.partial;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.FadingMean;
import dev.tack.round.Round;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.util.FastMath;

/**
 * What the filters cannot know: that a cost may have jumped while nobody looked, and that one
 * sighting may be a fluke. It keeps each cell's last two sightings, in the filters' units, and how
 * far apart sightings usually are.
 */
final class Revisits {
  /** What a sighting is to the filters. */
  enum Verdict {
    ORDINARY,
    /** A first sighting far above the others. It is set aside, so the cell is tried again. */
    FLUKE,
    /** Far below all that was believed of a cell that was avoided. The cell starts afresh. */
    FRESH
  }

  /**
   * A cell's numbers: its last two sightings, and the last round in which a fluke was set aside.
   */
  private static final int LAST = 0;

  private static final int BEFORE = 1;
  private static final int EXCUSED = 2;
  private static final int SIGHTINGS = 3;
  private static final int SIZE = 4;
  private static final int BLOCK = 64;

  /**
   * In mean distances between two sightings. Gaussian noise is never that far out, and the filters
   * follow what is nearer.
   */
  private static final double SURPRISING = 4;

  /** A second fluke within so many rounds is an accident that belongs in the mean. */
  private static final double EXCUSE_LASTS = 1000;

  /**
   * A cell is tried again after this many times the rounds that a tour of all cells takes, times
   * the root of the round. The tours' share of the rounds then falls as that root does. Set by
   * trial.
   */
  private static final double TOURS_APART = 1.5;

  private final Slot cells;

  /** The fading mean distance between a cell's sightings, and how many distances there were. */
  private final Slot noise;

  /** The fading mean number of cells that a round shows. */
  private final Slot perRound;

  Revisits(StateStore state) {
    cells = state.slot("cells");
    noise = state.slot("noise");
    perRound = state.slot("perRound");
  }

  void clear() {
    cells.clearRows();
    noise.clear();
  }

  private double get(int cell, int field) {
    double[] row = cells.row(cell / BLOCK);
    return row.length == 0 ? 0 : row[cell % BLOCK * SIZE + field];
  }

  /**
   * Takes a round's sightings, and says what each is.
   *
   * @param believed what a cell was expected to cost
   * @param away for how many rounds it had not been seen
   */
  Map<Integer, Verdict> see(
      Round round,
      Map<Integer, Double> costs,
      IntToDoubleFunction believed,
      IntToDoubleFunction away) {
    new FadingMean(64, perRound).add((double) round.place(), new double[] {costs.size()});
    Map<Integer, Verdict> verdicts = new HashMap<>();
    Map<Integer, double[]> changed = new HashMap<>();
    costs.forEach(
        (cell, cost) -> {
          double last = get(cell, LAST);
          double before = get(cell, BEFORE);
          double count = get(cell, SIGHTINGS);
          double far =
              noise.isEmpty() || noise.get()[1] < 3
                  ? Double.POSITIVE_INFINITY
                  : SURPRISING * noise.scalar();
          boolean excusable =
              get(cell, EXCUSED) == 0 || round.number() > get(cell, EXCUSED) + EXCUSE_LASTS;
          Verdict verdict =
              count == 0 || round.age() > 0
                  ? Verdict.ORDINARY
                  : excusable
                          && cost
                              > Math.max(believed.applyAsDouble(cell), Math.max(last, before))
                                  + 4 * far
                          && far > 0
                      ? Verdict.FLUKE
                      : away.applyAsDouble(cell) > 2
                              && cost
                                  < Math.min(believed.applyAsDouble(cell), Math.min(last, before))
                                      - far
                          ? Verdict.FRESH
                          : Verdict.ORDINARY;
          verdicts.put(cell, verdict);
          if (count > 0 && away.applyAsDouble(cell) <= 2) {
            noteDistance(Math.abs(cost - last));
          }
          double[] row =
              changed.computeIfAbsent(
                  cell / BLOCK, block -> Arrays.copyOf(cells.row(block), BLOCK * SIZE));
          int at = cell % BLOCK * SIZE;
          row[at + BEFORE] = count == 0 || verdict == Verdict.FRESH ? cost : last;
          row[at + LAST] = cost;
          row[at + EXCUSED] =
              verdict == Verdict.FLUKE ? (double) round.number() : row[at + EXCUSED];
          row[at + SIGHTINGS] = verdict == Verdict.FRESH ? 1 : count + 1;
        });
    cells.setRows(changed);
    return verdicts;
  }

  private void noteDistance(double distance) {
    double count = noise.isEmpty() ? 1 : noise.get()[1] + 1;
    double counted =
        count <= 3 || noise.scalar() == 0
            ? distance
            : Math.min(distance, SURPRISING * noise.scalar());
    noise.set(
        count <= 3
            ? (count == 1 ? distance : Math.min(distance, noise.scalar()) * 2)
            : noise.scalar() + (counted - noise.scalar()) / Math.min(count, 64),
        count);
  }

  /**
   * How much less a cell may cost by now than it is believed to. When its turn has come, that is
   * enough to make it the cheapest.
   *
   * @param above how far it is believed to lie above the cheapest cell
   * @param usual the size of an ordinary cost
   */
  double staleness(
      Round round, int cell, double away, double above, double usual, double cellsSeen) {
    double tour = Math.max(1, cellsSeen / Math.max(1, perRound.scalar()));
    // What rests on one sighting is looked at again soon. What has twice been very dear, seldom.
    double turn =
        tour
            * TOURS_APART
            * Math.sqrt((double) round.number())
            * (get(cell, SIGHTINGS) == 1 && above > usual / 2 ? 0.5 : Math.sqrt(1 + above / usual));
    return (above + usual / 16) * Math.min(2, FastMath.pow(away / turn, 4));
  }
}
