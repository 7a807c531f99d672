package dev.tack.io.text;

import static java.util.Objects.requireNonNullElse;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.format.TextStyle;
import java.time.temporal.IsoFields;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A date or a moment as people write it. Whether 01/02/2024 has its day or its month first is left
 * open, as only the rest of its file can tell.
 *
 * @param first the day; or if {@code open}, the first of day and month
 * @param second the month; or the other of the two
 * @param seconds since midnight, up to 24:00; negative if there is no time of day
 * @param zone as it was written: see {@link Zones}
 * @param end the other end, if it is an interval. {@code 08:00-09:00} may be one, or have a
 *     negative offset, so it gets both.
 */
public record Stamp(
    int year,
    int first,
    int second,
    boolean open,
    int seconds,
    @Nullable String zone,
    @Nullable Stamp end) {
  private static final String MONTH = "(\\p{L}{3,9})\\.?";
  private static final String REST = "(?![\\d:])[T_,@ ]*(.*)";
  private static final Pattern WEEKDAY =
      Pattern.compile(
          "(?i)^(mon|tue|wed|thu|fri|sat|sun|mo|di|mi|do|fr|sa|so)(\\p{L}*(day|tag|woch))?[.,]*\\s+");
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})[-/.](\\d{1,2})[-/.](\\d{1,2})" + REST);
  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d{1,2})([-/.]) ?(\\d{1,2})\\2 ?(\\d{4}|\\d{2})" + REST);
  private static final Pattern MONTH_FIRST =
      Pattern.compile(MONTH + " (\\d{1,2})(?:st|nd|rd|th)?,? (\\d{4})" + REST);
  private static final Pattern DAY_FIRST =
      Pattern.compile(
          "(\\d{1,2})(?:st|nd|rd|th|\\.)?[- /]?" + MONTH + "[- /]?(\\d{4}|\\d{2})" + REST);
  private static final Pattern YEAR_MONTH = Pattern.compile("(\\d{4})-(\\d{2})");
  private static final Pattern ISO_WEEK =
      Pattern.compile("(?i)(\\d{4})[- /]?W(\\d{1,2})(?:-([1-7]))?");
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(\\d{1,2})(?:[:.h](\\d{2})(?::(\\d{2})(?:[.,]\\d+)?)?)? ?(?:([ap])\\.?m\\.?|uhr)?"
              + " ?(.*)");
  private static final Pattern ZONE =
      Pattern.compile(
          "(?i)\\(?(?:([a-z]{1,5})(?![a-z/]) ?)?([-+]\\d{1,2}(?::?\\d{2})?)?\\)?"
              + " ?(\\[[\\w/+-]+]|[a-z]+/[\\w/]+|[a-z]{3,5})?");
  private static final Pattern UNTIL =
      Pattern.compile(
          " [-–—] | (?:to|bis) |(?<=[\\dZ])/(?=\\d{4}-)|(?<=:\\d\\d)[-–](?=\\d\\d:\\d\\d$)(?<![T"
              + " ]\\d\\d:\\d\\d[-–])(?<!:\\d\\d:\\d\\d[-–])");
  private static final Pattern SPACES = Pattern.compile("\\h+");

  static final Map<String, Integer> MONTHS = months();
  private static final int LONGEST = 100;
  private static final int DAY = 86_400;

  private static Map<String, Integer> months() {
    Map<String, Integer> months = new HashMap<>(Map.of("sept", 9, "mrz", 3));
    for (Month month : Month.values()) {
      for (Locale language : List.of(Locale.ENGLISH, Locale.GERMAN)) {
        String name = month.getDisplayName(TextStyle.FULL, language).toLowerCase(Locale.ROOT);
        months.put(name, month.getValue());
        months.put(name.substring(0, 3), month.getValue());
      }
    }
    return Map.copyOf(months);
  }

  /** Null unless the text has the form of a date. One with dots has its day first. */
  public static @Nullable Stamp parse(String given) {
    return parse(given, false);
  }

  /** Reads a date, where the order of day and month may be left open for dates with dots too. */
  public static @Nullable Stamp parse(String given, boolean dotsOpen) {
    if (given.length() > LONGEST) {
      return null;
    }
    String[] ends = UNTIL.split(SPACES.matcher(given).replaceAll(" "), 2);
    Stamp start = parseOne(ends[0], dotsOpen);
    if (start == null || ends.length == 1) {
      return start;
    }
    Stamp end = parseOne(ends[1], dotsOpen);
    end = end != null ? end : start.at(ends[1]);
    return end == null
        ? null
        : new Stamp(
            start.year, start.first, start.second, start.open, start.seconds, start.zone, end);
  }

  private static @Nullable Stamp parseOne(String given, boolean dotsOpen) {
    String text =
        given.isEmpty() || Character.isDigit(given.charAt(0))
            ? given
            : WEEKDAY.matcher(given).replaceFirst("");
    Matcher m = YEAR_FIRST.matcher(text);
    if (m.matches()) {
      Stamp stamp = date(m.group(1), m.group(3), Integer.valueOf(m.group(2)), false, m.group(4));
      return stamp != null && stamp.mayHaveOffset() && text.contains("T")
          ? stamp.with(stamp.seconds, stamp.zone, null)
          : stamp;
    }
    if (m.usePattern(YEAR_LAST).matches()) {
      return date(
          m.group(4),
          m.group(1),
          Integer.valueOf(m.group(3)),
          dotsOpen || !m.group(2).equals("."),
          m.group(5));
    }
    if (m.usePattern(MONTH_FIRST).matches()) {
      return date(
          m.group(3),
          m.group(2),
          MONTHS.get(m.group(1).toLowerCase(Locale.ROOT)),
          false,
          m.group(4));
    }
    if (m.usePattern(DAY_FIRST).matches()) {
      return date(
          m.group(3),
          m.group(1),
          MONTHS.get(m.group(2).toLowerCase(Locale.ROOT)),
          false,
          m.group(4));
    }
    if (m.usePattern(ISO_WEEK).matches()) {
      LocalDate first = LocalDate.of(Integer.parseInt(m.group(1)), 1, 4).with(DayOfWeek.MONDAY);
      LocalDate day =
          first
              .plusWeeks(Integer.parseInt(m.group(2)) - 1L)
              .plusDays(Integer.parseInt(requireNonNullElse(m.group(3), "1")) - 1L);
      return day.get(IsoFields.WEEK_BASED_YEAR) != Integer.parseInt(m.group(1))
          ? null
          : new Stamp(
              day.getYear(), day.getDayOfMonth(), day.getMonthValue(), false, -1, null, null);
    }
    return m.usePattern(YEAR_MONTH).matches()
        ? date(m.group(1), "1", Integer.valueOf(m.group(2)), false, "")
        : null;
  }

  /** Two digits are a year from 1970 to 2069. */
  private static @Nullable Stamp date(
      String year, String day, @Nullable Integer month, boolean open, String rest) {
    if (month == null) {
      return null;
    }
    int number = Integer.parseInt(year);
    Stamp date =
        new Stamp(
            year.length() > 2 ? number : number + (number < 70 ? 2000 : 1900),
            Integer.parseInt(day),
            month,
            open,
            -1,
            null,
            null);
    return rest.isEmpty() ? date : date.at(rest);
  }

  /** This date at a time of day, which may be an interval; null unless the text is one. */
  public @Nullable Stamp at(String text) {
    String[] ends = UNTIL.split(SPACES.matcher(text).replaceAll(" "), 2);
    Matcher clock = CLOCK.matcher(ends[0]);
    if (!clock.matches()) {
      return null;
    }
    Matcher zone = ZONE.matcher(clock.group(5));
    int hour = Integer.parseInt(clock.group(1));
    int minute = Integer.parseInt(requireNonNullElse(clock.group(2), "0"));
    int sixty = Integer.parseInt(requireNonNullElse(clock.group(3), "0"));
    String half = clock.group(4);
    int time =
        3600 * (half == null ? hour : hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0))
            + 60 * minute
            + sixty;
    if (!zone.matches() || minute > 59 || sixty > 59 || time > DAY || (half != null && hour > 12)) {
      return null;
    }
    Stamp until = ends.length > 1 ? at(ends[1]) : null;
    String dashed =
        ends.length > 1 && text.matches("[\\d:]+-(0\\d|1[0-2]):[03]0") ? "-" + ends[1] : null;
    return with(
        time,
        Stream.of(zone.group(2), zone.group(3), zone.group(1), dashed)
            .filter(Objects::nonNull)
            .findFirst()
            .map(name -> name.replaceAll("[\\[\\]]", ""))
            .orElse(null),
        until);
  }

  /** This date, with another time of day, zone and end. */
  public Stamp with(int newSeconds, @Nullable String newZone, @Nullable Stamp newEnd) {
    return new Stamp(year, first, second, open, newSeconds, newZone, newEnd);
  }

  /** Whether its end may be a negative offset instead. */
  public boolean mayHaveOffset() {
    return zone != null && zone.startsWith("-") && end != null && end.zone == null;
  }

  /** Whether it would be an interval of at most an hour. */
  public boolean isShortInterval() {
    return end != null && Math.floorMod(end.seconds - seconds - 1, DAY) < 3600;
  }

  /** Null if it names no zone, or one that is not known. */
  public @Nullable ZoneOffset offset(LocalDateTime local) {
    return zone == null || (mayHaveOffset() && isShortInterval())
        ? null
        : Zones.offset(zone, local, null);
  }

  public static Stamp of(Instant moment) {
    OffsetDateTime utc = moment.atOffset(ZoneOffset.UTC);
    return new Stamp(
        utc.getYear(),
        utc.getDayOfMonth(),
        utc.getMonthValue(),
        false,
        utc.toLocalTime().toSecondOfDay(),
        "Z",
        null);
  }

  /** The time on the clock, under a reading of day and month; null if there is no such date. */
  public @Nullable LocalDateTime local(boolean monthFirst) {
    int month = open && monthFirst ? first : second;
    int day = open && monthFirst ? second : first;
    return month >= 1 && month <= 12 && YearMonth.of(year, month).isValidDay(day)
        ? LocalDate.of(year, month, day).atStartOfDay().plusSeconds(Math.max(0, seconds))
        : null;
  }

  /** A field of a JSON request, in ISO 8601. */
  public static @Nullable String standard(String field, @Nullable String text) {
    if (text == null) {
      return null;
    }
    Stamp stamp = parse(text);
    LocalDateTime local = stamp == null || stamp.open ? null : stamp.local(false);
    if (stamp == null || local == null) {
      throw new InvalidInputException(
          field
              + " is "
              + Words.quote(text)
              + ". Write it as 2024-03-01 or 2024-03-01T08:00+01:00.");
    }
    return iso(local, stamp.seconds >= 0, stamp.offset(local));
  }

  public static String iso(LocalDateTime local, boolean withClock, @Nullable ZoneOffset offset) {
    return !withClock
        ? local.toLocalDate().toString()
        : offset == null ? local.toString() : local.atOffset(offset).toString();
  }

  /**
   * Compares two times that {@link #iso} wrote: as moments if both have an offset, else by the
   * clock.
   */
  public static boolean isAfter(String time, String other) {
    Stamp one = parse(time);
    Stamp two = parse(other);
    LocalDateTime first = one == null ? null : one.local(false);
    LocalDateTime second = two == null ? null : two.local(false);
    if (one == null || two == null || first == null || second == null) {
      return true;
    }
    ZoneOffset there = one.offset(first);
    ZoneOffset here = two.offset(second);
    return (there == null || here == null)
        ? first.isAfter(second)
        : first.toInstant(there).isAfter(second.toInstant(here));
  }
}
