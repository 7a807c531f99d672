package dev.tack.service.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Partial feedback, late losses and forecasts over HTTP. */
class FeedbackApiTest {
  private static final String ROUTES =
      "{'goals':['g'],'transitions':[{'state':'s','action':'a','next':'g','loss':2},{'state':'s','action':'b','next':'g','loss':3}]}";
  private static final String TOLLS =
      "{'goals':['g'],'transitions':[{'state':'s','action':'a','next':'g','loss':4,'per':{'fuel':1}},{'state':'s','action':'b','next':'g','per':{'fuel':3}},"
          + "{'state':'s','action':'c','next':'g','per':{'fare':1}}]}";

  private final Http http = RunningService.shared();

  private String partial(String mdp, String algorithm) {
    return http.session("{'feedback':'partial','algorithm':'" + algorithm + "','mdp':" + mdp + "}");
  }

  private String imported(String session) {
    return "/sessions/"
        + http.post("/sessions/import", http.get(session + "/export").bytes())
            .ok()
            .get("id")
            .asString();
  }

  @Test
  void nothingIsInvented() {
    String session = partial(ROUTES, "follow-the-leader");
    String seen = "[{'state':'s','action':'a','loss':5.0},{'state':'s','action':'a','loss':7.0}]";
    JsonNode answer = http.post(session + "/losses", "{'round':1,'observed':" + seen + "}").ok();
    assertThat(answer.get("observedLoss").asDouble()).isEqualTo(12);
    assertThat(answer.get("estimated").asBoolean()).isTrue();
    assertThat(
            http.post(session + "/losses", "{'round':1,'observed':" + seen + "}")
                .ok()
                .get("repeated")
                .asBoolean())
        .isTrue();
    http.post(session + "/losses", "{'loss':[3,null]}").ok();
    http.post(session + "/losses", "{'loss':{}}").ok();
    http.postCsv(session + "/losses/batch", "round,s:a,s:b\n4,1,").ok();
    for (String one : List.of(session, imported(session))) {
      JsonNode state = http.get(one + "/states").ok().at("/items/0");
      assertThat(state.get("seen")).hasToString("{\"a\":4,\"b\":0}");
      assertThat(state.get("estimates")).hasToString("{\"a\":4.0,\"b\":3.0}");
      JsonNode rounds = http.get(one + "/rounds?losses=true").ok().get("items");
      assertThat(rounds.at("/0/observed")).hasToString(seen.replace('\'', '"'));
      assertThat(rounds.at("/1/loss")).hasToString("[3.0,null]");
      assertThat(http.get(one + "/rounds?losses=true&format=csv").text().lines().toList().get(3))
          .endsWith("true,,");
      assertThat(http.get(one + "/regret").ok().get("estimated").asBoolean()).isTrue();
      assertThat(http.get(one + "/series").ok().get("rounds")).hasSize(4);
      http.post(one + "/replays", "{}").refused(422, "cannot be known");
    }
  }

  @Test
  void aSignalInformsEveryPairThatPaysForIt() {
    for (String seen :
        List.of(
            "{'signals':{'fuel':5}}",
            "{'signals':{'fuel':5,'fare':null}}",
            "{'observed':[{'state':'s','action':'a','loss':9}]}")) {
      String session = partial(TOLLS, "auto");
      http.post(session + "/losses", seen).ok();
      assertThat(http.get(session + "/states").ok().at("/items/0/estimates/b").asDouble())
          .isCloseTo(15, within(1e-9));
    }
    String session = partial(TOLLS, "auto");
    http.postCsv(
            session + "/losses/batch",
            "date,fuel,fare\n2024-01-01,1,\n2024-01-02,NA,4\n2024-01-03,2,5")
        .ok();
    assertThat(http.post(session + "/replays", "{'algorithm':'greedy'}").ok().get("round").asLong())
        .isEqualTo(4);
  }

  @Test
  void whatDoesNotFitIsRefusedWithAWayOut() {
    http.post("/sessions", "{'feedback':'partial','algorithm':'do-reps','mdp':" + ROUTES + "}")
        .refused(422, "fading-leader", "o-reps");
    http.post("/sessions", "{'feedback':'some','mdp':" + ROUTES + "}").refused(422, "partial");
    http.post(http.session("{'mdp':" + ROUTES + "}") + "/losses", "{'observed':[]}")
        .refused(422, "feedback");
    http.post(http.session("{'algorithm':'do-reps','mdp':" + ROUTES + "}") + "/rounds", "{}")
        .refused(422, "auto");
    String bandit = partial(ROUTES, "o-reps");
    http.post(bandit + "/losses", "{'loss':[0,1]}").refused(422, "episode");
    http.post(bandit + "/losses", "{'observed':[]}").refused(422, "episode");
    http.post(bandit + "/losses", "{'observed':[{'state':'s','action':'z','loss':1}]}")
        .refused(422, "z");
    http.post(bandit + "/losses", "{'observed':[{'state':'s','action':'a','loss':3}]}")
        .refused(422, "lossRange");
    assertThat(
            http.post(bandit + "/losses", "{'observed':[{'state':'s','action':'a','loss':1}]}")
                .ok()
                .at("/policy/s/b")
                .asDouble())
        .isGreaterThan(0.5);
  }

  @Test
  void lateLossesSurviveRetriesExportAndReplay() {
    String session = http.session("{'mdp':" + ROUTES + "}");
    for (int round : new int[] {1, 2, 2, 3, 4, 1, 5}) {
      http.post(session + "/rounds", "{'round':" + round + "}").ok();
    }
    http.post(session + "/rounds", "{'round':7}").refused(409, "not open");
    http.post(session + "/losses", "{'round':4,'loss':[9,1]}").ok();
    http.delete(session + "/rounds/2").succeeded();
    http.delete(session + "/rounds/2").succeeded();
    http.delete(session + "/rounds/4").refused(409, "not waiting");
    http.post(session + "/losses", "{'round':2,'loss':[1,1]}").refused(409, "given up");
    assertThat(
            Http.numbers(
                http.post(
                        session + "/losses/batch", "{'round':3,'losses':[[7,1],[9,1],[5,1],[4,1]]}")
                    .ok()
                    .get("expectedLosses")))
        .containsExactly(7, 9, 5, 4);
    String replay = "/sessions/" + http.post(session + "/replays", "{}").ok().get("id").asString();
    for (String one : List.of(replay, imported(session), session)) {
      assertThat(http.get(one).ok().get("waiting")).hasToString("[1]");
      assertThat(http.policy(one)).isEqualTo(http.policy(session));
      JsonNode page = http.get(one + "/rounds?size=3&page=1").ok();
      assertThat(page.get("total").asLong()).isEqualTo(4);
      assertThat(page.at("/items/0/round").asLong()).isEqualTo(6);
      assertThat(http.get(one + "/regret").ok().at("/bestFixed/loss").asDouble()).isEqualTo(4);
      assertThat(
              http.post(one + "/losses", "{'round':1,'loss':[8,1]}")
                  .ok()
                  .get("cumulativeLoss")
                  .asDouble())
          .isEqualTo(33);
      assertThat(http.get(one + "/series").ok().at("/cumulativeLoss/4").asDouble()).isEqualTo(33);
    }
  }

  @Test
  void aSessionWithHundredsOfWaitingRoundsImportsFromItsExport() {
    String session = http.session("{'mdp':" + ROUTES + "}");
    http.post(session + "/losses/batch", "{'losses':[[1,2],[3,1],[1,4]]}").ok();
    IntStream.range(0, 600).forEach(i -> http.post(session + "/rounds?policy=none", "{}").ok());
    assertThat(http.get(imported(session)).ok().get("waiting")).hasSize(600);
  }

  @Test
  void aSessionShowsItsForecastItsPeriodAndItsExpertsInWords() {
    String session = http.session("{'mdp':" + TOLLS + "}");
    http.postCsv(
            session + "/losses/batch",
            IntStream.range(0, 200)
                .mapToObj(k -> "\n" + k % 5 * (k % 5) + ",6")
                .collect(Collectors.joining("", "fuel,fare", "")))
        .ok();
    JsonNode shown = http.get(session).ok();
    assertThat(shown.at("/forecast/period").asInt()).isEqualTo(5);
    assertThat(shown.at("/forecast/signals/fuel").asDouble()).isCloseTo(0, within(0.5));
    assertThat(shown.get("experts"))
        .allSatisfy(expert -> assertThat(expert.get("description").asString()).endsWith("."));
  }
}
