package dev.tack.io.clock;

import dev.tack.io.shape.HistoryRow;
import dev.tack.io.text.Notes;
import dev.tack.io.text.Stamp;
import dev.tack.io.time.Moment;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads the times that users write for a session on a clock. One without an offset is in the
 * session's zone.
 */
public final class LocalTimes {
  /** In a query, the plus of an offset arrives as a space unless it is escaped. */
  private static final Pattern LOST_PLUS = Pattern.compile("(T[\\d:.]+) (\\d\\d:?\\d\\d)$");

  private final ZoneId zone;
  private final Notes notes;

  public LocalTimes(ZoneId zone, Notes notes) {
    this.zone = zone;
    this.notes = notes;
  }

  /**
   * A time in seconds since 1970. It refuses one that is unclear, or that the zone's clocks skip.
   */
  public long read(String field, String text) {
    Stamp stamp = Stamp.parse(LOST_PLUS.matcher(text.strip()).replaceFirst("$1+$2"));
    LocalDateTime local = stamp == null || stamp.open() ? null : stamp.local(false);
    ZoneOffset offset = stamp == null || local == null ? null : stamp.offset(local);
    if (stamp == null
        || local == null
        || (offset == null && stamp.zone() != null)
        || stamp.end() != null) {
      throw new InvalidInputException(
          field
              + " is "
              + Words.quote(text)
              + ". Write it as 2024-03-01 or 2024-03-01T08:00+01:00.");
    }
    if (offset != null || stamp.seconds() < 0) {
      return offset != null ? local.toEpochSecond(offset) : local.atZone(zone).toEpochSecond();
    }
    List<ZoneOffset> offsets = zone.getRules().getValidOffsets(local);
    if (offsets.isEmpty()) {
      throw new InvalidInputException(
          field
              + " is "
              + Words.quote(text)
              + ", which the clocks skip in "
              + zone
              + ". Write it with its offset.");
    }
    if (offsets.size() > 1) {
      notes.warn(
          "The clocks show these times twice in "
              + zone
              + ", and the first was taken. Write times with their offsets",
          local.toString());
    }
    return local.toEpochSecond(offsets.get(0));
  }

  /**
   * Gives one member's rows, which are in order, their offsets. A time that comes again in a
   * doubled hour is the later one.
   */
  List<HistoryRow> place(List<HistoryRow> rows) {
    Map<Long, BitSet> doubled = new HashMap<>();
    List<HistoryRow> placed = new ArrayList<>(rows.size());
    for (HistoryRow row : rows) {
      Moment time = row.time();
      List<ZoneOffset> offsets =
          time.offset() != null
              ? List.of(time.offset())
              : zone.getRules().getValidOffsets(time.time());
      if (offsets.isEmpty() && time.withClock() && time.local() % Moment.DAY != 0) {
        notes.warn(
            "The clocks skip these times in "
                + zone
                + ", so their rows were left out. If the file keeps to standard time, name its"
                + " offset, as in zone=UTC+1",
            "line " + row.line);
        continue;
      }
      boolean again = false;
      if (offsets.size() > 1) {
        BitSet seen = doubled.computeIfAbsent(time.local(), any -> new BitSet());
        again = IntStream.range(0, row.series()).filter(row::speaksOf).anyMatch(seen::get);
        IntStream.range(0, row.series()).filter(row::speaksOf).forEach(seen::set);
      }
      row.moment =
          offsets.isEmpty()
              ? at(time)
              : new Moment(
                  time.local(), offsets.get(again ? 1 : 0), time.withClock(), time.length());
      placed.add(row);
    }
    placed.sort(Comparator.comparingLong(row -> row.time().instant()));
    return placed;
  }

  /** A moment with its offset. */
  Moment at(Moment time) {
    return time.offset() != null
        ? time
        : new Moment(
            time.local(), zone.getRules().getOffset(time.time()), time.withClock(), time.length());
  }
}
