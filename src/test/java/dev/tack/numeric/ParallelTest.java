package dev.tack.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ParallelTest {
  private static final double COSTLY = 1e9;

  @Test
  void eachTaskRunsOnceThoughCallersOverlapAndNest() {
    IntStream.range(0, 2000)
        .parallel()
        .forEach(
            call -> {
              int[] runs = new int[12];
              Parallel.run(
                  4, COSTLY, outer -> Parallel.run(3, COSTLY, inner -> runs[3 * outer + inner]++));
              assertThat(runs).containsOnly(1);
            });
  }

  @Test
  void theFirstTasksFailureIsThrown() {
    assertThatThrownBy(
            () ->
                Parallel.run(
                    6,
                    COSTLY,
                    task -> {
                      if (task >= 2) {
                        throw new IllegalStateException("task " + task);
                      }
                    }))
        .hasMessage("task 2");
  }
}
