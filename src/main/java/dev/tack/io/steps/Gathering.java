package dev.tack.io.steps;

import dev.tack.io.shape.SeriesOptions;
import dev.tack.io.text.Notes;
import dev.tack.io.time.Moment;
import dev.tack.mdp.InvalidInputException;
import java.util.Arrays;
import java.util.List;

/**
 * Gives each step of a span its value of one series, in the model's unit. A step that gets none has
 * NaN.
 */
public final class Gathering {
  /** The most steps that one file may span. A mistyped year shows here. */
  private static final long MOST_STEPS = 3_000_000;

  private final Steps steps;
  private final long first;
  private final int count;
  private final Notes notes;

  /** Takes the first step and the last. */
  public Gathering(Steps steps, long first, long last, Notes notes) {
    if (last - first >= MOST_STEPS) {
      throw new InvalidInputException(
          "The file spans more than "
              + MOST_STEPS
              + " steps. Look for a mistyped year, or send it in parts.");
    }
    this.steps = steps;
    this.first = first;
    this.notes = notes;
    count = (int) (last - first + 1);
  }

  public int count() {
    return count;
  }

  /** Whether a series' rows cannot be taken one by one. */
  public static boolean isNeededFor(SeriesOptions series) {
    return series.form() != SeriesOptions.Form.PLAIN
        || !Double.isNaN(series.missing())
        || series.convertsByTime();
  }

  /**
   * Gathers a series.
   *
   * @param holds whether a value lasts until the next row
   * @param usual the file's spacing, for a series that has too few rows to show its own
   */
  public double[] of(SeriesOptions series, Samples samples, boolean holds, long usual) {
    long spacing = samples.size() > 3 ? samples.spacing() : usual;
    spacing =
        spacing == 0
            ? steps.seconds(first)
            : Double.isNaN(series.missing())
                ? spacing
                : Math.min(spacing, Math.max(usual, steps.seconds(first)));
    double[] values =
        switch (series.form()) {
          case SUM, COUNT -> sums(samples);
          case COUNTER ->
              spread(Counter.rises(series.name(), samples.valued(), steps.seconds(first), notes));
          case PLAIN ->
              holds
                  ? held(samples, Long.MAX_VALUE)
                  : series.convertsByTime()
                          && spacing
                              > steps.seconds(first) + (spacing < Moment.DAY ? 0 : Moment.HOUR)
                      ? held(samples, spacing)
                      : means(samples, spacing, series.missing());
        };
    for (int k = 0; k < count; k++) {
      long step = steps.seconds(first + k);
      // A day's row is of its whole day, however long the clocks make that.
      boolean isStep =
          series.form() != SeriesOptions.Form.PLAIN
              || (step > Moment.DAY / 2 && Math.abs(spacing - step) <= Moment.HOUR);
      values[k] =
          series.converted(
              Double.isNaN(values[k]) ? series.missing() : values[k],
              (double) (isStep ? step : spacing),
              (double) step);
    }
    return values;
  }

  private int placeOf(long time) {
    return (int) Math.max(0, Math.min(count - 1, steps.at(time) - first));
  }

  private double[] sums(Samples samples) {
    double[] sums = new double[count];
    for (int i = 0; i < samples.size(); i++) {
      sums[placeOf(samples.times()[i])] +=
          Double.isNaN(samples.values()[i]) ? 0 : samples.values()[i];
    }
    return sums;
  }

  /** Where a number stands for what is missing, it stands for the rows that a step lacks too. */
  private double[] means(Samples samples, long spacing, double missing) {
    Samples valued = samples.valued();
    double[] means = sums(valued);
    int[] rows = new int[count];
    Arrays.stream(valued.times()).forEach(time -> rows[placeOf(time)]++);
    for (int k = 0; k < count; k++) {
      long absent =
          Double.isNaN(missing)
              ? 0
              : Math.max(
                  0, Math.round((double) steps.seconds(first + k) / (double) spacing) - rows[k]);
      means[k] =
          (means[k] + (absent == 0 ? 0 : (double) absent * missing)) / (double) (rows[k] + absent);
    }
    return means;
  }

  /**
   * Each step's mean over the time in which a value held. The last holds to the end of the span.
   */
  private double[] held(Samples samples, long longest) {
    double[] sums = new double[count];
    double[] seconds = new double[count];
    long spacing = samples.spacing();
    for (int i = 0; i < samples.size(); i++) {
      long from = samples.times()[i];
      long length =
          Math.min(
              longest,
              (i + 1 < samples.size() ? samples.times()[i + 1] : steps.start(first + count))
                  - from);
      double value = samples.values()[i];
      if (!Double.isNaN(value)) {
        overlaps(
            from,
            from + length,
            (k, share) -> {
              sums[k] += value * share;
              seconds[k] += share;
            });
        if (length > Math.max(Moment.DAY, 10 * spacing)) {
          notes.warn(
              "Some values were held far longer than the others, as they are when a logger stops",
              "line " + samples.lines()[i]);
        }
      }
    }
    Arrays.setAll(sums, k -> sums[k] / seconds[k]);
    return sums;
  }

  /**
   * Shares each rise among its steps by time. A step that the rises do not cover whole has no
   * value.
   */
  private double[] spread(List<Counter.Rise> rises) {
    double[] sums = new double[count];
    double[] seconds = new double[count];
    for (Counter.Rise rise : rises) {
      if (rise.to() <= rise.from()) {
        sums[placeOf(rise.to())] += rise.amount();
      }
      overlaps(
          rise.from(),
          rise.to(),
          (k, share) -> {
            sums[k] += rise.amount() * (share / (double) (rise.to() - rise.from()));
            seconds[k] += share;
          });
    }
    Arrays.setAll(
        sums, k -> seconds[k] >= 0.98 * (double) steps.seconds(first + k) ? sums[k] : Double.NaN);
    return sums;
  }

  private interface Overlap {
    void take(int place, double seconds);
  }

  private void overlaps(long from, long to, Overlap overlap) {
    for (int k = placeOf(from); k < count && steps.start(first + k) < to && from < to; k++) {
      overlap.take(
          k,
          (double)
              (Math.min(to, steps.start(first + k + 1)) - Math.max(from, steps.start(first + k))));
    }
  }
}
