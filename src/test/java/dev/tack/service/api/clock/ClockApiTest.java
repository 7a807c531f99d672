package dev.tack.service.api.clock;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.formula.FormulaModel;
import dev.tack.learner.ClockLearner;
import dev.tack.support.Examples;
import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.net.URLEncoder;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ClockApiTest {
  private static final String STORE =
      """
      {every: 1h, ahead: 6h, signals: [use, price], known: [price], parameters: {top: 2},
       state: {full: {from: 0, to: top}}, action: {keep: {from: 0, to: top}}, next: {full: keep},
       loss: (keep - full + use) * price + keep / 100}\
      """;

  private final Http http = RunningService.shared();

  private String session(String source, Object... settings) {
    Map<Object, Object> body = new HashMap<>(Map.of("mdp", Map.of("source", source)));
    IntStream.range(0, settings.length / 2)
        .forEach(i -> body.put(settings[2 * i], settings[2 * i + 1]));
    return http.session(body);
  }

  private static String hour(int hour) {
    return LocalDateTime.of(2024, 1, 1, 0, 0).plusHours(hour).toString();
  }

  private static String hours(int count, IntFunction<String> values) {
    return IntStream.range(0, count)
        .mapToObj(k -> hour(k) + "," + values.apply(k))
        .collect(Collectors.joining("\n", "time,use,price\n", "\n"));
  }

  private JsonNode decide(String session, int hour, double full) {
    return http.post(
            session + "/decisions", Map.of("time", hour(hour), "state", Map.of("full", full)))
        .ok();
  }

  @Test
  void withNothingToGoOnItAnswersAndSaysSo() {
    JsonNode answer = decide(session(STORE), 0, 0);
    assertThat(answer.get("plan")).hasSize(6);
    assertThat(answer.get("warnings").toString())
        .contains("'use' has no readings", "'price' is known ahead");
  }

  @Test
  void publishedPricesAreUsedAndAStepIsChargedByTheFormulas() {
    String session = session(STORE, "baseline", "keep: 0");
    http.postCsv(session + "/readings", hours(72, k -> "1,5")).succeeded();
    http.postCsv(
            session + "/forecasts",
            "time,price\n" + hour(72) + ",2\n" + hour(73) + ",9\n" + hour(74) + ",1\n")
        .succeeded();
    JsonNode answer = decide(session, 72, 0.5);
    assertThat(answer.at("/action/keep").asDouble()).isEqualTo(2);
    assertThat(answer.get("warnings")).isEmpty();
    assertThat(answer.get("until").asString()).isEqualTo("2024-01-04T01:00:00Z");
    http.post(session + "/readings", "{'readings':[{'time':'" + hour(72) + "','use':3}]}")
        .succeeded();
    JsonNode shown = http.get(session).ok();
    assertThat(shown.get("cumulativeLoss").asDouble()).isEqualTo((2 - 0.5 + 3) * 2 + 0.02);
    assertThat(shown.get("saving").asDouble()).isCloseTo(-4.02, within(1e-12));
    assertThat(http.get(session + "/decisions?format=csv").text().lines())
        .containsExactly("time,use,price,full,keep,loss", "2024-01-04T00:00:00Z,3,2,0.5,2,9.02");
    assertThat(decide(session, 80, 0).get("warnings").toString())
        .contains("'use' have stopped", "'price' is known ahead");
    http.delete(session + "/readings?from=" + hour(72)).succeeded();
    assertThat(http.get(session).ok().get("cumulativeLoss").asDouble()).isZero();
  }

  @Test
  void aCorrectionCountsAsIfItHadBeenRightFromTheStart() {
    List<String> sessions = List.of(session(STORE), session(STORE));
    IntFunction<String> right = k -> (k * 7 % 5) + "," + (k * 11 % 13);
    http.postCsv(sessions.get(0) + "/readings", hours(200, right)).succeeded();
    http.postCsv(
            sessions.get(1) + "/readings", hours(200, k -> k == 150 ? "9000,1" : right.apply(k)))
        .succeeded();
    sessions.forEach(session -> decide(session, 150, 1));
    assertThat(decide(sessions.get(1), 200, 1)).isNotEqualTo(decide(sessions.get(0), 200, 1));
    JsonNode told = http.postCsv(sessions.get(1) + "/readings", hours(200, right)).ok();
    assertThat(List.of(told.get("added").asInt(), told.get("corrected").asInt()))
        .containsExactly(0, 1);
    sessions.forEach(session -> decide(session, 150, 1));
    assertThat(decide(sessions.get(1), 200, 1)).isEqualTo(decide(sessions.get(0), 200, 1));
    assertThat(http.get(sessions.get(1)).ok().get("cumulativeLoss"))
        .isEqualTo(http.get(sessions.get(0)).ok().get("cumulativeLoss"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          /readings  | {'readings':[{'time':'2024-01-05T00:00','use':1},{'time':'2024-01-05T01:00','uses':1}]} | use
          /readings  | {'readings':[{'time':'0224-01-05T00:00','use':1}]} | year
          /readings  | {'readings':[{'use':1}]} | time
          /readings  | {'readings':[{'time':'2024-01-05T00:00','use':1e300}]} | use
          /forecasts | {'forecasts':[{'time':'2024-01-05T00:00','use':1,'atLeast':true}]} | atLeast
          /decisions | {'time':'2024-01-05T01:00','state':{'full':7},'readings':[{'time':'2024-01-05T00:00','use':1}]} | full
          /decisions | {'time':'2024-01-05T01:00','state':{'ful':1}} | Did you mean 'full'
          /decisions | {'time':'2024-01-05T01:00','members':[{'full':1}]} | fleet
          /losses    | {'loss':[1]} | /readings
          """)
  void aMistakeIsNamedAndChangesNothing(String route, String body, String words) {
    String session = session(STORE);
    http.postCsv(session + "/readings", hours(3, k -> "1,5")).succeeded();
    String before = http.get(session + "/export").text();
    Http.Reply reply = http.post(session + route, body);
    assertThat(reply.status()).isIn(400, 422);
    reply.refused(reply.status(), words);
    assertThat(http.get(session + "/export").text()).isEqualTo(before);
  }

  @Test
  void theCalendarIsTheZonesAlsoWhereClocksChange() {
    String session =
        session(
            "{every: 1h, signals: [x], action: {say: {from: 0, to: 23}}, loss: abs(say - hour) + 0"
                + " * x}",
            "zone",
            "Europe/Berlin");
    assertThat(
            Stream.of("03-31T00:30", "03-31T01:30", "10-27T00:30", "10-27T01:30", "10-27T02:30")
                .map(
                    time ->
                        http.post(session + "/decisions", Map.of("time", "2024-" + time + "Z"))
                            .ok()
                            .at("/action/say")
                            .asInt()))
        .containsExactly(1, 3, 2, 2, 3);
  }

  @Test
  void aStateBelowTheReserveStillGetsAnAction() {
    String session =
        session(
            """
            {every: 1h, signals: [x], state: {s: {from: 0, to: 9}}, action: {add: {from: 0, to: 1}},
             allow: s + add >= 4, next: {s: "min(s + add, 9)"}, loss: x * add + 5 - next.s}\
            """);
    JsonNode answer = http.post(session + "/decisions", "{'state':{'s':1}}").ok();
    assertThat(answer.at("/action/add").asInt()).isEqualTo(1);
    assertThat(answer.get("warnings").toString()).contains("allow leaves no action");
  }

  @Test
  void aFeatureAndNewParametersChangeTheOrder() {
    String session = session(Examples.text("bakery.yaml"), "features", List.of("rain"));
    http.postCsv(session + "/readings", Examples.text("bakery-synthetic.csv")).succeeded();
    ToIntFunction<Integer> bake =
        rain ->
            http.post(
                    session + "/decisions",
                    "{'time':'2024-07-01','forecasts':[{'time':'2024-07-01','rain':" + rain + "}]}")
                .ok()
                .at("/action/bake")
                .asInt();
    int dry = bake.applyAsInt(0);
    assertThat(dry).isBetween(66, 90);
    assertThat(bake.applyAsInt(8)).isLessThanOrEqualTo(dry - 12);
    http.put(session + "/parameters", "{'price':1.1}").succeeded();
    assertThat(bake.applyAsInt(0)).isLessThan(dry);
  }

  @Test
  void theBacktestTheServiceAndTheLibraryPlayAlike() {
    SplittableRandom random = new SplittableRandom(1);
    double[] use = random.doubles(100, 0, 2).toArray();
    double[] price = random.doubles(100, 1, 9).toArray();
    String source = STORE.replace("known: [price],", "");
    String session = session(source);
    ClockLearner library = ClockLearner.start(FormulaModel.parse(source), ZoneId.of("UTC"));
    double full = 0;
    for (int k = 0; k < 100; k++) {
      Instant time = Instant.parse(hour(k) + ":00Z");
      if (k >= 72) {
        double keep = decide(session, k, full).at("/action/keep").asDouble();
        assertThat(library.decide(time, Map.of("full", full))).containsEntry("keep", keep);
        full = keep;
      }
      library.tell(time, Map.of("use", use[k], "price", price[k]));
      http.post(
              session + "/readings",
              Map.of(
                  "readings", List.of(Map.of("time", hour(k), "use", use[k], "price", price[k]))))
          .succeeded();
    }
    JsonNode result =
        http.postCsv(
                "/mdps/"
                    + http.get(session).ok().get("mdpId").asString()
                    + "/backtest?from=2024-01-04&baseline=keep:+0",
                hours(100, k -> use[k] + "," + price[k]))
            .ok();
    assertThat(result.at("/results/0/loss").asDouble())
        .isCloseTo(library.cumulativeLoss(), within(1e-9))
        .isCloseTo(http.get(session).ok().get("cumulativeLoss").asDouble(), within(1e-9));
    assertThat(result.at("/months/0/losses/baseline").asDouble())
        .isCloseTo(
            IntStream.range(72, 100).mapToDouble(k -> use[k] * price[k]).sum(), within(1e-9));
  }

  @Test
  void aColumnOfForecastsBesideReadingsCountsAsIfItCameAlone() {
    IntFunction<Integer> expected = k -> k * 7 % 5 + k % 2;
    IntFunction<String> read = k -> k < 100 ? (k * 7 % 5) + ",5" : ",";
    String together = session(STORE);
    http.postCsv(
            together + "/readings?forecast=use=expected",
            hours(106, k -> read.apply(k) + "," + expected.apply(k))
                .replace("price", "price,expected"))
        .succeeded();
    String apart = session(STORE);
    http.postCsv(apart + "/readings", hours(100, read)).succeeded();
    JsonNode without = decide(apart, 100, 0).get("plan");
    http.postCsv(apart + "/forecasts", hours(106, k -> expected.apply(k) + ",")).succeeded();
    assertThat(decide(together, 100, 0).get("plan"))
        .isEqualTo(decide(apart, 100, 0).get("plan"))
        .isNotEqualTo(without);
  }

  @ParameterizedTest
  @CsvSource({"servers,from=2024-01-24", "bakery,from=2024-05-01&column=rain=rain"})
  void autoBeatsTheRulesOfTheGallery(String name, String query) {
    http.post("/mdps", Map.of("source", Examples.text(name + ".yaml"))).succeeded();
    String rule = URLEncoder.encode(Examples.text(name + "-rule.yaml"), UTF_8);
    JsonNode result =
        http.postCsv(
                "/mdps/latest/backtest?" + query + "&baseline=" + rule,
                Examples.text(name + "-synthetic.csv"))
            .ok();
    assertThat(result.at("/results/0/share").asDouble()).isBetween(0.1, 1.0);
  }

  @ParameterizedTest
  @CsvSource({"missing=use=0", "sum=use", "counter=use"})
  void anOptionWithoutItsColumnFillsNothingIn(String option) {
    String session = session(STORE);
    http.postCsv(session + "/readings?" + option, hours(30, k -> k + ",5").replace("use", "usage"))
        .refused(422, "column=use=HEADER");
    assertThat(http.get(session + "/readings").ok().get("items")).isEmpty();
  }

  @Test
  void theOutlookHasThePastAndThePlanWithItsSpread() {
    String session = session(STORE);
    http.postCsv(session + "/readings", hours(200, k -> (k * 7 % 5) + ",5")).succeeded();
    JsonNode decided = decide(session, 200, 1);
    JsonNode outlook = http.get(session + "/outlook").ok();
    assertThat(outlook.get("action")).isEqualTo(decided.get("action"));
    assertThat(outlook.get("past")).hasSize(56);
    assertThat(outlook.at("/plan/0/signals")).isEqualTo(decided.at("/plan/0/signals"));
    assertThat(outlook.at("/plan/0/low/use").asDouble())
        .isLessThan(outlook.at("/plan/0/high/use").asDouble());
    assertThat(outlook.get("warnings").toString()).contains("have stopped");
  }
}
