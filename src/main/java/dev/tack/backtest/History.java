package dev.tack.backtest;

import dev.tack.engine.Batch;
import dev.tack.format.CostReader;
import dev.tack.format.InputLimits;
import dev.tack.format.PairReader;
import dev.tack.format.Text;
import dev.tack.learner.Settings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.table.HistoryColumns;
import dev.tack.table.HistoryOptions;
import dev.tack.table.HistoryReader;
import java.util.Arrays;
import java.util.stream.Stream;

/** A history that has been read, with the settings of a session that would take it. */
public record History(Batch batch, Settings settings) {
  /** Reads a table. One that has gaps is read as partial feedback, with a warning. */
  public static History read(
      Text text, PairReader pairs, HistoryOptions options, InputLimits limits) {
    Settings full = HistoryColumns.settingsFor(pairs, options.columns());
    try {
      return new History(
          HistoryReader.read(text, new CostReader(pairs, full), options, limits), full);
    } catch (InvalidInputException refused) {
      Settings partial = full.withPartialFeedback();
      Batch batch = HistoryReader.read(text, new CostReader(pairs, partial), options, limits);
      long gaps =
          batch.entries().stream()
              .flatMapToDouble(entry -> Arrays.stream(entry.costs().values()))
              .filter(Double::isNaN)
              .count();
      long all = batch.entries().stream().mapToLong(entry -> entry.costs().values().length).sum();
      if (gaps == all) {
        throw refused;
      }
      String warning =
          gaps
              + " of "
              + all
              + " values are missing. The learners did without them, and each is scored as its"
              + " recent mean, so the losses are estimates.";
      return new History(
          new Batch(
              batch.round(),
              batch.entries(),
              Stream.concat(Stream.of(warning), batch.warnings().stream()).toList()),
          partial);
    }
  }
}
