package dev.tack.service.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Charges, decisions and warnings where late rounds, carry, hints and mistakes meet. */
class CarryAndHintsTest {
  private static final String BUYER =
      """
      {horizon: 4, carry: true, signals: [load, price], known: [price], state: {held: {from: 0, to: 2}},
       action: {buy: {from: 0, to: 2}}, next: {held: "clamp(held + buy - load, 0, 2)"},
       loss: "(buy + 1.01 * max(load - held - buy, 0)) * price"}\
      """;

  private final Http http = RunningService.shared();

  private static String example(String name) throws IOException {
    return Files.readString(Path.of("examples", name));
  }

  private String session(String source) {
    return http.session(Map.of("mdp", Map.of("source", source)));
  }

  private JsonNode report(String session, String body) {
    return http.post(session + "/losses?policy=none", body).ok();
  }

  private String buyer() {
    String session = session(BUYER);
    http.post(
            session + "/losses/batch",
            Map.of(
                "signals",
                Collections.nCopies(
                    6, Map.of("load", List.of(0, 0, 1, 1), "price", List.of(1, 5, 5, 5)))))
        .succeeded();
    return session;
  }

  private JsonNode backtest(String source, String history, String query) {
    String id = http.post("/mdps", Map.of("source", source)).ok().get("id").asString();
    return http.postCsv("/mdps/" + id + "/backtest?" + query, history).ok();
  }

  private static double lossOf(String name, JsonNode backtest) {
    return backtest
        .get("results")
        .valueStream()
        .filter(row -> row.get("name").asString().equals(name))
        .findFirst()
        .orElseThrow()
        .get("loss")
        .asDouble();
  }

  /**
   * The state is the last round's signal, and the loss is the state, so each charge names its
   * start.
   */
  @ParameterizedTest
  @ValueSource(strings = {"1,3,2,4", "3,1,2,4", "4,1,2,3", "1,4,2,3", "2,4,1,3"})
  void aLateRoundStartsWhereTheOneBeforeEndedOrSaysThatItGuesses(String order) {
    String session =
        session(
            "{horizon: 1, carry: true, signals: [s], state: {x: {from: 0, to: 50}}, action: {a:"
                + " {from: 0, to: 0}}, next: {x: s}, loss: x}");
    IntStream.rangeClosed(1, 4)
        .forEach(round -> http.post(session + "/rounds", Map.of("round", round)).succeeded());
    Set<Integer> settled = new HashSet<>(Set.of(0));
    for (int round : Stream.of(order.split(",", -1)).map(Integer::valueOf).toList()) {
      JsonNode answer =
          report(session, "{'round':" + round + ",'signals':{'s':" + 10 * round + "}}");
      boolean guessed = answer.path("warnings").toString().contains("was charged from");
      assertThat(guessed).isEqualTo(!settled.contains(round - 1));
      assertThat(answer.get("expectedLoss").asDouble()).isEqualTo(guessed ? 0 : 10 * (round - 1));
      settled.add(round);
    }
  }

  @Test
  void aRuleThatBeatsForesightOnItsGridIsSaidTo() throws IOException {
    JsonNode result =
        backtest(
            example("shop.yaml"),
            "demand\n" + "7\n".repeat(20),
            "baseline=" + URLEncoder.encode("order: clamp(21 - stock - due, 0, 7)", UTF_8));
    assertThat(lossOf("baseline", result)).isLessThan(lossOf("best-per-round", result));
    assertThat(result.get("caveats").toString()).contains("no true bound", "grid");
  }

  @Test
  void aDiscountDoesNotReachBeyondItsRound() {
    String trader =
        "{horizon: 1, discount: 0.9, carry: true, signals: [price], known: [price], state: {held:"
            + " {from: 0, to: 1}}, action: {keep: {from: 0, to: 1}}, next: {held: keep}, loss:"
            + " (keep - held) * price}";
    assertThat(lossOf("best-per-round", backtest(trader, "price\n" + "100\n110\n".repeat(5), "")))
        .isEqualTo(-50);
  }

  @Test
  void tacksOwnTableKeepsTheStarts() throws IOException {
    String first = session(example("car.yaml"));
    String nights =
        example("car-synthetic.csv").lines().limit(157).collect(Collectors.joining("\n"));
    JsonNode played =
        http.postCsv(first + "/losses/batch?roundStart=18:00&column=start=charge", nights).ok();
    JsonNode again =
        http.postCsv(
                session(example("car.yaml")) + "/losses/batch",
                http.get(first + "/rounds?format=csv&losses=true").text())
            .ok();
    assertThat(again.get("expectedLosses")).isEqualTo(played.get("expectedLosses"));
  }

  @Test
  void perfectHintsAreWorthAsMuchAsCertainOnes() {
    double[] lost = new double[2];
    for (int certain = 0; certain < 2; certain++) {
      SplittableRandom random = new SplittableRandom(1);
      String session =
          http.session(
              Map.of(
                  "mdp",
                  Map.of(
                      "source",
                      BUYER
                          .replace("* price", "* price + 0.1 * held")
                          .replace("2}},\n", "9}},\n")
                          .replace("0, 2)", "0, 9)")),
                  "period",
                  7));
      for (int round = 0; round < 50; round++) {
        // Prices rise and fall over two weeks, so last week's say little of tomorrow's.
        double level = 5 + 4 * Math.sin(round * Math.PI / 7);
        Object signals =
            Map.of(
                "load",
                random.ints(4, 0, 2).toArray(),
                "price",
                random.doubles(4, 0.5 * level, 1.5 * level).toArray());
        http.put(session + "/hint?policy=none", Map.of("signals", signals, "certain", certain == 1))
            .succeeded();
        double loss =
            http.post(session + "/losses?policy=none", Map.of("signals", signals))
                .ok()
                .get("expectedLoss")
                .asDouble();
        lost[certain] += round < 10 ? 0 : loss;
      }
    }
    assertThat(lost[0]).isCloseTo(lost[1], withinPercentage(2));
  }

  @Test
  void aHintReplacesOnlyWhatItNames() {
    String session = buyer();
    http.put(session + "/hint", "{'signals':{'price':[9,1,null,null]}}").succeeded();
    http.put(session + "/hint", "{'signals':{'load':[0,0,1,1]},'certain':true}").succeeded();
    http.put(session + "/hint", "{'signals':{'price':[null,null,9,9]}}").succeeded();
    JsonNode action = http.get(session + "/action?step=0&state=held=0").ok();
    assertThat(action.at("/values/buy").asDouble()).isZero();
    assertThat(action.has("warnings")).isFalse();
    assertThat(
            report(session, "{'signals':{'load':1,'price':[9,1,9,9]}}").get("warnings").toString())
        .contains("certain hints");
  }

  @Test
  void aKnownSignalThatIsLackingOrWrongIsNamed() {
    String session = buyer();
    String signals = "{'load':[0,0,1,1],'price':[1,9,9,9]}";
    assertThat(http.get(session + "/action?step=0&state=held=0").ok().get("warnings").toString())
        .contains("'price' has not been given");
    assertThat(report(session, "{'signals':" + signals + "}").get("warnings").toString())
        .contains("a forecast of 'price'");
    http.put(session + "/hint", "{'signals':{'price':[9,1,9,9]}}").succeeded();
    assertThat(
            http.post(session + "/losses/batch", "{'signals':[" + signals + "]}")
                .ok()
                .get("warnings")
                .toString())
        .contains("other values of 'price'");
    http.put(session + "/hint", "{'signals':{'price':[1,9,9,9]}}").succeeded();
    assertThat(report(session, "{'signals':" + signals + "}").has("warnings")).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"'algorithm':'greedy'", "'feedback':'partial'"})
  void featuresThatAreIgnoredAreNamed(String setting) {
    assertThat(
            http.post(
                    "/sessions",
                    "{'mdp':" + RunningService.COMMUTE + ",'features':['rain']," + setting + "}")
                .ok()
                .get("warnings")
                .toString())
        .contains("ignores the features 'rain'");
  }

  @ParameterizedTest
  @CsvSource({"70,366", "70,-365", "70,9", "70,31", "0,366", "1,-365"})
  void oneMistypedDateDoesNotShiftTheWeek(int slip, int days) {
    int[] week = {10, 10, 10, 10, 40, 80, 20};
    String session =
        session(
            "{horizon: 1, signals: [demand], action: {order: {from: 0, to: 80, by: 10}}, loss:"
                + " abs(order - demand)}");
    JsonNode answer =
        http.post(
                session + "/losses/batch?policy=none",
                Map.of(
                    "signals",
                        IntStream.range(0, 110)
                            .mapToObj(day -> Map.of("demand", week[day % 7]))
                            .toList(),
                    "times",
                        IntStream.range(0, 110)
                            .mapToObj(
                                day ->
                                    LocalDate.of(2024, 1, 1)
                                        .plusDays(day + (day == slip ? days : 0L))
                                        .toString())
                            .toList()))
            .ok();
    assertThat(
            Arrays.stream(Http.numbers(answer.get("expectedLosses")))
                .skip(days == 9 ? 84 : 73)
                .sum())
        .isLessThanOrEqualTo(10);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 9})
  void oneWildCostDoesNotCloseTheBestRoad(int trip) {
    String session =
        http.session(
            "{'feedback':'partial','mdp':{'horizon':1,'start':'home','goals':['work'],'transitions':[{'state':'home','action':'bridge'},{'state':'home','action':'ferry'}]}}");
    List<String> taken = new ArrayList<>();
    for (int day = 0; day < 60; day++) {
      boolean bridge =
          http.get(session + "/policy").ok().at("/policy/0/home/bridge").asDouble() >= 0.5;
      taken.add(bridge ? "bridge" : "ferry");
      double loss = !bridge ? 30 : Collections.frequency(taken, "bridge") == trip ? 9999 : 20;
      report(
          session,
          "{'observed':[{'state':'home','action':'"
              + taken.get(day)
              + "','next':'work','loss':"
              + loss
              + "}]}");
    }
    assertThat(Collections.frequency(taken.subList(30, 60), "ferry")).isLessThan(5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"min(x + a, 4) * (s < 9)", "x * (s < 9)"})
  void aStateInWhichAFormulaFailsIsLeftOnceItsRoundsAreGivenUp(String next) {
    String session =
        session(
            "{horizon: 1, carry: true, signals: [s], state: {x: {from: 0, to: 4, start: 2}},"
                + " action: {a: {from: 0, to: 1}}, next: {x: '"
                + next
                + "'}, loss: a + s / x}");
    report(session, "{'signals':{'s':1}}");
    report(session, "{'signals':{'s':9}}");
    http.post(session + "/losses", "{'signals':{'s':1}}")
        .refused(422, "divides by zero", "POST /rounds");
    http.post(session + "/rounds", "{}").succeeded();
    http.delete(session + "/rounds/3").succeeded();
    assertThat(report(session, "{'signals':{'s':1}}").get("round").asInt()).isEqualTo(5);
  }
}
