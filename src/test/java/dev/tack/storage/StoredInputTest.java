package dev.tack.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.engine.Costs;
import dev.tack.engine.Input;
import dev.tack.evaluation.Outcome;
import dev.tack.format.InputLimits;
import dev.tack.format.JsonInput;
import dev.tack.format.Text;
import dev.tack.state.Slot;
import dev.tack.state.StateStore;
import dev.tack.support.Http;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StoredInputTest {
  @Test
  void gapsStayGapsInTheLogAndInAnExport() {
    Costs costs = Costs.losses(new double[] {1, Double.NaN, 0.1});
    List<StoredInput> stored =
        StoredInput.allOf(
            new Event(2, Input.closing(7, costs, null), 8, new byte[0], Outcome.ZERO, 0, null));
    byte[] json = Http.bytes(stored.get(0));
    assertThat(new String(json, UTF_8)).contains("[1.0,null,0.1]");
    for (List<StoredInput> read :
        List.of(
            StoredInput.unpack(StoredInput.pack(stored)),
            List.of(JsonInput.read(Text.of(json, null), InputLimits.NONE, StoredInput.class)))) {
      assertThat(
              StoredInput.toEvent(read, 2, 8, new byte[0], Outcome.ZERO, 0)
                  .feedback()
                  .costs()
                  .sameAs(costs))
          .isTrue();
    }
  }

  @Test
  void aNewExpertJoinsAfreshAndTheOthersKeepTheirNumbers() {
    StateStore before = new StateStore();
    before.slot("scores", List.of("a", "b"), 0).set(1, 2);
    before.slot("retired").set(9);
    StateStore after = new StateStore();
    Slot added = after.slot("added");
    Slot scores = after.slot("scores", List.of("b", "new", "a"), -5);
    after.load(before.save());
    assertThat(scores.get()).containsExactly(2, -5, 1);
    assertThat(added.isEmpty()).isTrue();
  }

  @Test
  void failuresAreToldApart() {
    assertThat(StorageFailure.Kind.of(new SQLException("x", "HY000", new OutOfMemoryError())))
        .isEqualTo(StorageFailure.Kind.MEMORY);
    assertThat(
            Stream.of("53100", "08006", "40P01", "25006", "42P01")
                .map(
                    state ->
                        StorageFailure.Kind.of(new RuntimeException(new SQLException("x", state)))
                            .name()))
        .containsExactly("DISK", "UNREACHABLE", "BUSY", "READ_ONLY", "OTHER");
  }
}
