package dev.tack.io.time;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.io.table.CsvNumbers;
import dev.tack.io.table.CsvTable;
import dev.tack.io.table.Field;
import dev.tack.io.text.Notes;
import dev.tack.io.text.Stamp;
import dev.tack.io.text.Zones;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A history's dates or times, which may be spread over a date's column and a clock's or a number's.
 */
public final class TimeColumn {
  private static final Pattern TIMELY =
      Pattern.compile(
          "(?i)(.*["
              + " _.])?(time|date|datetime|timestamp|datum|zeit|zeitstempel|day|epoch|unix|ts|settlementdate|last.(changed|updated))(["
              + " _.(](utc|local|start|stamp|time|s|ms|from|gmt|\\().*)?");
  private static final Pattern COMPACT =
      Pattern.compile(
          "((?:19|20)\\d\\d)([01]\\d)([0-3]\\d)(?:[T :]?([0-2]\\d)([0-5]\\d)?(?:[0-5]\\d)?(Z?))?");
  private static final Pattern EPOCH = Pattern.compile("(\\d{9,10})(\\d{3}|\\.\\d+)?");

  /** A spreadsheet's day numbers, from 1982 to 2064. */
  private static final Pattern SERIAL = Pattern.compile("[345]\\d{4}([.,]\\d+)?");

  private static final int SERIAL_OF_1970 = 25_569;

  private final CsvTable.Row header;
  private final int date;
  private final TimeOptions options;

  /** Whether its header lets it hold a spreadsheet's day numbers, or seconds since 1970. */
  private final boolean numbers;

  /** Whether its cells are dates without marks, such as 2024030108. */
  private final boolean compact;

  /** Whether the user named it, so that it must not be done without. */
  public final boolean mapped;

  private int clock = -1;
  private int end = -1;
  private @Nullable NumberedTimes numbered;

  private TimeColumn(
      CsvTable.Row header,
      List<CsvTable.Row> sample,
      int date,
      boolean mapped,
      TimeOptions options) {
    this.header = header;
    this.date = date;
    this.mapped = mapped;
    this.options = options;
    numbers = mapped || namesTimes(header.cell(date));
    compact =
        mostly(
            sample,
            date,
            cell -> {
              Stamp stamp = parseCompact(cell);
              return stamp != null && stamp.local(false) != null;
            });
  }

  public static boolean namesTimes(String header) {
    return TIMELY.matcher(header).matches()
        && !header.matches("(?i).*(travel|wait|lead|cycle|response).*");
  }

  /**
   * Finds the columns by their first rows, and adds them to those that are taken. Null if there is
   * none.
   */
  public static @Nullable TimeColumn find(
      CsvTable.Row header,
      List<CsvTable.Row> sample,
      Map<String, Integer> mapped,
      BitSet taken,
      TimeOptions options) {
    List<TimeColumn> named =
        mapped.entrySet().stream()
            .filter(one -> Field.named(one.getKey(), EnumSet.of(Field.TIME)).isPresent())
            .map(one -> new TimeColumn(header, sample, one.getValue(), true, options))
            .sorted(Comparator.comparing(column -> !column.isIn(sample)))
            .toList();
    List<TimeColumn> others =
        IntStream.range(0, header.cells().size())
            .filter(c -> !taken.get(c))
            .mapToObj(c -> new TimeColumn(header, sample, c, false, options))
            .filter(column -> column.isIn(sample))
            .toList();
    List<TimeColumn> candidates = named.isEmpty() ? others : named.subList(0, 1);
    if (candidates.isEmpty()) {
      return null;
    }
    candidates.forEach(column -> column.findTimeOfDay(sample, mapped, (BitSet) taken.clone()));
    // A date of publication or of billing tells fewer rows apart than the time does.
    long most = candidates.stream().mapToLong(column -> column.keys(sample)).max().orElse(0);
    TimeColumn found =
        candidates.stream()
            .filter(column -> column.keys(sample) >= 0.9 * most)
            .min(
                Comparator.<TimeColumn, Boolean>comparing(column -> EndTimes.isEnd(column.name()))
                    .thenComparing(
                        column -> options.zone() != null && Zones.inHeader(column.name()) == null))
            .orElseThrow();
    if (found.clock < 0 && found.numbered == null && !EndTimes.isEnd(found.name())) {
      found.end =
          others.stream()
              .filter(
                  other ->
                      EndTimes.isEnd(other.name())
                          && Objects.equals(
                              Zones.inHeader(other.name()), Zones.inHeader(found.name())))
              .mapToInt(other -> other.date)
              .findFirst()
              .orElse(-1);
    }
    found.columns().forEach(taken::set);
    if (found.end >= 0) {
      taken.set(found.end);
    }
    return found;
  }

  private boolean isIn(List<CsvTable.Row> sample) {
    return mostly(sample, date, cell -> parse(cell) != null);
  }

  private long keys(List<CsvTable.Row> sample) {
    return sample.stream().map(this::key).distinct().count();
  }

  /** The header of the column that has the time of day. */
  String name() {
    return header.cell(clock >= 0 ? clock : date);
  }

  private IntStream columns() {
    return IntStream.of(
            date,
            clock,
            numbered == null ? -1 : numbered.column,
            numbered == null ? -1 : numbered.partColumn)
        .filter(c -> c >= 0);
  }

  /** Beside dates that have no time, or always midnight. */
  private void findTimeOfDay(List<CsvTable.Row> sample, Map<String, Integer> mapped, BitSet taken) {
    List<CsvTable.Row> dated = sample.stream().filter(this::isIn).toList();
    if (dated.stream().anyMatch(row -> requireNonNull(parse(row.cell(date))).seconds() > 0)) {
      return;
    }
    int[] free =
        IntStream.range(0, header.cells().size())
            .filter(c -> c != date && (!taken.get(c) || mapped.containsValue(c)))
            .toArray();
    List<Integer> clocks =
        Arrays.stream(free)
            .filter(c -> mostly(dated, c, TimeColumn::isClock))
            .boxed()
            .sorted(Comparator.comparing(c -> EndTimes.isEnd(header.cell(c))))
            .toList();
    if (clocks.isEmpty()) {
      int hours =
          Field.columns(header, EnumSet.of(Field.HOUR), mapped, taken).getOrDefault(Field.HOUR, -1);
      numbered =
          NumberedTimes.find(
              header, dated, date, hours, Arrays.stream(free).filter(c -> !taken.get(c)).toArray());
    } else {
      clock = clocks.get(0);
      end =
          clocks.stream()
              .skip(1)
              .filter(c -> EndTimes.isEnd(header.cell(c)))
              .findFirst()
              .orElse(-1);
    }
  }

  public static boolean isClock(String cell) {
    return !CsvNumbers.isNumber(cell)
        && cell.matches("(?i).*(\\d[:.h]\\d\\d|[ap]\\.?m|uhr).*")
        && Stamp.of(Instant.EPOCH).at(cell) != null;
  }

  public static boolean mostly(List<CsvTable.Row> sample, int column, Predicate<String> fits) {
    List<String> cells =
        sample.stream()
            .map(row -> row.cell(column))
            .filter(cell -> !cell.isEmpty())
            .limit(50)
            .toList();
    long fitting = cells.stream().filter(fits).count();
    return fitting > 0 && 2 * fitting >= cells.size();
  }

  private static @Nullable Stamp parseCompact(String cell) {
    Matcher m = COMPACT.matcher(cell);
    return !m.matches()
        ? null
        : Stamp.parse(
            String.join("-", m.group(1), m.group(2), m.group(3))
                + (m.group(4) == null
                    ? ""
                    : " " + m.group(4) + ":" + requireNonNullElse(m.group(5), "00") + m.group(6)));
  }

  private @Nullable Stamp parse(String cell) {
    Stamp stamp = Stamp.parse(cell, options.dateOrder() != null);
    return stamp != null
        ? stamp
        : compact ? parseCompact(cell) : numbers ? parseNumber(cell) : null;
  }

  /** Reads a spreadsheet's day number, or the seconds since 1970. */
  private static @Nullable Stamp parseNumber(String cell) {
    Matcher m = SERIAL.matcher(cell);
    if (m.matches()) {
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

  public boolean isBlankIn(CsvTable.Row row) {
    return row.cell(date).isEmpty();
  }

  /** Whether a row has a date at all. */
  boolean isIn(CsvTable.Row row) {
    return parse(row.cell(date)) != null;
  }

  /** The text that rows of one moment share. */
  public String key(CsvTable.Row row) {
    return columns().mapToObj(row::cell).collect(Collectors.joining(" "));
  }

  /** All the text that {@link #read} reads. */
  public String keyWithEnd(CsvTable.Row row) {
    return clock < 0 && end < 0 && numbered == null
        ? row.cell(date)
        : key(row) + "\n" + row.cell(end);
  }

  /** Whether its rows are numbered within their dates. */
  public boolean isNumbered() {
    return numbered != null;
  }

  /** Whether its header says that times are the ends of intervals. */
  public boolean namesEnds() {
    return EndTimes.isEnd(name());
  }

  /** Null if the row has no whole time. */
  public @Nullable Stamp read(CsvTable.Row row) {
    Stamp stamp = parse(row.cell(date));
    stamp =
        stamp == null
            ? null
            : clock >= 0
                ? stamp.at(row.cell(clock))
                : numbered != null ? numbered.read(stamp, row) : stamp;
    return stamp == null || end < 0
        ? stamp
        : stamp.with(
            stamp.seconds(),
            stamp.zone(),
            clock >= 0 ? stamp.at(row.cell(end)) : parse(row.cell(end)));
  }

  public InvalidInputException unreadable(CsvTable.Row row) {
    return row.fault(
        String.format(
            "column %s is %s, which is no date or time. Write it as 2024-03-01 or 2024-03-01"
                + " 08:00.",
            Words.quote(header.cell(date)), Words.quote(key(row).strip())));
  }

  /** Whether each row's time is known to be its start: it is numbered, or has its end beside it. */
  boolean givesStarts(List<? extends TimedRow> rows) {
    return numbered != null
        || rows.stream().anyMatch(row -> row.moment != null && row.moment.length() > 0);
  }

  /** Gives rows their moments, in the user's zone, now that all their stamps are known. */
  public void resolve(List<? extends TimedRow> rows, boolean areSteps, Notes notes) {
    settleDashes(rows);
    boolean monthFirst = DateOrder.monthFirst(rows, options.dateOrder(), header.cell(date));
    String usual =
        Stream.of(name(), header.cell(date), header.cell(numbered == null ? -1 : numbered.column))
            .map(Zones::inHeader)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    ZoneId zone = options.zone();
    for (TimedRow row : rows) {
      Stamp stamp = requireNonNull(row.stamp);
      if (stamp.open()) {
        notes.heed("dateOrder");
      }
      LocalDateTime local =
          requireNonNull((numbered == null ? stamp : stamp.with(0, null, null)).local(monthFirst));
      String own = stamp.seconds() < 0 ? null : stamp.zone() != null ? stamp.zone() : usual;
      ZoneOffset offset = own == null ? null : Zones.offset(own, local, zone);
      if (own != null && offset == null) {
        throw row.fault(
            String.format(
                "the time zone %s is unknown, or has several meanings. Write an offset such as"
                    + " -06:00 in its place, or name the zone that is called so, as in"
                    + " zone=America/Chicago.",
                Words.quote(own)));
      }
      row.moment =
          new Moment(
              local.toEpochSecond(ZoneOffset.UTC),
              offset,
              numbered == null && stamp.seconds() >= 0,
              DateOrder.length(stamp, monthFirst));
    }
    if (areSteps) {
      dropStrayZones(rows, notes);
    }
    if (numbered != null && !rows.isEmpty()) {
      numbered.place(rows, usual == null ? zone : ZoneOffset.UTC, options.timesAre(), notes);
    }
    for (TimedRow row : rows) {
      Moment written = row.time();
      if (zone != null && written.offset() != null) {
        ZoneOffset there = zone.getRules().getOffset(Instant.ofEpochSecond(written.instant()));
        row.moment =
            new Moment(written.instant() + there.getTotalSeconds(), there, true, written.length());
        notes.heed("zone");
      }
    }
  }

  /** Some exports name the zone only where the clocks change. Steps must go by one clock. */
  private static void dropStrayZones(List<? extends TimedRow> rows, Notes notes) {
    if (rows.stream().map(row -> row.time().offset() == null).distinct().count() > 1) {
      notes.warn(
          "Only some times name a zone, so all were read by the clock, as they are written.");
      for (TimedRow row : rows) {
        Moment written = row.time();
        row.moment = new Moment(written.local(), null, written.withClock(), written.length());
      }
    }
  }

  /**
   * In 08:00-05:00, an offset stays the same from row to row, or changes by an hour. An interval's
   * end moves on.
   */
  private static void settleDashes(List<? extends TimedRow> rows) {
    List<Stamp> stamps = rows.stream().map(row -> requireNonNull(row.stamp)).toList();
    IntSummaryStatistics ends =
        stamps.stream()
            .filter(Stamp::mayHaveOffset)
            .mapToInt(stamp -> requireNonNull(stamp.end()).seconds())
            .summaryStatistics();
    boolean offsets =
        ends.getMax() - ends.getMin() <= Moment.HOUR
            && !stamps.stream().filter(Stamp::mayHaveOffset).allMatch(Stamp::isShortInterval);
    for (TimedRow row : rows) {
      Stamp stamp = requireNonNull(row.stamp);
      if (stamp.mayHaveOffset()) {
        row.stamp =
            stamp.with(
                stamp.seconds(), offsets ? stamp.zone() : null, offsets ? null : stamp.end());
      }
    }
  }

  public boolean uses(int column) {
    return column == end || columns().anyMatch(own -> own == column);
  }
}
