package dev.tack.io.history;

import dev.tack.io.request.CostReader;
import dev.tack.io.request.PairReader;
import dev.tack.io.shape.HistoryOptions;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Text;
import dev.tack.learner.Settings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.problem.RoundProblem;
import dev.tack.round.Batch;
import dev.tack.round.Costs;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A history that has been read, with the settings of a session that would take it. */
public record History(Batch batch, Settings settings, Reading reading) {

  /** Reads a table. One that has gaps is read as partial feedback, with a warning. */
  public static History read(
      Text text, PairReader pairs, HistoryOptions options, InputLimits limits) {
    pairs.problem().requireHindsight();
    Settings full = HistoryColumns.settingsFor(pairs, options.columns());
    try {
      History whole = HistoryReader.read(text, new CostReader(pairs, full), options, null, limits);
      return new History(whole.batch.consecutive(), full, whole.reading);
    } catch (InvalidInputException refused) {
      if (!pairs.problem().costsByPair()) {
        throw refused;
      }
      Settings partial = full.withPartialFeedback();
      History gappy =
          HistoryReader.read(text, new CostReader(pairs, partial), options, null, limits);
      Batch batch = gappy.batch;
      long gaps =
          batch.entries().stream()
              .flatMapToDouble(entry -> Arrays.stream(entry.costs().values()))
              .filter(Double::isNaN)
              .count();
      long all = batch.entries().stream().mapToLong(entry -> entry.costs().values().length).sum();
      if (!seesEverything(batch, pairs.problem())
          || (4 * gaps > all
              && batch.entries().get(0).costs() instanceof Costs.Signals
              && gappy.reading.stepSeconds() != null)) {
        throw refused;
      }
      String warning =
          String.format(
              "%s of %s values are missing. The learners did without them, and each is scored as"
                  + " its recent mean, so the losses are estimates.",
              gaps, all);
      return new History(
          new Batch(
              batch.round(),
              batch.entries(),
              Stream.concat(Stream.of(warning), batch.warnings().stream()).toList()),
          partial,
          gappy.reading);
    }
  }

  /**
   * Whether each signal, or each pair that counts and has no loss of its own, is seen at least
   * once.
   */
  private static boolean seesEverything(Batch batch, RoundProblem problem) {
    Mdp mdp = problem.mdp();
    boolean signals = batch.entries().get(0).costs() instanceof Costs.Signals;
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
                i ->
                    seen.get(i) || (!signals && (mdp.baseLoss() != null || !problem.needsLoss(i))));
  }
}
