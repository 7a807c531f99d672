package dev.tack.learn.record;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.learn.state.StateStore;
import dev.tack.round.Round;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RoundRecordTest {
  @Test
  void itKeepsTheNewestRoundsInTheOrderOfTheCalendar() {
    RoundRecord record = new RoundRecord(1, new StateStore());
    // Each pair of rounds comes in the wrong order.
    for (int k = 0; k < 300; k++) {
      long number = (k ^ 1) + 1L;
      record.add(
          new Round(number, k + 1, k % 2, number),
          new double[] {(double) number},
          new double[k % 3 == 0 ? 1 : 0]);
    }
    assertThat(
            Arrays.stream(record.newest(1000, any -> true))
                .mapToDouble(place -> record.signals(place)[0])
                .toArray())
        .containsExactly(
            IntStream.range(0, RoundRecord.ROUNDS).mapToDouble(age -> 300 - age).toArray());
    assertThat(record.newest(1000, place -> record.hint(place).length > 0)).hasSize(85);
  }

  @Test
  void itKnowsEachSignalsSizeAndSign() {
    RoundRecord record = new RoundRecord(2, new StateStore());
    record.add(new Round(1), new double[] {1, 10, 3, -30}, new double[0]);
    record.add(new Round(2), new double[] {4, 0, 4, 0}, new double[0]);
    assertThat(List.of(record.usualSize(2), record.usualSize(3))).containsExactly(3.0, 10.0);
    assertThat(List.of(record.neverNegative(0), record.neverNegative(1)))
        .containsExactly(true, false);
  }
}
