package dev.tack.learn.record;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.learn.state.StateStore;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClockRecordTest {
  private static ClockRecord record(boolean fleet) {
    return new ClockRecord(new StateStore(), 1800, 1, new BitSet(), 0, 1, fleet);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itHoldsWhatAMapWould(boolean fleet) {
    ClockRecord record = record(fleet);
    SplittableRandom random = new SplittableRandom(1);
    Map<Integer, TreeMap<Integer, Double>> expected = new HashMap<>();
    for (int change = 0; change < 3000; change++) {
      int member =
          fleet ? record.members.admit(List.of("m" + random.nextInt(1 + change / 300)))[0] : 0;
      TreeMap<Integer, Double> own = expected.computeIfAbsent(member, any -> new TreeMap<>());
      int step = random.nextInt(-700, 700);
      double value = random.nextInt(4) == 0 ? Double.NaN : random.nextInt(100);
      record.set(record.losses, member, step, value);
      if (random.nextInt(5) == 0) {
        record.abandon();
      } else {
        record.commit();
        own.compute(step, (any, old) -> Double.isNaN(value) ? null : value);
      }
      int asked = random.nextBoolean() ? step : random.nextInt(-900, 900);
      assertThat((Double) record.losses.get(member, asked))
          .isEqualTo((Double) own.getOrDefault(asked, Double.NaN));
      assertThat(record.losses.lastBefore(member, asked))
          .isEqualTo(Objects.requireNonNullElse(own.lowerKey(asked), Integer.MIN_VALUE));
    }
    List<Double> all = expected.values().stream().flatMap(own -> own.values().stream()).toList();
    assertThat(record.charged()).isEqualTo(all.size());
    assertThat(record.totalLoss()).isEqualTo(all.stream().mapToDouble(one -> one).sum());
  }

  @Test
  void finerReadingsAreAveragedAndCorrectedByTheirMinute() {
    ClockRecord record = record(false);
    for (double[] reading :
        new double[][] {{0, 1, 1}, {10, 2, 1.5}, {20, 6, 3}, {10, 5, 4}, {-1, 9, 9}}) {
      record.read(0, 0, 7, (int) reading[0], reading[1], false);
      record.commit();
      assertThat(record.value(0, 0, 7)).isEqualTo(reading[2]);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UTC",
        "Europe/Berlin",
        "Australia/Lord_Howe",
        "America/Sao_Paulo",
        "Asia/Kathmandu"
      })
  void everyTimeLiesInItsStep(String zone) {
    SplittableRandom random = new SplittableRandom(2);
    for (int seconds : new int[] {900, 3600, 4 * 3600, Timeline.DAY, 7 * Timeline.DAY}) {
      Timeline timeline = Timeline.from(1_500_000_000L, seconds, ZoneId.of(zone));
      random
          .longs(3000, 1_450_000_000L, 1_550_000_000L)
          .forEach(
              time -> {
                int step = timeline.stepAt(time);
                assertThat(time).isBetween(timeline.start(step), timeline.start(step + 1) - 1);
              });
    }
  }

  @Test
  void daysGoByTheCalendarAndHoursByElapsedTime() {
    long sunday = OffsetDateTime.parse("2024-03-31T00:00+01:00").toEpochSecond();
    assertThat(Timeline.from(sunday, Timeline.DAY, ZoneId.of("Europe/Berlin")).start(1) - sunday)
        .isEqualTo(23 * 3600);
    assertThat(Timeline.from(sunday, 3600, ZoneId.of("Europe/Berlin")).iso(2))
        .isEqualTo("2024-03-31T03:00:00+02:00");
  }
}
