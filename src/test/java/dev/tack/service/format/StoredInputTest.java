package dev.tack.service.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.io.json.JsonInput;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Text;
import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.round.Costs;
import dev.tack.round.FlatForm;
import dev.tack.round.Input;
import dev.tack.support.Http;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StoredInputTest {
  /** The flat numbers are those that the second release wrote. */
  @Test
  void inputsKeepTheirStoredFormInTheLogAndInAnExport() {
    FlatForm form = new FlatForm(4, 2, 2);
    Map<Input, String> stored =
        Map.of(
            new Input.Feedback(7, new Costs.Losses(new double[] {1, Double.NaN, 0.1, 2}), null),
                "'losses','values':[1.0,null,0.1,2.0]",
            new Input.Feedback(7, new Costs.Signals(new double[] {1, 10, 2, 20, 3, 30}), null),
                "'signals','values':[1.0,2.0,3.0,10.0,20.0,30.0]",
            new Input.Feedback(7, new Costs.Observed(List.of(new Costs.Sighting(2, 1, 0.5))), null),
                "'observed','values':[9.0,0.5]",
            new Input.Context(
                    7,
                    null,
                    new double[] {1, 10, 2, 20},
                    List.of(new Input.Closure(3, null), new Input.Closure(1, 0)),
                    List.of(new Input.StartShare(1, 1))),
                "'features':[1.0,2.0,10.0,20.0],'closed':[3.0,5.0],'start':[1.0,1.0]");
    stored.forEach(
        (input, text) -> {
          byte[] json = Http.bytes(StoredInput.of(input, form));
          assertThat(new String(json, UTF_8)).contains(text.replace('\'', '"'));
          StoredInput read =
              JsonInput.read(Text.of(json, null), InputLimits.NONE, StoredInput.class);
          assertThat(StoredInput.unpack(StoredInput.pack(List.of(read))).get(0).toInput(form))
              .usingRecursiveComparison()
              .withComparatorForType(Double::compare, Double.class)
              .isEqualTo(input);
        });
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
}
