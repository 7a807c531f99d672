package dev.tack.io.steps;

import dev.tack.formula.Unit;
import dev.tack.io.shape.ColumnRole;
import dev.tack.io.shape.HistoryLayout;
import dev.tack.io.shape.HistoryRow;
import dev.tack.io.shape.SeriesOptions;
import dev.tack.io.time.Moment;
import dev.tack.io.time.Spacing;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Notices a column that is not what it is read as: a running total, sale lines, or a series whose
 * zeros have no rows. Each remark names the option that mends it.
 */
public final class Slips {
  private static final Pattern SOLD =
      Pattern.compile(
          "(?i).*(quantity|qty|sales?|sold|units|items|amount|demand|orders?|menge|anzahl|umsatz|revenue).*");
  private static final Pattern LEVEL = Pattern.compile("(?i).*(price|tariff|temperature).*");
  private static final Pattern HOLD =
      Pattern.compile(" If each (value )?lasts until the next[^.]*fill=hold\\.");
  private static final int LEAST_RISES = 8;

  /** Remarks that always hold, and those that explain rows that were left out or refused. */
  private final List<String> doubts = new ArrayList<>();

  private final List<String> gaps = new ArrayList<>();
  private boolean maySell;

  /** Looks at one member's rows, in order. */
  public Slips(
      List<HistoryRow> rows, List<SeriesOptions> series, HistoryLayout layout, boolean holds) {
    boolean timed = !rows.isEmpty() && rows.stream().allMatch(row -> row.moment != null);
    for (int i = 0;
        i < Math.min(series.size(), layout.roles.names(ColumnRole.Kind.SIGNAL).size()) && i < 32;
        i++) {
      SeriesOptions one = series.get(i);
      Samples samples = Samples.of(rows, i, Moment::instant).valued();
      noteUnit(one);
      if (one.form() == SeriesOptions.Form.PLAIN && samples.size() > 2) {
        if (isTotal(samples)) {
          doubts.add(
              String.format(
                  "%s only rises, but for starting again, and was taken as it stands. If it is a"
                      + " meter's running total, add counter=%s.",
                  Words.quote(one.name()), one.name()));
        }
        if (timed) {
          int of = i;
          noteTimes(
              one,
              samples,
              rows.stream().filter(row -> !Double.isNaN(row.value(of))).toList(),
              layout.headerOf(one.name()),
              holds);
        }
      }
    }
  }

  private void noteUnit(SeriesOptions series) {
    Unit from = series.from();
    Unit to = series.to();
    Unit implied = SeriesOptions.unitIn(series.name());
    if (from != null
        && to != null
        && series.converts()
        && !from.name().equalsIgnoreCase(to.name())) {
      doubts.add(
          String.format(
              "%s was converted from %s to %s. If its column has another unit, add unit=%s=UNIT.",
              Words.quote(series.name()), from.name(), to.name(), series.name()));
    } else if (from != null
        && to == null
        && (implied == null
            ? from.name().matches("Wh?")
            : !implied.name().equalsIgnoreCase(from.name()))) {
      doubts.add(
          String.format(
              "The column of %s is in %s, and was taken as it stands. To have it converted, give"
                  + " the model its unit, as in units: {%s: %s}.",
              Words.quote(series.name()),
              from.name(),
              series.name(),
              implied == null ? "kW" : implied.name()));
    }
  }

  /**
   * A ramp of small numbers is as likely a made-up series, so a total needs uneven rises or a high
   * start.
   */
  private static boolean isTotal(Samples samples) {
    double[] values = samples.values();
    double[] rises =
        IntStream.range(1, values.length)
            .mapToDouble(i -> values[i] - values[i - 1])
            .filter(rise -> rise > 0)
            .toArray();
    int[] falls =
        IntStream.range(1, values.length).filter(i -> values[i] < values[i - 1]).toArray();
    long faults = Arrays.stream(falls).filter(i -> values[i] > 0.25 * values[i - 1]).count();
    return rises.length >= LEAST_RISES
        && StatUtils.min(values) >= 0
        && falls.length <= rises.length / 6
        && faults <= rises.length / 50;
  }

  private void noteTimes(
      SeriesOptions series, Samples samples, List<HistoryRow> rows, String header, boolean holds) {
    String name = series.name();
    double[] values = samples.values();
    long[] times = samples.times();
    Spacing spacing = Spacing.of(() -> Stream.of(rows));
    boolean clocked = rows.stream().anyMatch(row -> row.time().local() % Moment.DAY != 0);
    long twins = IntStream.range(1, times.length).filter(i -> times[i] == times[i - 1]).count();
    boolean counts =
        !LEVEL.matcher(name).matches()
            && Arrays.stream(values).allMatch(value -> value == Math.rint(value))
            && StatUtils.percentile(values, 50) <= 20;
    boolean hasZeros =
        Arrays.stream(values).filter(value -> value == 0).count() > values.length / 20;
    boolean named = SOLD.matcher(header + " " + name).matches();
    maySell |= named || (counts && !hasZeros);
    if ((named || counts)
        && !hasZeros
        && ((clocked && spacing.uneven() != null)
            || (twins > times.length / 10 && times.length - twins > 2))) {
      doubts.add(
          String.format(
              "The rows of %s look like sale lines, at uneven times or several at one, and were not"
                  + " added up. If they are, add sum=%s, or count=%s if each row is one.",
              Words.quote(name), name, name));
    } else if (holds || !Double.isNaN(series.missing())) {
      return;
    } else if (!clocked
        && !hasZeros
        && (named || counts)
        && (times[times.length - 1] - times[0]) / Math.max(1, spacing.usual()) >= times.length
        && spacing.usual() < 28L * Moment.DAY) {
      doubts.add(
          String.format(
              "Some dates have no row of %s, and none has a 0. If nothing was sold then, add"
                  + " missing=%s=0.",
              Words.quote(name), name));
    } else if (clocked
        && spacing.usual() < Moment.DAY / 4
        && times[times.length - 1] - times[0] > Moment.DAY
        && rows.stream().map(row -> row.time().time().getHour() / 3).distinct().count() < 8) {
      gaps.add(
          String.format(
              "%s has no value in the same hours of each day. If it is 0 then, as the sun is at"
                  + " night, add missing=%s=0.",
              Words.quote(name), name));
    }
  }

  /** What is to be said. Gaps are explained only if they did harm. */
  public List<String> remarks(boolean withGaps) {
    return Stream.concat(doubts.stream(), withGaps ? gaps.stream() : Stream.of()).toList();
  }

  /**
   * A message without the advice to hold values, where they may be sales. Held, one sale would
   * count in every step until the next.
   */
  public String safe(String message) {
    return maySell
        ? HOLD.matcher(message).replaceAll(" If they are sales, add them up with sum=NAME.")
        : message;
  }

  /** Does some reading, and adds the remarks to a refusal. */
  public <T> T explaining(Supplier<T> reading) {
    try {
      return reading.get();
    } catch (InvalidInputException refused) {
      throw new InvalidInputException(
          safe(
              String.join(
                  " ",
                  Stream.concat(
                          Stream.of(String.valueOf(refused.getMessage())),
                          remarks(true).stream().filter(remark -> !remark.contains(" converted")))
                      .toList())));
    }
  }
}
