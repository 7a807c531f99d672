package dev.tack.service.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.formula.FormulaModel;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.learner.SignalLearner;
import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ParametersTest {
  private static final String TANK =
      """
      horizon: 1
      carry: true
      signals: [use]
      parameters: {size: 4, tariff: 1}
      state: {level: {from: 0, to: size, start: 2}}
      action: {fill: {from: 0, to: size}}
      next: {level: "clamp(level + fill - use, 0, size)"}
      loss: fill * tariff + 9 * max(0, use - level - fill) + level / (size - 3)
      """;

  private final Http http = RunningService.shared();

  private String session(String source) {
    return http.session(Map.of("mdp", Map.of("source", source)));
  }

  private JsonNode use(String session, double... days) {
    return http.post(
            session + "/losses/batch?policy=none",
            Map.of("signals", Arrays.stream(days).mapToObj(use -> Map.of("use", use)).toList()))
        .ok();
  }

  @Test
  void setWritesTheValueIntoTheModel() {
    JsonNode made = http.post("/mdps?set=size=13&set=tariff=-0.5", Map.of("source", TANK)).ok();
    assertThat(made.get("source").asString())
        .isEqualTo(TANK.replace("size: 4, tariff: 1", "size: 13, tariff: -0.5"));
    assertThat(made.get("stateCount").asInt()).isEqualTo(14);
    assertThat(FormulaModel.parse(TANK).with(Map.of("size", 13.0)).parameters())
        .isEqualTo(Map.of("size", 13.0, "tariff", 1.0));
    http.post("/mdps?set=sise=13", Map.of("source", TANK)).refused(422, "Did you mean 'size'");
    http.post("/mdps?set=size=13,5", Map.of("source", TANK)).refused(422, "NAME=NUMBER");
    http.post("/mdps?set=size=1", RunningService.COMMUTE).refused(422, "formulas");
  }

  @Test
  void aSessionABacktestAndTheLibraryWithAValueAreThoseOfAModelWithIt() {
    String usual = http.post("/mdps", Map.of("source", TANK)).ok().get("id").asString();
    double wanted =
        use(session(TANK.replace("size: 4", "size: 8")), 3, 7, 5, 6)
            .get("cumulativeLoss")
            .asDouble();
    assertThat(
            use(http.session(Map.of("mdpId", usual, "parameters", Map.of("size", 8))), 3, 7, 5, 6)
                .get("cumulativeLoss")
                .asDouble())
        .isEqualTo(wanted);
    assertThat(
            http.postCsv("/mdps/" + usual + "/backtest?set=size=8", "use\n3\n7\n5\n6\n")
                .ok()
                .at("/results/0/loss")
                .asDouble())
        .isEqualTo(wanted);
    SignalLearner library =
        SignalLearner.start(FormulaModel.parse(TANK), Settings.of(Algorithm.AUTO));
    library.set(Map.of("size", 8.0));
    assertThat(
            DoubleStream.of(3, 7, 5, 6)
                .map(use -> library.observe(new double[] {use}))
                .reduce(0, Double::sum))
        .isEqualTo(wanted);
  }

  @Test
  void aChangeKeepsWhatWasLearntAndLostAndChargesAWaitingRoundAsItWasPlayed() {
    String session = session(TANK);
    double before = use(session, 7, 7, 7, 7).get("cumulativeLoss").asDouble();
    http.post(session + "/rounds", "{}").succeeded();
    assertThat(http.put(session + "/parameters", "{'size':8,'tariff':2}").ok().toString())
        .isEqualTo("{\"size\":8.0,\"tariff\":2.0}");
    assertThat(http.get(session).ok().get("cumulativeLoss").asDouble()).isEqualTo(before);
    assertThat(http.get(session + "/action?state=level=0").ok().at("/values/fill").asDouble())
        .isEqualTo(7);
    assertThat(http.get(session + "/policy").ok().at("/policy/0")).hasSize(9);
    assertThat(
            http.post(session + "/losses", "{'round':5,'signals':{'use':7}}")
                .ok()
                .get("expectedLoss")
                .asDouble())
        .isEqualTo(4 + 9 * 3);
    JsonNode after = use(session, 7);
    assertThat(after.get("expectedLoss").asDouble()).isEqualTo(14);
    assertThat(
            http.post(session + "/regret", "{'rule':'fill: min(size, 7 - level)'}")
                .ok()
                .at("/supplied/loss")
                .asDouble())
        .isEqualTo(4 + 9 + 2 + 4 * 31 + 14);
    assertThat(http.post(session + "/replays", "{}").ok().get("cumulativeLoss"))
        .isEqualTo(after.get("cumulativeLoss"));
    assertThat(
            http.postCsv(
                    session(TANK) + "/losses/batch",
                    http.get(session + "/rounds?format=csv&losses=true").text())
                .ok()
                .get("cumulativeLoss"))
        .isEqualTo(after.get("cumulativeLoss"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{'size':1e9}|With size=1000000000",
        "{'size':1}|start is 2",
        "{'size':4.5}|With size=4.5",
        "{'tarif':2}|Did you mean",
        "{}|no parameter",
        "{'size':'big'}|a number"
      })
  void aValueThatCannotBeIsRefusedAndChangesNothing(String body, String words) {
    String session = session(TANK);
    String before = http.get(session + "/export").text();
    http.put(session + "/parameters", body).refused(422, words);
    assertThat(http.get(session + "/export").text()).isEqualTo(before);
  }

  @Test
  void aValueThatMakesAFormulaFailWhateverTheSignalsIsRefused() {
    http.put(session(TANK) + "/parameters", "{'size':3}")
        .refused(422, "With size=3", "divides by zero");
  }

  @Test
  void aCarriedStateBeyondNewBoundsIsSaidToBeMoved() {
    String session =
        http.session(Map.of("mdp", Map.of("source", TANK), "parameters", Map.of("size", 8)));
    http.put(session + "/hint", "{'start':'level=8'}").succeeded();
    use(session, 0.5);
    http.put(session + "/parameters", "{'size':4}").succeeded();
    assertThat(http.get(session).ok().get("warnings").toString())
        .contains("ended in level=7.5", "starts in level=4");
    http.put(session + "/hint", "{'start':'level=8'}").refused(422, "from 0 to 4");
  }
}
