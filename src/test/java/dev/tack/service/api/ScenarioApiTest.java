package dev.tack.service.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.formula.FormulaModel;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.learner.SignalLearner;
import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Models whose signals move the state. */
class ScenarioApiTest {
  private static final String TANK =
      """
      horizon: 2
      carry: true
      signals: [use]
      state: {level: {from: 0, to: 4, start: 2}}
      action: {fill: {from: 0, to: 2}}
      next: {level: "clamp(level + fill - use, 0, 4)"}
      loss: fill * (1 + step) + 9 * max(0, use - level - fill)
      """;
  private final Http http = RunningService.shared();

  private String register(String yaml) {
    return http.send("POST", "/api/v1/mdps", yaml.getBytes(UTF_8), "application/yaml")
        .ok()
        .get("id")
        .asString();
  }

  private String session(String yaml) {
    return http.session(Map.of("mdpId", register(yaml)));
  }

  private static String example(String name) throws IOException {
    return Files.readString(Path.of("examples", name));
  }

  private double close(String session, String signal, double... values) {
    return http.post(session + "/losses", Map.of("signals", Map.of(signal, values)))
        .ok()
        .get("expectedLoss")
        .asDouble();
  }

  @Test
  void theLossIsWhatFollowingItsActionsLosesInTheServiceTheLibraryAndAReplay() {
    String session = session(TANK);
    FormulaModel model = FormulaModel.parse(TANK);
    SignalLearner library = SignalLearner.start(model, Settings.of(Algorithm.AUTO));
    Random random = new Random(1);
    double level = 2;
    double total = 0;
    for (int round = 0; round < 25; round++) {
      double[] use = random.doubles(2, 0, 2).toArray();
      double lost = 0;
      for (int step = 0; step < 2; step++) {
        double fill =
            http.get(session + "/action?step=" + step + "&state=level=" + level)
                .ok()
                .at("/values/fill")
                .asDouble();
        assertThat(library.action(step, "level=" + level)).containsEntry("fill", fill);
        lost += fill * (1 + step) + 9 * Math.max(0, use[step] - level - fill);
        level = Math.max(0, Math.min(4, level + fill - use[step]));
      }
      assertThat(close(session, "use", use)).isCloseTo(lost, within(1e-9));
      assertThat(library.observe(use)).isCloseTo(lost, within(1e-9));
      library = SignalLearner.resume(model, Settings.of(Algorithm.AUTO), library.snapshot());
      total += lost;
    }
    assertThat(
            http.post(session + "/replays", "{'algorithm':'auto'}")
                .ok()
                .get("cumulativeLoss")
                .asDouble())
        .isCloseTo(total, within(1e-9));
    Stream.of("", "/policy", "/episode", "/series", "/states?step=1", "/regret")
        .forEach(view -> http.get(session + view).succeeded());
  }

  /** A newsvendor's best order is the quantile at shortage / (shortage + leftover). */
  @Test
  void itPlansOnTheDistributionAndNotOnTheMean() {
    String session =
        session(
            "{horizon: 1, signals: [d], action: {q: {from: 0, to: 100}}, loss: '9 * max(d - q, 0) +"
                + " max(q - d, 0)'}");
    http.post(
            session + "/losses/batch",
            Map.of(
                "signals",
                new Random(2).doubles(300, 0, 100).mapToObj(d -> Map.of("d", d)).toList()))
        .succeeded();
    assertThat(http.get(session + "/action?state=start&step=0").ok().at("/values/q").asDouble())
        .isCloseTo(90, within(6.0));
  }

  /** A demand that is the same each week can be met at no loss, by ordering two days ahead. */
  @Test
  void anOrderIsForTheWeekdayOnWhichItWillBeSold() throws IOException {
    int[] week = {4, 4, 6, 8, 12, 22, 16};
    String days =
        IntStream.range(0, 140)
            .filter(day -> day != 60)
            .mapToObj(day -> LocalDate.of(2024, 1, 1).plusDays(day) + "," + week[day % 7])
            .collect(Collectors.joining("\n", "date,demand\n", ""));
    JsonNode answer = http.postCsv(session(example("shop.yaml")) + "/losses/batch", days).ok();
    assertThat(answer.get("expectedLosses").valueStream().skip(100).map(JsonNode::asDouble))
        .hasSize(39)
        .containsOnly(0.0);
  }

  @Test
  void onKnownPricesTheCarTakesTheCheapestHours() throws IOException {
    String session = session(example("car.yaml"));
    for (int night = 0; night < 4; night++) {
      double[] price = new Random(night).doubles(13, 20, 200).toArray();
      http.put(
              session + "/hint",
              Map.of("signals", Map.of("price", price), "start", "charge=" + 7 * night))
          .succeeded();
      assertThat(close(session, "price", price))
          .isCloseTo(Arrays.stream(price).sorted().limit(8 - night).sum() * 7 / 1000, within(1e-9));
    }
  }

  @Test
  void anAssumedStateIsWarnedOfUntilTheSignalsCome() {
    String session = session(TANK);
    http.post(session + "/rounds", "{'round':1}").succeeded();
    assertThat(http.get(session).ok().get("warnings").toString()).contains("has had no signals");
    http.post(session + "/losses", "{'round':1,'signals':{'use':[1,1]}}").succeeded();
    assertThat(http.get(session).ok().get("warnings").toString())
        .doesNotContain("has had no signals");
  }

  @Test
  void aGapInAHistoryIsWarnedOf() {
    String session = session(TANK.replace("horizon: 2", "horizon: 1"));
    String days =
        "date,use\n2024-01-01,1\n2024-01-02,1\n2024-01-03,1\n2024-01-09,1\n2024-01-10,1\n";
    assertThat(http.postCsv(session + "/losses/batch", days).ok().get("warnings").toString())
        .contains("carried");
  }

  @Test
  void whatCannotApplyIsRefusedAndChangesNothing() {
    String mdp =
        register(TANK.replace("clamp(level + fill - use, 0, 4)", "min(level + fill - use, 4)"));
    http.post("/sessions", Map.of("mdpId", mdp, "algorithm", "do-reps", "rounds", 9))
        .refused(422, "fixed transitions");
    http.post("/sessions", Map.of("mdpId", mdp, "feedback", "partial"))
        .refused(422, "every signal");
    String session = http.session(Map.of("mdpId", mdp));
    String before = http.get(session).text();
    http.post(session + "/losses", "{'signals':{'use':[9,9]}}").refused(422, "level", "clamp");
    assertThat(http.get(session).text()).isEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource({
    "solar-home,960,",
    "shop,84,",
    "reservoir,728,",
    "car,400,&roundStart=18:00&column=start=charge",
    "house,168,"
  })
  void autoBeatsEachRuleOfTheGallery(String name, int rows, String flags) throws IOException {
    String query =
        "/backtest?baseline="
            + URLEncoder.encode(example(name + "-rule.yaml"), UTF_8)
            + Objects.toString(flags, "");
    JsonNode result =
        http.postCsv(
                "/mdps/" + register(example(name + ".yaml")) + query,
                example(name + "-synthetic.csv")
                    .lines()
                    .limit(1L + rows)
                    .collect(Collectors.joining("\n")))
            .ok();
    Map<String, Double> loss = new HashMap<>();
    for (JsonNode row : result.get("results")) {
      loss.put(row.get("name").asString(), row.get("loss").asDouble());
    }
    assertThat(loss.get("auto"))
        .as(loss.toString())
        .isLessThan(loss.get("baseline"))
        .isGreaterThanOrEqualTo(loss.get("best-per-round") - 1e-9);
  }
}
