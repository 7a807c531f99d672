package dev.tack.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sources that are valid or not, and must be read or refused at once. */
class HostileSourceTest {
  private static double loss(String formula) {
    return FormulaModel.parse(
            "{\"action\": {\"x\": {\"from\": 1, \"to\": 1}}, \"loss\": \"" + formula + "\"}")
        .toMdp()
        .baseLoss()[0];
  }

  @ParameterizedTest
  @ValueSource(strings = {"-", "+-", "1^"})
  void aLongRowOfOperatorsIsRefused(String prefix) {
    assertThatThrownBy(() -> loss(prefix.repeat(1990 / prefix.length()) + "1 + 1 + 1"))
        .hasMessageContaining("operations deep");
    assertThat(loss(prefix.repeat(200) + "1")).isEqualTo(1);
  }

  /** At twice the work for each level, this would never end. */
  @Test
  void comparisonsWithinEachOtherAreWorkedOutOnce() {
    assertThat(loss("0<(".repeat(49) + "x" + ")<2".repeat(49))).isEqualTo(1);
  }

  @Test
  void anyJsonIsRead() {
    String source =
        """
        {"name"
        :\t"%s \\ud83d\\ude00 \\"\\\\", "action"
        : {"a": {"from": 0, "to": 0}}, "loss": "1\\/2"}\
        """;
    FormulaModel model = FormulaModel.parse(source.replace("%s", "\u007f\u0085"));
    assertThat(model.name()).isEqualTo("\u007f\u0085 \ud83d\ude00 \"\\");
    assertThat(model.toMdp().baseLoss()).containsExactly(0.5);
  }

  @Test
  void aListOfValuesKeepsTheLimit() {
    assertThatThrownBy(
            () ->
                FormulaModel.parse(
                        "{action: {a: {from: 0, to: 0}}, chance: {d: {values: ["
                            + "1,".repeat(10_000)
                            + "1]}}}")
                    .toMdp())
        .hasMessageContaining("more than 10000 values");
  }
}
