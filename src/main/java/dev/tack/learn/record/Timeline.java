package dev.tack.learn.record;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;

/**
 * Numbers the steps of a session on a clock. Steps under a day go by elapsed time, and days and
 * weeks by the zone's calendar. Times are seconds since 1970.
 *
 * @param origin where step 0 begins: a time, or for days and weeks a day since 1970
 */
public record Timeline(int seconds, ZoneId zone, long origin) {
  public static final int DAY = 86_400;

  /**
   * The timeline whose step 0 holds a time. Steps under a day begin at midnight in standard time.
   */
  public static Timeline from(long time, int seconds, ZoneId zone) {
    Instant instant = Instant.ofEpochSecond(time);
    int offset = zone.getRules().getStandardOffset(instant).getTotalSeconds();
    return new Timeline(
        seconds,
        zone,
        seconds < DAY
            ? time - Math.floorMod(time + offset, seconds)
            : LocalDate.ofInstant(instant, zone).toEpochDay());
  }

  public boolean isWithinDay() {
    return seconds < DAY;
  }

  /** The step that holds a time. */
  public int stepAt(long time) {
    return (int)
        (isWithinDay()
            ? Math.floorDiv(time - origin, seconds)
            : Math.floorDiv(Math.floorDiv(time + offsetAt(time), DAY) - origin, seconds / DAY));
  }

  /** The first step that begins at a time or later. */
  public int stepFrom(long time) {
    return stepAt(time - 1) + 1;
  }

  public long start(int step) {
    return isWithinDay()
        ? origin + (long) step * seconds
        : LocalDate.ofEpochDay(origin + (long) step * (seconds / DAY))
            .atStartOfDay(zone)
            .toEpochSecond();
  }

  private int offsetAt(long time) {
    return zone.getRules().getOffset(Instant.ofEpochSecond(time)).getTotalSeconds();
  }

  public OffsetDateTime local(int step) {
    return OffsetDateTime.ofInstant(Instant.ofEpochSecond(start(step)), zone);
  }

  /** When a step begins, in ISO 8601. */
  public String iso(int step) {
    return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(local(step));
  }

  /** Writes a step's hour, weekday, day and month into an array. */
  public void calendar(int step, double[] into, int at) {
    OffsetDateTime local = local(step);
    into[at] = local.getHour() + local.getMinute() / 60.0;
    into[at + 1] = local.getDayOfWeek().getValue();
    into[at + 2] = local.getDayOfMonth();
    into[at + 3] = local.getMonthValue();
  }

  /**
   * For steps under a day: a step's number by the clock on the wall, from a Monday's midnight.
   * People keep to that clock, so seasons go by it.
   */
  public long place(int step) {
    return Math.floorDiv(start(step) + offsetAt(start(step)) + 3L * DAY, seconds);
  }

  /** The step at a {@link #place}. Of a doubled hour it is the first. */
  public int stepAtPlace(long place) {
    long local = place * seconds - 3L * DAY;
    return stepFrom(
        local
            - zone.getRules()
                .getOffset(LocalDateTime.ofEpochSecond(local, 0, ZoneOffset.UTC))
                .getTotalSeconds());
  }
}
