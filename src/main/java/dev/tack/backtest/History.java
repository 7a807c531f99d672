package dev.tack.backtest;

import dev.tack.engine.Batch;
import dev.tack.engine.Costs;
import dev.tack.format.CostReader;
import dev.tack.format.InputLimits;
import dev.tack.format.PairReader;
import dev.tack.format.Text;
import dev.tack.learner.Settings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.table.HistoryColumns;
import dev.tack.table.HistoryOptions;
import dev.tack.table.HistoryReader;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A history that has been read, with the settings of a session that would take it. */
public record History(Batch batch, Settings settings) {
  /** Reads a table. One that has gaps is read as partial feedback, with a warning. */
  public static History read(
      Text text, PairReader pairs, HistoryOptions options, InputLimits limits) {
    Settings full = HistoryColumns.settingsFor(pairs, options.columns());
    try {
      return new History(
          HistoryReader.read(text, new CostReader(pairs, full), options, limits).consecutive(),
          full);
    } catch (InvalidInputException refused) {
      Settings partial = full.withPartialFeedback();
      Batch batch = HistoryReader.read(text, new CostReader(pairs, partial), options, limits);
      long gaps =
          batch.entries().stream()
              .flatMapToDouble(entry -> Arrays.stream(entry.costs().values()))
              .filter(Double::isNaN)
              .count();
      long all = batch.entries().stream().mapToLong(entry -> entry.costs().values().length).sum();
      if (!seesEverything(batch, pairs.model())) {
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

  /**
   * Whether each signal, or each pair that counts and has no loss of its own, is seen at least
   * once.
   */
  private static boolean seesEverything(Batch batch, Model model) {
    Mdp mdp = model.mdp();
    boolean signals = batch.entries().get(0).costs().form() == Costs.Form.SIGNALS;
    int each = signals ? mdp.pricing().signals().size() : mdp.pairs();
    BitSet seen = new BitSet();
    batch
        .entries()
        .forEach(
            entry ->
                Arrays.stream(entry.costs().seen(mdp).cells())
                    .forEach(cell -> seen.set(cell % each)));
    return !seen.isEmpty()
        && IntStream.range(0, each)
            .allMatch(
                i -> seen.get(i) || (!signals && (mdp.baseLoss() != null || !model.counts(i))));
  }
}
