package dev.tack.learn.clock;

import dev.tack.learn.record.ClockRecord;
import dev.tack.learn.record.Lane;
import dev.tack.learn.record.Members;
import dev.tack.learn.record.Timeline;
import dev.tack.round.UnitDoubt;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Holds new rows against the record, and finds what looks like a slip: a wrong year, a wrong unit
 * or a misspelt key.
 */
final class Plausibility {

  private static final int STEPS_COMPARED = 400;
  private static final int LONG_GAP_DAYS = 200;

  /** One before a digit is kept, as 1.5 l is not 15 l. */
  private static final Pattern MARKS = Pattern.compile("[\\p{P}\\p{Z}\\u0300-\\u036f](?!\\d)");

  private final ClockEngine engine;
  private final ClockRecord record;

  Plausibility(ClockEngine engine) {
    this.engine = engine;
    record = engine.record;
  }

  /** Takes readings in the order of their steps. */
  List<String> doubts(List<StepRows.Row> rows) {
    List<String> doubts = new ArrayList<>(sizeDoubts(rows));
    int last =
        record.readings.stream()
            .mapToInt(lane -> lane.lastBefore(-1, Integer.MAX_VALUE))
            .max()
            .orElseThrow();
    for (StepRows.Row row : rows) {
      long days =
          last == Integer.MIN_VALUE
              ? 0
              : ((long) row.step() - last) * engine.cadence().seconds() / Timeline.DAY;
      if (days > LONG_GAP_DAYS) {
        doubts.add(
            String.format(
                "The reading at %s lies %s days after the one before it. If its year is mistyped,"
                    + " remove it with DELETE /readings.",
                engine.timeline().iso(row.step()), days));
        break;
      }
      last = Math.max(last, row.step());
    }
    return doubts;
  }

  /** Finds a new key that differs from another only in case, accents, spaces or marks. */
  Optional<String> keyDoubt(Set<String> keys) {
    List<String> fresh = keys.stream().filter(key -> !record.members.has(key)).toList();
    Map<String, String> byLetters = new HashMap<>();
    for (int member = 1; !fresh.isEmpty() && member < record.members.size(); member++) {
      byLetters.put(letters(record.members.key(member)), record.members.key(member));
    }
    for (String key : fresh) {
      String other = byLetters.putIfAbsent(letters(key), key);
      if (other != null) {
        return Optional.of(
            String.format(
                "%s is a new member, apart from %s. If they are one, spell them alike and send the"
                    + " rows again.",
                Members.quote(key), Members.quote(other)));
      }
    }
    return Optional.empty();
  }

  private static String letters(String key) {
    return MARKS
        .matcher(Normalizer.normalize(key, Normalizer.Form.NFKD))
        .replaceAll("")
        .toLowerCase(Locale.ROOT);
  }

  List<String> sizeDoubts(List<StepRows.Row> rows) {
    List<String> doubts = new ArrayList<>();
    for (int of = 0; of < record.signals; of++) {
      int signal = of;
      Map<String, DoubleSummaryStatistics> told =
          rows.stream()
              .filter(row -> Math.abs(row.values()[signal]) > 0)
              .collect(
                  Collectors.groupingBy(
                      StepRows.Row::key,
                      LinkedHashMap::new,
                      Collectors.summarizingDouble(row -> Math.abs(row.values()[signal]))));
      told.entrySet().stream()
          .flatMap(one -> doubt(one.getKey(), signal, one.getValue()).stream())
          .findFirst()
          .ifPresent(doubts::add);
    }
    return doubts;
  }

  private Optional<String> doubt(String key, int of, DoubleSummaryStatistics told) {
    int member = record.members.find(key);
    Lane lane = record.readings.get(of);
    int last = lane.lastBefore(member, Integer.MAX_VALUE);
    DoubleSummaryStatistics seen = new DoubleSummaryStatistics();
    for (int back = 0;
        last > Integer.MIN_VALUE && back < STEPS_COMPARED && seen.getCount() < 100;
        back++) {
      double size = Math.abs(lane.get(member, last - back));
      if (size > 0) {
        seen.accept(size);
      }
    }
    return UnitDoubt.of(
        engine.series().get(of), key.isEmpty() ? "" : " of " + Members.quote(key), told, seen);
  }
}
