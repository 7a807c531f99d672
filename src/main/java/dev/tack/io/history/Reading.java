package dev.tack.io.history;

import dev.tack.io.shape.HistoryRow;
import dev.tack.io.shape.SeriesOptions;
import dev.tack.io.steps.SignalTotal;
import dev.tack.io.time.Moment;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a history was read.
 *
 * @param first when the first round began, if the file has times; likewise the last
 * @param stepSeconds how long a step is, where rows were laid out on the clock
 * @param zone whose clock that is, if it is known
 * @param leftOut the share of the rows that are in no round, although no option asked for that
 * @param summary all of this in a sentence
 * @param signals each signal's unit, mean and total
 */
public record Reading(
    long rounds,
    @Nullable String first,
    @Nullable String last,
    @Nullable Long stepSeconds,
    @Nullable String zone,
    double leftOut,
    String summary,
    List<SignalTotal> signals) {
  /** A table of more signals is one of roads or sensors, which no bill has. */
  private static final int MOST_TOTALS = 32;

  static Reading of(
      List<HistoryRow> rounds,
      int horizon,
      @Nullable String zone,
      double leftOut,
      long step,
      List<SeriesOptions> signals) {
    String first = Optional.ofNullable(rounds.get(0).moment).map(Moment::iso).orElse(null);
    String last =
        Optional.ofNullable(rounds.get(rounds.size() - 1).moment).map(Moment::iso).orElse(null);
    String summary =
        String.format(
            Locale.ROOT,
            "Read %,d round%s%s, %s.%s",
            rounds.size(),
            rounds.size() == 1 ? "" : "s",
            horizon == 0
                ? ""
                : " of "
                    + horizon
                    + (horizon == 1 ? " step" : " steps")
                    + (step > 0 ? " of " + Moment.span(step) : ""),
            first == null || last == null
                ? "in the file's order, as it has no times"
                : "from "
                    + first
                    + " to "
                    + last
                    + (zone == null ? ", by the file's own clock" : ", in " + zone),
            leftOut == 0 ? "" : " " + leftOut(leftOut));
    return new Reading(
        rounds.size(),
        first,
        last,
        step > 0 ? step : null,
        zone,
        leftOut,
        summary,
        IntStream.range(0, signals.size() > MOST_TOTALS ? 0 : signals.size())
            .mapToObj(
                s ->
                    SignalTotal.of(
                        signals.get(s).name(),
                        signals.get(s).unit(),
                        rounds.stream()
                            .flatMapToDouble(
                                round ->
                                    IntStream.iterate(
                                            s,
                                            at -> at < round.costs.length,
                                            at -> at + signals.size())
                                        .mapToDouble(at -> round.costs[at])),
                        step))
            .toList());
  }

  public static String leftOut(double share) {
    return String.format(
        Locale.ROOT, "%.1f%% of the file's rows were left out.", Math.max(0.1, 100 * share));
  }
}
