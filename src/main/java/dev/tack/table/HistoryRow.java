package dev.tack.table;

import dev.tack.format.Stamp;
import dev.tack.mdp.InvalidInputException;
import dev.tack.sparse.Vectors;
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

  /** Takes in one step of a round that has so many. */
  void setStep(int index, int steps, HistoryRow part) {
    for (int i = 0; i < part.costs.length; i++) {
      costs[i * steps + index] = part.costs[i];
    }
    for (int i = 0; i < part.features.length; i++) {
      features[i * steps + index] = part.features[i];
    }
  }

  boolean hasNoCosts() {
    return Arrays.stream(costs).allMatch(Double::isNaN);
  }

  InvalidInputException fault(String complaint) {
    return new CsvTable.Row(line, List.of()).fault(complaint);
  }
}
