package dev.tack.io.history;

import static java.util.Objects.requireNonNull;

import dev.tack.io.table.CsvTable;
import dev.tack.io.text.Stamp;
import dev.tack.mdp.InvalidInputException;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The numbers of a round, or of one step of it, with NaN for those that are missing. */
final class HistoryRow {
  final long line;

  /** In the order of {@link Costs}, for one step or for all. */
  final double[] costs;

  /** Likewise; empty if the table has none. */
  final double[] features;

  /** Its time as it was written, and once the whole file has been seen, as it is understood. */
  @Nullable Stamp stamp;

  @Nullable Moment moment;

  /** In a row that is one step, the series whose cells say that they have no value. */
  private @Nullable BitSet gaps;

  /** What the columns {@code round} and {@code step} say; NaN without one. */
  double round = Double.NaN;

  double step = Double.NaN;

  /** What the column {@code start} says; empty without one. */
  String start = "";

  /** Its start and closures as Tack writes them; empty without that column. */
  String conditions = "";

  HistoryRow(long line, int costs, int features) {
    this.line = line;
    this.costs = Vectors.filled(costs, Double.NaN);
    this.features = Vectors.filled(features, Double.NaN);
  }

  /** Takes in one step of a round. */
  void setStep(int index, HistoryRow part) {
    for (int i = 0; i < part.series(); i++) {
      double[] values = i < part.costs.length ? costs : features;
      int at =
          i < part.costs.length
              ? index * part.costs.length + i
              : index * part.features.length + i - part.costs.length;
      values[at] = Double.isNaN(part.value(i)) ? values[at] : part.value(i);
    }
  }

  boolean hasNoCosts() {
    return Arrays.stream(costs).allMatch(Double::isNaN);
  }

  InvalidInputException fault(String complaint) {
    return new CsvTable.Row(line, List.of()).fault(complaint);
  }

  Moment time() {
    return requireNonNull(moment);
  }

  /** How many series a row of one step has: its costs, and then its features. */
  int series() {
    return costs.length + features.length;
  }

  double value(int series) {
    return series < costs.length ? costs[series] : features[series - costs.length];
  }

  void noteGap(int series) {
    gaps = gaps == null ? new BitSet() : gaps;
    gaps.set(series);
  }

  /** Whether it has a value for a series, or says that there is none. */
  boolean speaksOf(int series) {
    return !Double.isNaN(value(series)) || (gaps != null && gaps.get(series));
  }

  /** An empty round that begins with this step. */
  HistoryRow roundOf(int horizon) {
    HistoryRow whole = new HistoryRow(line, costs.length * horizon, features.length * horizon);
    whole.moment = moment;
    whole.round = round;
    whole.start = start;
    return whole;
  }
}
