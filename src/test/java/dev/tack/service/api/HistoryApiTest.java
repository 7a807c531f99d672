package dev.tack.service.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class HistoryApiTest {
  private static final String TWO =
      "'mdp':{'goals':['g'],'transitions':[{'state':'=cmd()','action':'a','next':'g'},{'state':'=cmd()','action':'b','next':'g'}]}";

  private final Http http = RunningService.shared();

  @Test
  void regretHasEveryComparatorAndTheBound() {
    String session =
        http.session("{" + TWO + ",'algorithm':'do-reps','rounds':4,'lossRange':[0,10]}");
    double lost =
        http.post(session + "/losses/batch", "{'losses':[[0,10],[0,10],[9,0],[1,2]]}")
            .ok()
            .get("cumulativeLoss")
            .asDouble();
    JsonNode regret = http.get(session + "/regret?window=2").ok();
    assertThat(
            Stream.of("/bestFixed", "/bestPerWindow", "/bestPerRound")
                .map(
                    one ->
                        regret.at(one + "/loss").asDouble()
                            + " "
                            + regret.at(one + "/pathLength").asDouble()))
        .containsExactly("10.0 0.0", "2.0 2.0", "1.0 4.0");
    assertThat(regret.at("/bestFixed/regret").asDouble()).isEqualTo(lost - 10);
    assertThat(regret.at("/bestFixed/bound").asDouble())
        .isCloseTo(
            10 * (3 * Math.sqrt(4 * Math.log(2)) + 2 * Math.sqrt(4 * Math.log(4)) + 2),
            within(1e-9));
    String pieces =
        "{'policies':[{'from':1,'policy':[0.5,0.5]},{'from':3,'policy':{'=cmd()':{'b':1}}}]}";
    assertThat(http.post(session + "/regret", pieces).ok().at("/supplied/loss").asDouble())
        .isEqualTo(12);
    http.post(session + "/regret", "{'policy':[0.5,0.4]}").refused(422, "0.9");
    http.post(session + "/losses", "{'loss':[0,0]}").succeeded();
    assertThat(
            http.get(session + "/regret?against=fixed").ok().at("/bestFixed/boundNote").asString())
        .contains("run out");
  }

  @Test
  void infiniteHorizonRegretTellsTrueLossFromStationary() {
    String session =
        http.session(
            "{'algorithm':'greedy','mdp':{'transitions':[{'state':'x','action':'stay','next':'x'},{'state':'x','action':'move','next':'y'},{'state':'y','action':'stay','next':'y'},{'state':'y','action':'move','next':'x'}]}}");
    assertThat(http.get(session + "/regret").ok().at("/bestFixed/regret").asDouble()).isZero();
    http.post(session + "/losses/batch", "{'losses':[[1,5,0,1],[1,5,0,1]]}").succeeded();
    JsonNode regret = http.get(session + "/regret").ok();
    assertThat(
            Stream.of(
                    "/loss",
                    "/stationaryLoss",
                    "/switchingCost",
                    "/bestFixed/loss",
                    "/bestFixed/stationaryLoss",
                    "/bestFixed/chosenBy")
                .map(field -> regret.at(field).asString()))
        .containsExactly("5.5", "1.75", "1.5", "5.0", "0.0", "stationaryLoss");
  }

  @Test
  void aReplayEqualsADirectRunWithTheSameHints() {
    String source = http.session("{" + TWO + ",'hint':[1,0]}");
    String direct = http.session("{" + TWO + ",'hint':[1,0],'algorithm':'optimistic-do-reps'}");
    for (String session : List.of(source, direct)) {
      http.post(session + "/losses/batch", "{'losses':[[0,1],[1,0]],'hints':[[0.5,0],null]}")
          .succeeded();
      http.put(session + "/hint", "{'hint':[0,0.25]}").succeeded();
      http.post(session + "/losses", "{'loss':[1,0.5],'hint':[0,1]}").succeeded();
    }
    Http.Reply replay = http.post(source + "/replays", "{'algorithm':'optimistic-do-reps'}");
    assertThat(replay.status()).isEqualTo(201);
    assertThat(replay.json().at("/replay/status").asString()).isEqualTo("done");
    for (String field : List.of("round", "cumulativeLoss", "policy")) {
      assertThat(replay.json().get(field)).isEqualTo(http.get(direct).ok().get(field));
    }
    long sessions = http.get("/sessions").ok().get("total").asLong();
    http.post(source + "/replays", "{'algorithm':'do-reps','lossRange':[0,0.5]}")
        .refused(422, "Round 1", "lossRange");
    assertThat(http.get("/sessions").ok().get("total").asLong()).isEqualTo(sessions);
  }

  @Test
  void theCsvHistoryCarriesNoFormulaAndCanBePostedAgain() {
    String session = http.session("{" + TWO + "}");
    http.post(session + "/losses/batch", "{'losses':[[0.1,-1e-7],[3,2],[1,1]]}").succeeded();
    assertThat(http.get(session + "/rounds?size=2&page=1").ok().at("/items/0/round").asInt())
        .isEqualTo(3);
    String csv =
        http.with("Accept", "text/csv").get(session + "/rounds?losses=true").succeeded().text();
    assertThat(csv)
        .startsWith(
            "round,expectedLoss,cumulativeLoss,stationaryLoss,switchingCost,'=cmd():a,'=cmd():b\r\n");
    String copy = http.session("{" + TWO + "}");
    http.postCsv(copy + "/losses/batch", csv).succeeded();
    assertThat(http.get(copy + "/rounds?losses=true&format=csv").text()).isEqualTo(csv);
  }

  @Test
  void theSeriesIsThinnedAndEndsAtTheRegretsFigures() {
    String session = http.session("{" + TWO + "}");
    for (int size : new int[] {700, 1, 1900}) {
      http.post(
              session + "/losses/batch",
              Map.of(
                  "losses",
                  new SplittableRandom(size).doubles(size).mapToObj(u -> List.of(u, 0.4)).toList()))
          .succeeded();
      JsonNode series = http.get(session + "/series").ok();
      JsonNode regret = http.get(session + "/regret?against=fixed").ok();
      int last = series.get("rounds").size() - 1;
      assertThat(last).isBetween(256, 511);
      assertThat(series.at("/cumulativeLoss/" + last)).isEqualTo(regret.get("loss"));
      assertThat(series.at("/bestFixedLoss/" + last).asDouble())
          .isCloseTo(regret.at("/bestFixed/loss").asDouble(), within(1e-9));
      assertThat(
              series
                  .get("experts")
                  .valueStream()
                  .mapToDouble(expert -> expert.at("/weights/" + last).asDouble())
                  .sum())
          .isCloseTo(1, within(1e-3));
    }
  }
}
