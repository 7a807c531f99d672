package dev.tack.learn.record;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What a session on a clock has read, been forecast and decided, by member and step. Its series are
 * the signals, and then the features. Changes show once they are committed.
 */
public final class ClockRecord {
  /**
   * An error grows with its lead, so a decision notes the forecasts for these shares of a day
   * ahead.
   */
  private static final double[] VINTAGES = {1 / 12.0, 1 / 4.0, 1 / 2.0, 1};

  public final Members members;
  public final int signals;
  public final int series;

  /** The signals that are published ahead. */
  public final BitSet known;

  public final List<Lane> readings;
  public final List<Lane> forecasts;

  /** For each signal, 1 where its reading is a lower bound. */
  public final List<Lane> bounds;

  /** The numbers of each decision. What they mean is for the one who decides. */
  public final List<Lane> decisions;

  public final Lane losses;

  /** For each signal, a lane for each of {@link #vintageLeads}. */
  final List<List<Lane>> vintages;

  final int[] vintageLeads;
  final boolean fleet;

  private final List<StepParts> parts;
  private final List<Lane> lanes = new ArrayList<>();

  /** For each block of losses, their sum and their number. */
  private final Slot sums;

  /** The last reading that was set for each series, which no lane shows before the commit. */
  private final double[][] pending;

  /**
   * Makes an empty one.
   *
   * @param seconds how long a step is
   * @param decided how many numbers a decision has
   */
  public ClockRecord(
      StateStore state,
      int seconds,
      int signals,
      BitSet known,
      int features,
      int decided,
      boolean fleet) {

    this.signals = signals;
    this.known = known;
    this.fleet = fleet;
    series = signals + features;
    members = new Members(state.slot("members"));
    readings = lanes(state, "readings", series);
    forecasts = lanes(state, "forecasts", series);
    bounds = lanes(state, "bounds", signals);
    decisions = lanes(state, "decisions", decided);
    losses = lanes(state, "losses", 1).get(0);
    sums = state.slot("sums");
    vintageLeads =
        Arrays.stream(VINTAGES)
            .mapToInt(share -> (int) (share * Timeline.DAY / seconds))
            .filter(lead -> lead > 0 && seconds < Timeline.DAY)
            .distinct()
            .toArray();
    vintages =
        IntStream.range(0, signals)
            .mapToObj(s -> lanes(state, "vintages/" + s, known.get(s) ? 0 : vintageLeads.length))
            .toList();
    parts =
        IntStream.range(0, series)
            .mapToObj(s -> new StepParts(state.slot("parts/" + s), readings.get(s)))
            .toList();
    pending = new double[series][0];
  }

  private List<Lane> lanes(StateStore state, String name, int count) {
    List<Lane> made =
        IntStream.range(0, count)
            .mapToObj(i -> new Lane(state.slot(name + "/" + i), fleet))
            .toList();
    lanes.addAll(made);
    return made;
  }

  /** The forecast for a member, or else the one for all. */
  public double forecast(int member, int of, int step) {
    double own = forecasts.get(of).get(member, step);
    return Double.isNaN(own) && member > 0 ? forecasts.get(of).get(0, step) : own;
  }

  /** A step's value: what was read, or for a known signal or a feature, else what was published. */
  public double value(int member, int of, int step) {
    double read = readings.get(of).get(member, step);
    return Double.isNaN(read) && (of >= signals || known.get(of))
        ? forecast(member, of, step)
        : read;
  }

  public boolean isBound(int member, int of, int step) {
    return of < signals && bounds.get(of).get(member, step) == 1;
  }

  /** Whether any signal of a step is a lower bound. */
  public boolean hasBound(int member, int step) {
    return IntStream.range(0, signals).anyMatch(of -> isBound(member, of, step));
  }

  /** Whether a series can be a lower bound: a signal that is not known ahead. */
  public boolean takesBounds(int of) {
    return of < signals && !known.get(of);
  }

  public boolean isDecided(int member, int step) {
    return !Double.isNaN(decisions.get(0).get(member, step));
  }

  /** False if no member has a decision in a step. */
  public boolean mayBeDecided(int step) {
    return decisions.get(0).mayHave(step);
  }

  /**
   * What was read at a minute of a step, or for a negative minute in all of it; NaN if nothing was.
   */
  public double readAt(int member, int of, int step, int minute) {
    return minute < 0 ? readings.get(of).get(member, step) : parts.get(of).at(member, step, minute);
  }

  /**
   * Sets a reading. Those of one step come together, in the order of their minutes.
   *
   * @param minute negative for one that stands for the whole step
   */
  public void read(int member, int of, int step, int minute, double value, boolean atLeast) {
    double[] last = pending[of];
    boolean again = last.length > 0 && last[0] == member && last[1] == step;
    double mean =
        parts
            .get(of)
            .put(member, step, minute, value, again ? last[2] : readings.get(of).get(member, step));
    // One part that is a bound makes the mean one.
    boolean bound =
        !Double.isNaN(value)
            && (atLeast || (again ? last[3] == 1 : minute > 0 && isBound(member, of, step)));
    pending[of] = new double[] {member, step, mean, bound ? 1 : 0};
    set(readings.get(of), member, step, mean);
    if (takesBounds(of)) {
      set(bounds.get(of), member, step, bound ? 1 : Double.NaN);
    }
  }

  public void set(Lane lane, int member, int step, double value) {
    lane.set(member, step, value, members.size());
  }

  /** Notes the forecasts that a decision in a step has seen. */
  public void noteVintages(int member, int step) {
    for (int of = 0; of < signals; of++) {
      for (int k = 0; k < vintages.get(of).size() && !forecasts.get(of).isUnused(); k++) {
        set(
            vintages.get(of).get(k),
            member,
            step + vintageLeads[k],
            forecast(member, of, step + vintageLeads[k]));
      }
    }
  }

  public void commit() {
    Map<Integer, double[]> blocks = losses.commit();
    if (!blocks.isEmpty()) {
      double[] all =
          Arrays.copyOf(
              sums.get(), Math.max(sums.get().length, 2 * Collections.max(blocks.keySet()) + 2));
      blocks.forEach(
          (row, block) -> {
            all[2 * row] = 0;
            all[2 * row + 1] = 0;
            for (double loss : block) {
              all[2 * row] += Double.isNaN(loss) ? 0 : loss;
              all[2 * row + 1] += Double.isNaN(loss) ? 0 : 1;
            }
          });
      sums.set(all);
    }
    lanes.forEach(Lane::commit);
    parts.forEach(StepParts::commit);
    abandon();
  }

  /** Forgets the changes that were not committed. */
  public void abandon() {
    lanes.forEach(Lane::abandon);
    parts.forEach(StepParts::abandon);
    Arrays.fill(pending, new double[0]);
  }

  public double totalLoss() {
    return sum(0);
  }

  /** How many decisions have their loss. */
  public long charged() {
    return (long) sum(1);
  }

  private double sum(int first) {
    double sum = 0;
    for (int at = first; at < sums.get().length; at += 2) {
      sum += sums.get()[at];
    }
    return sum;
  }

  /** How many steps a block has. A lane's memory grows by whole blocks. */
  public int blockSteps() {
    return losses.blockSteps();
  }

  /** The members that are decided for: all of a fleet's, or the one of a single session. */
  public IntStream each() {
    return fleet ? IntStream.range(1, members.size()) : IntStream.of(0);
  }

  /** Whether a step's value is the mean of finer readings. */
  public boolean hasParts(int member, int of, int step) {
    return parts.get(of).has(member, step);
  }
}
