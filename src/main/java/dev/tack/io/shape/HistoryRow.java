package dev.tack.io.shape;

import dev.tack.io.time.TimedRow;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The numbers of a round, or of one step of it, with NaN for those that are missing. */
public final class HistoryRow extends TimedRow {

  /** In the order of {@link Costs}, for one step or for all. */
  public final double[] costs;

  /** In the order of the costs; empty if the table has none. */
  public final double[] features;

  /** In a row that is one step, the series whose cells say that they have no value. */
  private @Nullable BitSet gaps;

  /** What the column {@code round} says; NaN without one. */
  public double round = Double.NaN;

  /** What the column {@code start} says; empty without one. */
  public String start = "";

  /** Its start and closures as Tack writes them; empty without that column. */
  public String conditions = "";

  /** Its member's key; empty outside a fleet. */
  public String key = "";

  /** Whether its signals are lower bounds. */
  public boolean atLeast;

  /** Whether {@code where} leaves it out, so that only its time counts. */
  boolean foreign;

  public HistoryRow(long line, int costs, int features) {
    super(line);
    this.costs = Vectors.filled(costs, Double.NaN);
    this.features = Vectors.filled(features, Double.NaN);
  }

  /** Takes in one step of a round. */
  public void setStep(int index, HistoryRow part) {
    for (int i = 0; i < part.series(); i++) {
      double[] values = i < part.costs.length ? costs : features;
      int at =
          i < part.costs.length
              ? index * part.costs.length + i
              : index * part.features.length + i - part.costs.length;
      values[at] = Double.isNaN(part.value(i)) ? values[at] : part.value(i);
    }
  }

  public boolean hasNoCosts() {
    return Arrays.stream(costs).allMatch(Double::isNaN);
  }

  /** How many series a row of one step has: its costs, and then its features. */
  public int series() {
    return costs.length + features.length;
  }

  public double value(int series) {
    return series < costs.length ? costs[series] : features[series - costs.length];
  }

  public void set(int series, double value) {
    (series < costs.length ? costs : features)
            [series < costs.length ? series : series - costs.length] =
        value;
  }

  void noteGap(int series) {
    gaps = gaps == null ? new BitSet() : gaps;
    gaps.set(series);
  }

  /** Whether it has a value for a series, or says that there is none. */
  public boolean speaksOf(int series) {
    return !Double.isNaN(value(series)) || (gaps != null && gaps.get(series));
  }

  /** An empty round that begins with this step. */
  public HistoryRow roundOf(int horizon) {
    HistoryRow whole = new HistoryRow(line, costs.length * horizon, features.length * horizon);
    whole.moment = moment;
    whole.round = round;
    whole.start = start;
    return whole;
  }
}
