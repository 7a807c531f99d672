package dev.tack.io.time;

import static dev.tack.io.time.Moment.DAY;
import static dev.tack.io.time.Moment.HOUR;
import static java.util.Objects.requireNonNull;

import dev.tack.io.table.CsvTable;
import dev.tack.io.table.Field;
import dev.tack.io.text.Notes;
import dev.tack.io.text.Stamp;
import dev.tack.mdp.Words;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that number the parts of a date: hours, half hours or quarters, from 0 or 1. A second
 * column may divide each hour.
 */
public final class NumberedTimes {
  /** A numbered part of a day, such as 7, H07, Hour 3A, 02* or 06 - 07. */
  private static final Pattern NUMBER =
      Pattern.compile(
          "(?i)(?:\\p{L}{1,8}[ _]?)?(\\d{1,3})(?:[.,]0+)?[abx*]?(?:\\h?[-–]\\h?\\d\\d?)?");

  /** The lengths that a numbered part may have, in seconds. */
  private static final int[] UNITS = {HOUR, HOUR / 2, HOUR / 4, HOUR / 6, HOUR / 12};

  final int column;
  private final String header;
  private final boolean namesHours;

  /**
   * The column that divides an hour, or -1, and the seconds into the hour that each of its numbers
   * means.
   */
  int partColumn = -1;

  private final Map<Integer, Integer> parts = new HashMap<>();

  private NumberedTimes(int column, String header, boolean namesHours) {
    this.column = column;
    this.header = header;
    this.namesHours = namesHours;
  }

  /** A cell's number, or -1. */
  public static int number(String cell) {
    Matcher number = NUMBER.matcher(cell);
    return number.matches() ? Integer.parseInt(number.group(1)) : -1;
  }

  /**
   * Finds them among some free columns, by rows that have dates: by the header, or as numbers that
   * count through each date.
   */
  static @Nullable NumberedTimes find(
      CsvTable.Row header, List<CsvTable.Row> sample, int date, int hours, int[] free) {
    int[] numbered =
        Arrays.stream(free)
            .filter(
                c ->
                    !CsvTable.isIndex(header.cell(c))
                        && sample.stream().filter(row -> number(row.cell(c)) < 0).count()
                            <= sample.size() / 20)
            .toArray();
    int column =
        hours >= 0
            ? hours
            : Arrays.stream(numbered)
                .filter(c -> counts(sample, date, c))
                .boxed()
                .max(Comparator.comparing(c -> numbers(sample, c).length))
                .orElse(-1);
    if (column < 0) {
      return null;
    }
    NumberedTimes found = new NumberedTimes(column, header.cell(column), hours >= 0);
    Arrays.stream(numbered)
        .filter(c -> c != column && !Field.namesSeries(header.cell(c)))
        .forEach(c -> found.tryParts(sample, date, c));
    return found;
  }

  private static int[] numbers(List<CsvTable.Row> sample, int column) {
    return sample.stream()
        .mapToInt(row -> number(row.cell(column)))
        .filter(number -> number >= 0)
        .distinct()
        .sorted()
        .toArray();
  }

  /** Whether it mostly moves by one within a date, and starts again on the next. */
  private static boolean counts(List<CsvTable.Row> sample, int date, int column) {
    int changes = 0;
    int byOne = 0;
    int dates = 1;
    int restarts = 0;
    for (int i = 1; i < sample.size(); i++) {
      int move =
          Math.abs(number(sample.get(i).cell(column)) - number(sample.get(i - 1).cell(column)));
      boolean sameDate = sample.get(i).cell(date).equals(sample.get(i - 1).cell(date));
      changes += sameDate && move > 0 ? 1 : 0;
      byOne += sameDate && move == 1 ? 1 : 0;
      dates += sameDate ? 0 : 1;
      restarts += !sameDate && move > 1 ? 1 : 0;
    }
    int[] numbers = numbers(sample, column);
    return numbers.length > 2
        && numbers[0] <= 1
        && numbers[numbers.length - 1] <= numbers.length + 2
        && byOne > 1
        && byOne >= 0.9 * changes
        && (dates == 1 || 2 * restarts >= dates - 1);
  }

  private void tryParts(List<CsvTable.Row> sample, int date, int candidate) {
    int[] numbers = numbers(sample, candidate);
    int count = numbers.length;
    int apart = count < 2 ? 0 : numbers[1] - numbers[0];
    long hours =
        sample.stream().map(row -> row.cell(date) + " " + row.cell(column)).distinct().count();
    long all =
        sample.stream()
            .map(row -> row.cell(date) + " " + row.cell(column) + " " + row.cell(candidate))
            .distinct()
            .count();
    if (partColumn < 0
        && count > 1
        && 60 % count == 0
        && (apart == 1 || apart == 60 / count)
        && (numbers[0] == 0 || numbers[0] == apart)
        && numbers[count - 1] == numbers[0] + apart * (count - 1)
        && all > (hours - 2) * count
        && all > hours) {
      partColumn = candidate;
      IntStream.range(0, count).forEach(i -> parts.put(numbers[i], i * HOUR / count));
    }
  }

  /**
   * A date with its number in place of a clock, as if that counted hours, until {@link #place}
   * knows better. Null if the row has none.
   */
  @Nullable Stamp read(Stamp date, CsvTable.Row row) {
    int number = number(row.cell(column));
    Integer part = partColumn < 0 ? Integer.valueOf(0) : parts.get(number(row.cell(partColumn)));
    return number < 0 || part == null ? null : date.with(number * HOUR + part, date.zone(), null);
  }

  private static int numberOf(TimedRow row) {
    return requireNonNull(row.stamp).seconds() / HOUR;
  }

  /**
   * Moves rows from the start of their dates to their times. Numbers that divide no day evenly
   * become steps.
   */
  void place(
      List<? extends TimedRow> rows,
      @Nullable ZoneId zone,
      @Nullable String timesAre,
      Notes notes) {
    Map<Long, List<TimedRow>> days =
        rows.stream()
            .collect(
                Collectors.groupingBy(row -> row.time().day(), TreeMap::new, Collectors.toList()));
    int[] lasts =
        days.values().stream()
            .mapToInt(day -> day.stream().mapToInt(NumberedTimes::numberOf).max().orElse(0))
            .sorted()
            .toArray();
    int highest = lasts[lasts.length / 2];
    int unit =
        Arrays.stream(UNITS)
            .filter(one -> Math.abs(highest * one - DAY) <= HOUR)
            .findFirst()
            .orElse((namesHours || partColumn >= 0) && highest < 24 ? HOUR : 0);
    if (unit == 0) {
      rows.forEach(row -> row.step = numberOf(row));
      return;
    }
    boolean ends = timesAre != null ? timesAre.equals("ends") : EndTimes.isEnd(header);
    int first =
        rows.stream().anyMatch(row -> numberOf(row) == 0)
            ? 0
            : ends || rows.stream().anyMatch(row -> numberOf(row) * unit >= DAY) ? 1 : 0;
    notes.warn(
        String.format(
            "Column %s was read as the day's parts of %s, counted from %s%s.",
            Words.quote(header),
            Moment.span(unit),
            first,
            partColumn < 0 ? "" : ", each divided into " + parts.size()));
    days.values().forEach(day -> placeDay(day, first, unit, zone, notes));
  }

  private void placeDay(
      List<? extends TimedRow> rows, int first, int unit, @Nullable ZoneId zone, Notes notes) {
    Moment midnight = rows.get(0).time();
    int[] numbers = rows.stream().mapToInt(NumberedTimes::numberOf).distinct().sorted().toArray();
    long counted = (long) (numbers[numbers.length - 1] - first + 1) * unit;
    ZonedDateTime begins = zone == null ? null : midnight.time().toLocalDate().atStartOfDay(zone);
    long length = begins == null ? DAY : Duration.between(begins, begins.plusDays(1)).toSeconds();
    // Other files number by the clock, and skip or repeat a number.
    boolean elapsed = length != DAY && (length < DAY ? counted <= length : counted > DAY);
    long guessed =
        begins == null
                && (counted > DAY
                    || (counted == DAY - HOUR
                        && (long) numbers.length * unit == counted
                        && midnight.time().getDayOfWeek() == DayOfWeek.SUNDAY))
            ? counted - DAY
            : 0;
    if (counted > Math.max(DAY, begins == null ? DAY + HOUR : length)) {
      throw rows.get(rows.size() - 1)
          .fault(
              String.format(
                  "column %s counts to %s on %s, which is more than that day has%s.",
                  Words.quote(header),
                  numbers[numbers.length - 1],
                  midnight.time().toLocalDate(),
                  zone == null ? "" : " in " + zone));
    }
    if (guessed != 0) {
      notes.warn(
          "The clocks were taken to change at 02:00 on days of 23 or 25 hours. Add zone=ZONE to be"
              + " sure",
          midnight.time().toLocalDate().toString());
    }
    notes.heed("zone");
    for (TimedRow row : rows) {
      long seconds =
          (long) (numberOf(row) - first) * unit + requireNonNull(row.stamp).seconds() % HOUR;
      long local =
          begins != null && elapsed
              ? begins.plusSeconds(seconds).toLocalDateTime().toEpochSecond(ZoneOffset.UTC)
              : midnight.local()
                  + seconds
                  - (seconds >= 2 * HOUR + Math.max(0, guessed) ? guessed : 0);
      row.moment = new Moment(local, row.time().offset(), true, 0);
    }
  }
}
