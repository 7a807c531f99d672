package dev.tack.io.history;

import dev.tack.io.table.CsvTable;
import dev.tack.io.text.Stamp;
import dev.tack.mdp.InvalidInputException;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The numbers of a round, or of one step of it, with NaN for those that are missing. */
final class HistoryRow {
  final long line;

  /** In the order of {@link Costs}, for one step or for all. */
  final double[] costs;

  /** Likewise; empty if the table has none. */
  final double[] features;

  /** As it was written, until it gives way to the moment. */
  @Nullable Stamp stamp;

  TimeColumn.@Nullable Moment moment;

  /** What the columns {@code round} and {@code step} say; NaN without one. */
  double round = Double.NaN;

  double step = Double.NaN;

  HistoryRow(long line, int costs, int features) {
    this.line = line;
    this.costs = Vectors.filled(costs, Double.NaN);
    this.features = Vectors.filled(features, Double.NaN);
  }

  /** Takes in one step of a round. */
  void setStep(int index, HistoryRow part) {
    System.arraycopy(part.costs, 0, costs, index * part.costs.length, part.costs.length);
    System.arraycopy(
        part.features, 0, features, index * part.features.length, part.features.length);
  }

  boolean hasNoCosts() {
    return Arrays.stream(costs).allMatch(Double::isNaN);
  }

  InvalidInputException fault(String complaint) {
    return new CsvTable.Row(line, List.of()).fault(complaint);
  }

  /** A round that was filled series by series, step by step. */
  HistoryRow turned(int steps) {
    System.arraycopy(Vectors.transposed(costs, steps), 0, costs, 0, costs.length);
    System.arraycopy(Vectors.transposed(features, steps), 0, features, 0, features.length);
    return this;
  }
}
