package dev.tack.learn.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.problem.TabularProblem;
import dev.tack.problem.Trial;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import dev.tack.simulation.HardStream;
import dev.tack.support.Http;
import dev.tack.support.Mdps;
import dev.tack.support.RunningService;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** auto uses its hints, features and times. */
class WhatItIsToldTest {
  private static final TabularProblem ROADS = new TabularProblem(Mdps.model("s a g; s b g"));
  private static final Settings AUTO = Settings.of(Algorithm.AUTO);
  private static final String BATTERY =
      "{'horizon':4,'start':{'e':1,'f':0.000001},'transitions':[{'state':'e','action':'hold','next':'e'},{'state':'e','action':'buy','next':'f','per':{'price':1}},{'state':'f','action':'hold','next':'f'},{'state':'f','action':'sell','next':'e','per':{'price':-1}}]}";

  /** Of what a coin loses beyond the better road from some round on, the share that auto does. */
  private static double shareOfACoinsRegret(
      Trial trial, double[][] losses, int since, LongFunction<Input.Context> known) {
    double[] lost =
        trial.run(
            losses.length,
            round -> new Costs.Losses(losses[(int) round - 1]),
            round -> null,
            known);
    double best = Arrays.stream(losses).skip(since).mapToDouble(StatUtils::min).sum();
    return (StatUtils.sum(lost, since, lost.length - since) - best)
        / (Arrays.stream(losses).skip(since).mapToDouble(StatUtils::mean).sum() - best);
  }

  private static Input.Context nothing(long round) {
    return Input.Context.of(round, null, null);
  }

  @ParameterizedTest
  @CsvSource({"0,0,30", "1000,1,40", "-5,20,70"})
  void anExactFeatureIsSoonUsedWhereverItLiesAndWheneverItBegins(
      double level, int missing, int since) {
    double[] feature =
        DoubleStream.generate(new SplittableRandom(4)::nextGaussian).limit(151).toArray();
    double[][] losses =
        Arrays.stream(feature, 0, 150)
            .mapToObj(f -> new double[] {20 + 3 * f, 20})
            .toArray(double[][]::new);
    assertThat(
            shareOfACoinsRegret(
                new Trial(ROADS, AUTO.withFeatures(List.of("f"))),
                losses,
                since,
                round ->
                    Input.Context.of(
                        round,
                        null,
                        round <= missing ? null : new double[] {level + feature[(int) round - 1]})))
        .isLessThan(0.2);
  }

  @Test
  void wordsAreCategoriesAndNotSizes() {
    int[] weather = new SplittableRandom(5).ints(301, 0, 5).toArray();
    double[][] losses =
        Arrays.stream(weather, 0, 300)
            .mapToObj(kind -> new double[] {kind % 2 == 0 ? 18 : 23, 20})
            .toArray(double[][]::new);
    assertThat(
            shareOfACoinsRegret(
                new Trial(ROADS, AUTO.withFeatures(List.of("f"))),
                losses,
                100,
                round -> Input.Context.of(round, null, new double[] {weather[(int) round - 1]})))
        .isLessThan(0.1);
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 7})
  void aMissingDayDoesNotShiftTheWeekAndAWeekendIsNotMissing(int daysAWeek) {
    int[] days = IntStream.range(0, 210).filter(day -> day % 7 < daysAWeek && day != 150).toArray();
    double[][] losses =
        Arrays.stream(days)
            .mapToObj(day -> new double[] {day % 7 == 1 || day % 7 == 4 ? 30 : 10, 20})
            .toArray(double[][]::new);
    Trial trial =
        new Trial(ROADS, AUTO)
            .timed(round -> LocalDate.of(2024, 1, 1).plusDays(days[(int) round - 1]).toString());
    assertThat(
            shareOfACoinsRegret(
                trial, losses, Arrays.binarySearch(days, 154), WhatItIsToldTest::nothing))
        .isLessThan(0.05);
  }

  @Test
  void whatBothRoadsShareHidesNoWeek() {
    for (HardStream week :
        HardStream.all(1).stream().filter(stream -> stream.name().startsWith("a week")).toList()) {
      double[][] losses =
          IntStream.rangeClosed(1, week.rounds())
              .mapToObj(round -> week.losses().at(round, new double[2]))
              .toArray(double[][]::new);
      assertThat(
              shareOfACoinsRegret(
                  new Trial(ROADS, AUTO), losses, week.since(), WhatItIsToldTest::nothing))
          .as(week.name())
          .isLessThan(0.15);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFirstHintIsTakenAtItsWordAndABadSourceCostsLittle(boolean honest) {
    double[] lost =
        new Trial(ROADS, AUTO)
            .run(
                300,
                round ->
                    new Costs.Losses(
                        new double[] {honest && round > 200 && round % 2 == 1 ? 3 : 1, 2}),
                round -> null,
                round ->
                    Input.Context.of(
                        round,
                        round > 200
                            ? new Costs.Losses(new double[] {round % 2 == 1 ? 3 : 1, 2})
                            : null,
                        null));
    assertThat(StatUtils.sum(lost, 200, 100)).isLessThan(honest ? 150.01 : 102.01);
  }

  @ParameterizedTest
  @ValueSource(strings = {"full", "partial"})
  void aCertainHintIsAlwaysPlannedOnAndItsGapsAreForecast(String feedback) {
    Http http = RunningService.shared();
    String session = http.session("{'mdp':" + BATTERY + ",'feedback':'" + feedback + "'}");
    for (int round = 0; round < 12; round++) {
      http.put(session + "/hint", "{'signals':{'price':[9,1,9,1]},'certain':" + (round == 0) + "}")
          .succeeded();
      http.post(session + "/losses", "{'signals':{'price':[1,5,2,8]}}").succeeded();
    }
    assertThat(http.get(session).ok().get("warnings").toString())
        .contains("1 rounds cost something else");
    http.put(session + "/hint", "{'signals':{'price':[7,6,4,null]},'start':'e','certain':true}")
        .succeeded();
    assertThat(http.get(session + "/episode").ok().findValuesAsString("action"))
        .containsExactly("hold", "hold", "buy", "sell");
    assertThat(http.get(session + "/episode?step=1&start=f").ok().findValuesAsString("action"))
        .containsExactly("sell", "buy", "sell");
    assertThat(http.get(session + "/episode?step=3&sample=true").ok().findValuesAsString("action"))
        .containsExactly("sell");
    http.put(session + "/hint", "{'certain':true,'start':'e'}").refused(422, "certain goes with");
    http.get(session + "/episode?step=4").refused(422, "0 to 3");
  }

  @Test
  void aHistoryGivesPublishedPricesAndStarts() {
    Http http = RunningService.shared();
    String mdp = http.post("/mdps", BATTERY).ok().get("id").asString();
    String table = "soc,price\ne,1\n,5\n,2\n,8\nf,9\n,1\n,3\n,2";
    String options = "?known=price&column=start=soc";
    assertThat(
            Http.numbers(
                http.postCsv(
                        http.session("{'mdpId':'" + mdp + "'}") + "/losses/batch" + options, table)
                    .ok()
                    .get("expectedLosses")))
        .containsExactly(new double[] {-10, -11}, within(1e-9));
    JsonNode results =
        http.postCsv("/mdps/" + mdp + "/backtest" + options, table).ok().get("results");
    assertThat(List.of(results.get(0), results.get(results.size() - 1)))
        .allSatisfy(row -> assertThat(row.get("loss").asDouble()).isCloseTo(-21, within(1e-9)));
  }
}
