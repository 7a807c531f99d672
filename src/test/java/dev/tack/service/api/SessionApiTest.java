package dev.tack.service.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class SessionApiTest {
  private static final String DEPOT =
      "'mdp':{'goals':['g'],'transitions':[{'state':'depot','action':'road','next':'g'},{'state':'depot','action':'rail','next':'g'}]}";

  private final Http http = RunningService.shared();

  @Test
  void aRetryChangesNothingAndAConflictNamesTheOpenRound() {
    String session = http.session("{" + DEPOT + ",'algorithm':'do-reps'}");
    JsonNode first = http.post(session + "/losses", "{'round':1,'loss':[0,1]}").ok();
    assertThat(first.at("/policy/depot/road").asDouble()).isGreaterThan(0.5);
    assertThat(http.post(session + "/losses", "{'round':1,'reward':[-0.0,-1]}").ok())
        .isEqualTo(((ObjectNode) first).put("repeated", true));
    assertThat(
            http.post(session + "/losses", "{'round':1,'loss':[1,0]}")
                .refused(409, "open round is 2")
                .json()
                .get("openRound")
                .asInt())
        .isEqualTo(2);
    http.post(session + "/losses", "{'round':9,'loss':[1,0]}").refused(409, "open round is 2");
    JsonNode overlapping =
        http.post(session + "/losses/batch", "{'round':1,'losses':[[0,1],[1,1]]}").ok();
    assertThat(Http.numbers(overlapping.get("expectedLosses")))
        .containsExactly(new double[] {0.5, 1}, within(1e-8));
    assertThat(http.round(session)).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          /losses       | {'loss':[1]}                               | 422 | 2 pairs
          /losses       | {'loss':[0,71]}                            | 422 | 'rail' is 71, outside lossRange
          /losses       | {'loss':[0,'NaN']}                         | 422 | loss[1]
          /losses       | {'loss':[0,null]}                          | 422 | 'rail'
          /losses       | {'loss':[0,1e999]}                         | 422 | finite
          /losses       | {'loss':[0,NaN]}                           | 400 | NaN
          /losses       | {'loss':{'depot':{'road':0,'rial':1}}}     | 422 | Did you mean 'rail'
          /losses       | {'loss':{'depot':{'road':0}}}              | 422 | defaultLoss
          /losses       | {'loss':[0,1],'reward':[0,1]}              | 422 | either
          /losses       | {'loss':[0,1],'round':1.7}                 | 422 | whole number
          /losses       | {'loss':[0,1],'round':0}                   | 422 | from 1
          /losses       | {'loss':[0,1],'loss':[1,0]}                | 400 | Duplicate
          /losses       | {'loss':[0,1]}{}                           | 400 | one object
          /losses       | {'loss':[0,1],'hint':[0,1]}                | 422 | optimistic-do-reps
          /losses?polcy | {'loss':[0,1]}                             | 422 | Did you mean 'policy'
          /losses?policy=tree | {'loss':[0,1]}                       | 422 | array
          /losses/batch | {'losses':[[0,1],[0,71]]}                  | 422 | Round 2
          /losses/batch | {'losses':[[0,1]],'hints':[null,null]}     | 422 | 2 items
          /losses/batch | {'losses':[]}                              | 422 | one item for each
          """)
  void aRefusalNamesItsCauseAndChangesNothing(String route, String body, int status, String words) {
    String session = http.session("{" + DEPOT + ",'algorithm':'do-reps'}");
    JsonNode before = http.get(session).ok();
    http.post(session + route, body).refused(status, words);
    assertThat(http.get(session).ok()).isEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'algorithm':'codo-reps'                    | These do: auto, o-reps, do-reps
          'algorithm':'dorepps'                      | Choose from auto
          'rounds':10                                | auto does not use rounds
          'algorithm':'greedy','memory':3            | fading-leader
          'algorithm':'do-reps','lossRange':[1,1]    | lower first
          'algorithm':'do-reps','rounds':0           | at least 1
          'algorithm':'do-reps','tuning':'fast'      | theory, experiment
          'mdpId':'latest'                           | either
          """)
  void refusesOptionsThatDoNotFitAndKeepsNoMdp(String options, String words) {
    long mdps = http.get("/mdps").ok().get("total").asLong();
    http.post("/sessions", "{" + DEPOT + "," + options + "}").refused(422, words);
    assertThat(http.get("/mdps").ok().get("total").asLong()).isEqualTo(mdps);
  }

  @Test
  void aHintMayComeAtCreationWithALossOrLater() {
    String early = http.session("{" + DEPOT + ",'algorithm':'optimistic-do-reps','hint':[1,0]}");
    String late = http.session("{" + DEPOT + ",'algorithm':'optimistic-do-reps'}");
    http.put(late + "/hint", "{'round':1,'hint':[0,1]}").succeeded();
    http.put(late + "/hint", "{'round':1,'hint':{'depot':{'road':1}},'defaultLoss':0}").succeeded();
    assertThat(http.policy(late)).isEqualTo(http.policy(early));
    assertThat(http.policy(late)[1]).isGreaterThan(0.6);
    http.post(early + "/losses/batch", "{'losses':[[1,0],[0,1]],'hints':[null,[[2,-1]]]}")
        .succeeded();
    http.post(late + "/losses", "{'loss':[1,0],'hint':[1,0]}").succeeded();
    http.post(late + "/losses", "{'loss':[0,1],'hint':[2,-1]}").succeeded();
    assertThat(http.policy(late)).isEqualTo(http.policy(early));
    http.put(late + "/hint", "{'round':2,'hint':[0,1]}").refused(409, "open round is 3");
  }

  @Test
  void drawsActionsByThePolicyAndRepeatablyWithASeed() {
    Supplier<List<String>> draws =
        () -> {
          String session = http.session("{" + DEPOT + ",'algorithm':'o-reps','rounds':1,'seed':7}");
          http.post(session + "/losses", "{'loss':[0,1]}").succeeded();
          return Stream.generate(
                  () -> http.get(session + "/action?state=depot").ok().get("action").asString())
              .limit(300)
              .toList();
        };
    List<String> first = draws.get();
    assertThat(Collections.frequency(first, "road") / 300.0)
        .isCloseTo(1 / (1 + Math.exp(-Math.sqrt(Math.log(2)))), within(0.08));
    assertThat(draws.get()).isEqualTo(first);
    http.get("/sessions/latest/action?state=g").refused(422, "goal");
    http.get("/sessions/latest/action?state=dpot").refused(422, "'depot'");
  }

  @Test
  void aHorizonHasAPolicyAndAnActionForEachStep() {
    String session =
        http.session(
            "{'algorithm':'greedy','mdp':{'horizon':2,'transitions':[{'state':0,'action':'cash','next':0},{'state':0,'action':'save','next':1},{'state':1,'action':'cash','next':1}]}}");
    JsonNode policy = http.post(session + "/losses", "{'reward':[1,0,5]}").ok().get("policy");
    assertThat(policy.toString())
        .isEqualTo(
            "[{'0':{'cash':0.0,'save':1.0},'1':{'cash':1.0}},{'0':{'cash':1.0,'save':0.0},'1':{'cash':1.0}}]"
                .replace('\'', '"'));
    assertThat(http.get(session + "/action?state=0&step=1").ok().get("action").asString())
        .isEqualTo("cash");
    http.get(session + "/action?state=0").refused(422, "0 to 1");
    assertThat(
            http.post(session + "/regret", Map.of("policy", policy))
                .ok()
                .at("/supplied/loss")
                .asDouble())
        .isEqualTo(-5);
  }

  @Test
  void anIdempotencyKeyCreatesOnce() {
    for (String route : List.of("/mdps", "/sessions")) {
      Http keyed = http.with("Idempotency-Key", "one key for both routes");
      String body = route.equals("/mdps") ? RunningService.COMMUTE : "{" + DEPOT + "}";
      Http.Reply first = keyed.post(route, body);
      Http.Reply second = keyed.post(route, body);
      assertThat(List.of(first.status(), second.status())).containsExactly(201, 200);
      assertThat(second.json()).isEqualTo(first.json());
      assertThat(second.header("Location"))
          .endsWith(route + "/" + first.json().get("id").asString());
      keyed.post(route, "{'name':'other'," + body.substring(1)).refused(409, "Idempotency-Key");
    }
  }

  @Test
  void anMdpGoesOnlyAfterItsSessions() {
    String id = http.post("/mdps", RunningService.COMMUTE).ok().get("id").asString();
    String session = http.session(Map.of("mdpId", id));
    http.post(session + "/losses", "{'loss':[1,2,3]}").succeeded();
    assertThat(http.get("/sessions?size=1").ok().at("/items/0/round").asInt()).isEqualTo(2);
    http.delete("/mdps/" + id).refused(409, session.substring("/sessions/".length()));
    assertThat(List.of(http.delete(session).status(), http.delete("/mdps/" + id).status()))
        .containsOnly(204);
    http.get(session).refused(404);
    http.post(session + "/losses", "{'loss':[1,2,3]}").refused(404);
    http.get("/mdps/" + id).refused(404);
    http.get("/mdps/nonsense").refused(404, "nonsense");
  }

  @Test
  void whatNoControllerTakesIsAProblemToo() {
    http.get("/nowhere").refused(404, "route");
    http.delete("/algorithms").refused(405);
    http.get("/sessions?page=x").refused(400, "page", "whole number");
    http.get("/sessions?size=0").refused(422, "size");
    http.get("/sessions/a;b").refused(400);
    http.send("POST", "/%61pi/v1/mdps", Http.bytes(RunningService.COMMUTE), "text/plain")
        .refused(415);
    http.postCsv("/sessions", "a,b").refused(415, "JSON");
    http.send(
            "POST",
            "/api/v1/mdps",
            Http.bytes(RunningService.COMMUTE),
            "application/x-www-form-urlencoded")
        .refused(415, "'Content-Type: application/json'");
  }

  @Test
  void publishesMetrics() {
    http.post(http.session("{" + DEPOT + "}") + "/losses", "{'loss':[0,1]}").succeeded();
    assertThat(http.send("GET", "/actuator/prometheus", null, null).succeeded().text())
        .contains(
            "tack_round_seconds_bucket",
            "tack_mirror_steps_failed_total",
            "cache_gets_total",
            "tack_cache_used_bytes")
        .containsPattern("tack_newton_iterations_total [1-9]");
  }
}
