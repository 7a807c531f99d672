package dev.tack.io.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.io.table.CsvNumbers;
import dev.tack.io.table.CsvTable;
import dev.tack.io.table.Field;
import dev.tack.io.text.Stamp;
import dev.tack.mdp.Words;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A history's dates or times, which may be spread over a date's column and a clock's or an hour's.
 */
final class TimeColumn {
  private static final Pattern TIMELY =
      Pattern.compile(
          "(?i)(.*[ _.])?(time|date|datetime|timestamp|datum|zeit|zeitstempel|day|epoch|unix|ts)(["
              + " _.(](utc|local|start|stamp|time|s|ms|from|gmt|\\().*)?");
  private static final Pattern AN_END = Pattern.compile("(?i).*\\b(end|ende|bis|to|until)\\b.*");
  private static final Pattern COMPACT =
      Pattern.compile(
          "((?:19|20)\\d\\d)([01]\\d)([0-3]\\d)(?:[T :]?([0-2]\\d)([0-5]\\d)?(?:[0-5]\\d)?(Z?))?");
  private static final Pattern EPOCH = Pattern.compile("(\\d{9,10})(\\d{3}|\\.\\d+)?");

  /** A spreadsheet's day numbers, from 1982 to 2064. */
  private static final Pattern SERIAL = Pattern.compile("[345]\\d{4}([.,]\\d+)?");

  private static final int SERIAL_OF_1970 = 25_569;
  private static final int HOUR = 3600;

  /**
   * A row's place in time.
   *
   * @param local seconds since 1970 by the clock on the wall
   * @param length of its interval, in seconds; 0 if it has none
   */
  record Moment(long local, @Nullable ZoneOffset offset, boolean withClock, long length) {
    long instant() {
      return local - (offset == null ? 0 : offset.getTotalSeconds());
    }

    String iso() {
      return Stamp.iso(LocalDateTime.ofEpochSecond(local, 0, ZoneOffset.UTC), withClock, offset);
    }
  }

  private final String name;
  private final int date;
  private final HistoryOptions options;
  private final boolean numbers;

  /** Whether the user named it, so that it must not be done without. */
  final boolean mapped;

  private int clock = -1;
  private int hour = -1;
  private int end = -1;

  private TimeColumn(String name, int date, boolean mapped, HistoryOptions options) {
    this.name = name;
    this.date = date;
    this.mapped = mapped;
    this.options = options;
    numbers =
        mapped
            || (TIMELY.matcher(name).matches()
                && !name.matches("(?i).*(travel|wait|lead|cycle|response).*"));
  }

  /**
   * Finds the columns by their first rows, and adds them to those that are taken. Null if there is
   * none.
   */
  static @Nullable TimeColumn find(
      CsvTable.Row header,
      List<CsvTable.Row> sample,
      Map<String, Integer> mapped,
      BitSet taken,
      HistoryOptions options) {
    List<TimeColumn> dates = new ArrayList<>();
    mapped.forEach(
        (name, c) -> {
          if (Field.named(name, EnumSet.of(Field.TIME)).isPresent()) {
            dates.add(new TimeColumn(header.cell(c), c, true, options));
          }
        });
    dates.sort(
        Comparator.comparing(
            column -> !mostly(sample, column.date, cell -> column.parse(cell) != null)));
    IntStream.range(0, header.cells().size())
        .filter(c -> !taken.get(c))
        .mapToObj(c -> new TimeColumn(header.cell(c), c, false, options))
        .filter(column -> mostly(sample, column.date, cell -> column.parse(cell) != null))
        .sorted(
            Comparator.comparing(column -> AN_END.matcher(column.name.replace('_', ' ')).matches()))
        .forEach(dates::add);
    if (dates.isEmpty()) {
      return null;
    }
    TimeColumn found = dates.get(0);
    taken.set(found.date);
    if (dates.size() > 1 && AN_END.matcher(dates.get(1).name.replace('_', ' ')).matches()) {
      found.end = dates.get(1).date;
      taken.set(found.end);
    }
    if (mostly(
        sample,
        found.date,
        cell -> found.parse(cell) != null && requireNonNull(found.parse(cell)).seconds() < 0)) {
      found.findClock(header, sample, mapped, taken);
    }
    return found;
  }

  private void findClock(
      CsvTable.Row header, List<CsvTable.Row> sample, Map<String, Integer> mapped, BitSet taken) {
    Stamp anyDay = Stamp.of(Instant.EPOCH);
    int[] clocks =
        IntStream.range(0, header.cells().size())
            .filter(c -> c != date && (!taken.get(c) || mapped.containsValue(c)))
            .filter(
                c ->
                    mostly(
                        sample, c, cell -> !CsvNumbers.isNumber(cell) && anyDay.at(cell) != null))
            .limit(2)
            .toArray();
    Arrays.stream(clocks).forEach(taken::set);
    if (clocks.length > 0) {
      clock = clocks[0];
      end = clocks.length > 1 && AN_END.matcher(header.cell(clocks[1])).matches() ? clocks[1] : -1;
    } else {
      hour =
          Field.columns(header, EnumSet.of(Field.HOUR), mapped, taken).getOrDefault(Field.HOUR, -1);
    }
  }

  private static boolean mostly(List<CsvTable.Row> sample, int column, Predicate<String> fits) {
    List<String> cells =
        sample.stream().map(row -> row.cell(column)).filter(cell -> !cell.isEmpty()).toList();
    long fitting = cells.stream().filter(fits).count();
    return fitting > 0 && 2 * fitting >= cells.size();
  }

  private @Nullable Stamp parse(String cell) {
    Stamp stamp = Stamp.parse(cell, options.dateOrder() != null);
    if (stamp != null || !numbers) {
      return stamp;
    }
    Matcher m = COMPACT.matcher(cell);
    if (m.matches() && cell.length() != 10) {
      return Stamp.parse(
          m.group(1)
              + "-"
              + m.group(2)
              + "-"
              + m.group(3)
              + (m.group(4) == null
                  ? ""
                  : " " + m.group(4) + ":" + requireNonNullElse(m.group(5), "00") + m.group(6)));
    }
    if (m.usePattern(SERIAL).matches()) {
      double days = Double.parseDouble(cell.replace(',', '.'));
      Stamp moment =
          Stamp.of(Instant.ofEpochSecond(60 * Math.round((days - SERIAL_OF_1970) * 24 * 60)));
      return new Stamp(
          moment.year(),
          moment.first(),
          moment.second(),
          false,
          days == Math.rint(days) ? -1 : moment.seconds(),
          null,
          null);
    }
    return m.usePattern(EPOCH).matches()
        ? Stamp.of(Instant.ofEpochSecond(Long.parseLong(m.group(1))))
        : null;
  }

  boolean isBlankIn(CsvTable.Row row) {
    return row.cell(date).isEmpty();
  }

  /** Whether a row has a date at all. */
  boolean isIn(CsvTable.Row row) {
    return parse(row.cell(date)) != null;
  }

  /** The text that rows of one moment share. */
  String key(CsvTable.Row row) {
    return row.cell(date) + " " + row.cell(clock) + row.cell(hour);
  }

  Stamp read(CsvTable.Row row) {
    Stamp stamp = parse(row.cell(date));
    if (stamp != null && clock >= 0) {
      stamp = stamp.at(row.cell(clock));
    } else if (stamp != null && hour >= 0) {
      stamp =
          row.cell(hour).matches("[01]?\\d|2[0-5]")
              ? with(stamp, HOUR * Integer.parseInt(row.cell(hour)), null)
              : null;
    }
    if (stamp == null) {
      throw row.fault(
          String.format(
              "column %s is %s, which is no date or time. Write it as 2024-03-01 or 2024-03-01"
                  + " 08:00.",
              Words.quote(name), Words.quote(key(row).strip())));
    }
    return end < 0
        ? stamp
        : with(stamp, stamp.seconds(), clock >= 0 ? stamp.at(row.cell(end)) : parse(row.cell(end)));
  }

  private static Stamp with(Stamp stamp, int seconds, @Nullable Stamp until) {
    return new Stamp(
        stamp.year(), stamp.first(), stamp.second(), stamp.open(), seconds, stamp.offset(), until);
  }

  /** The rows' moments, now that all their stamps are known. */
  List<Moment> resolve(List<HistoryRow> rows, List<String> warnings) {
    boolean monthFirst = monthFirst(rows);
    ZoneId zone = options.zoneId();
    List<Moment> moments = new ArrayList<>(rows.size());
    long shift = endingShift(rows, warnings);
    Set<Long> longDays =
        hour < 0
            ? Set.of()
            : rows.stream()
                .filter(row -> stamp(row).seconds() > 24 * HOUR)
                .map(row -> day(row, monthFirst))
                .collect(Collectors.toSet());
    for (HistoryRow row : rows) {
      Stamp stamp = stamp(row);
      // Where hours are counted, the third of a day of 25 is the second once more.
      boolean putBack =
          stamp.seconds() - shift > 2 * HOUR && longDays.contains(day(row, monthFirst));
      LocalDateTime local =
          requireNonNull(stamp.local(monthFirst)).minusSeconds(shift + (putBack ? HOUR : 0));
      ZoneOffset offset =
          stamp.offset() == null
                  && stamp.seconds() >= 0
                  && name.matches(".*\\b(UTC|GMT|utc)\\b(?![+-]).*")
              ? ZoneOffset.UTC
              : stamp.offset();
      if (zone != null && offset != null) {
        ZonedDateTime there = local.atOffset(offset).atZoneSameInstant(zone);
        local = there.toLocalDateTime();
        offset = there.getOffset();
      }
      moments.add(
          new Moment(
              local.toEpochSecond(ZoneOffset.UTC),
              offset,
              stamp.seconds() >= 0,
              length(stamp, monthFirst)));
    }
    return moments;
  }

  private static long day(HistoryRow row, boolean monthFirst) {
    return requireNonNull(with(stamp(row), 0, null).local(monthFirst)).toLocalDate().toEpochDay();
  }

  private static Stamp stamp(HistoryRow row) {
    return requireNonNull(row.stamp);
  }

  /** Times that run up to 24:00, and never from 0:00, are the ends of their steps. */
  private static long endingShift(List<HistoryRow> rows, List<String> warnings) {
    IntSummaryStatistics clock =
        rows.stream().mapToInt(row -> stamp(row).seconds()).summaryStatistics();
    if (clock.getMax() < 24 * HOUR || clock.getMin() <= 0) {
      return 0;
    }
    warnings.add("The times run up to 24:00, so each was taken as the end of its step.");
    return clock.getMin();
  }

  private static long length(Stamp stamp, boolean monthFirst) {
    LocalDateTime from = stamp.local(monthFirst);
    LocalDateTime until = stamp.end() == null ? null : stamp.end().local(monthFirst);
    return from == null || until == null
        ? 0
        : Math.max(0, Duration.between(from, until).toSeconds());
  }

  private boolean monthFirst(List<HistoryRow> rows) {
    Optional<HistoryRow> notDayFirst =
        rows.stream().filter(row -> !fits(stamp(row), false)).findFirst();
    Optional<HistoryRow> notMonthFirst =
        rows.stream().filter(row -> !fits(stamp(row), true)).findFirst();
    boolean monthFirst =
        options.dateOrder() != null
            ? options.dateOrder().startsWith("month")
            : notDayFirst.isPresent()
                && notMonthFirst.map(row -> row.line > notDayFirst.get().line).orElse(true);
    Optional<HistoryRow> wrong = monthFirst ? notMonthFirst : notDayFirst;
    if (wrong.isPresent()) {
      throw wrong
          .get()
          .fault(
              String.format(
                  "column %s has a date that does not exist%s",
                  Words.quote(name),
                  stamp(wrong.get()).open()
                      ? ", with the "
                          + (monthFirst ? "month" : "day")
                          + " first as in the rest of the file."
                      : "."));
    }
    if (options.dateOrder() == null && notDayFirst.isEmpty() && notMonthFirst.isEmpty()) {
      for (HistoryRow row : rows) {
        Stamp stamp = stamp(row);
        if (stamp.open() && stamp.first() != stamp.second()) {
          throw row.fault(
              "in "
                  + String.format(
                      Locale.ROOT, "%02d/%02d/%d", stamp.first(), stamp.second(), stamp.year())
                  + " the day cannot be told from the month, and no other date of the file tells."
                  + " Add dateOrder=day-first or dateOrder=month-first.");
        }
      }
    }
    return monthFirst;
  }

  /** An interval that begins at a time of day does not last for weeks. */
  private static boolean fits(Stamp stamp, boolean monthFirst) {
    return stamp.local(monthFirst) != null
        && (!stamp.open() || stamp.seconds() <= 0 || length(stamp, monthFirst) <= 48 * HOUR);
  }
}
