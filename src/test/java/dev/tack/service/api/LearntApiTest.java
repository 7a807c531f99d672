package dev.tack.service.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.cli.Commands;
import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class LearntApiTest {
  private static final String DOORS =
      """
      {"horizon": 2, "goals": ["out"], "transitions": [
        {"state": "hall", "action": "left"}, {"state": "hall", "action": "right"},
        {"state": "room", "action": "on"}]}\
      """;

  private static final String BELIEVED =
      """
      {"horizon": 2, "goals": ["out", "pit"], "certainty": 6, "transitions": [
        {"state": "hall", "action": "left", "next": "out", "probability": 0.5, "loss": -4},
        {"state": "hall", "action": "left", "next": "pit", "probability": 0.5, "loss": 2},
        {"state": "hall", "action": "right", "next": "pit", "loss": 0}]}\
      """;

  private final Http http = RunningService.shared();

  private static JsonNode json(String text) {
    return JsonMapper.shared().readTree(text);
  }

  private String start(String mdp) {
    return http.session(Map.of("mdp", json(mdp), "feedback", "partial"));
  }

  private Http.Reply report(String session, String steps) {
    return http.post(session + "/losses", "{'observed': [" + steps + "]}");
  }

  @Test
  void countsAddToTheCertaintyAndAnOmittedLossIsTheRows() {
    String session = start(BELIEVED);
    JsonNode answer =
        report(session, "{'step': 0, 'state': 'hall', 'action': 'left', 'next': 'out'}").ok();
    assertThat(answer.get("observedLoss").asDouble()).isEqualTo(-4);
    assertThat(answer.get("estimated").asBoolean()).isTrue();
    JsonNode believed = http.get(session + "/transitions").ok();
    assertThat(believed.get("transitions").findValues("count"))
        .extracting(JsonNode::asDouble)
        .containsExactly(4.0, 3.0, 6.0);
    assertThat(believed.at("/transitions/0/probability").asDouble())
        .isCloseTo(4.0 / 7, within(1e-12));
    JsonNode again = http.get(start(believed.toString()) + "/transitions").ok();
    assertThat(again.get("transitions").findValues("count"))
        .isEqualTo(believed.get("transitions").findValues("count"));
  }

  @Test
  void whatIsUntriedIsShownAndTriedAndAPlanAvoidsIt() {
    String session = start(DOORS);
    assertThat(http.get(session + "/episode").ok().get("complete").asBoolean()).isFalse();
    JsonNode answer =
        report(session, "{'step': 0, 'state': 'hall', 'action': 'left', 'next': 'out', 'loss': 3}")
            .ok();
    assertThat(answer.at("/policy/0/hall/right").asDouble()).isEqualTo(1);
    assertThat(http.get(session).ok().at("/learnt/untriedPairs").asInt()).isEqualTo(2);
    String mdp =
        http.post("/mdps", http.get(session + "/transitions").ok()).ok().get("id").asString();
    JsonNode plan = http.post("/mdps/" + mdp + "/plan?values=true", Map.of()).ok();
    assertThat(plan.at("/policy/0/hall/left").asDouble()).isEqualTo(1);
    assertThat(plan.get("expectedLoss").asDouble()).isEqualTo(3);
  }

  @Test
  void aChangeIsNoticedAndNamed() {
    String session = start(DOORS);
    for (int round = 1; round <= 50; round++) {
      report(
              session,
              "{'step': 0, 'state': 'hall', 'action': 'left', 'loss': 1, 'next': '"
                  + (round <= 40 ? "out" : "room")
                  + "'}")
          .ok();
    }
    JsonNode changes = http.get(session).ok().at("/learnt/changes");
    assertThat(changes).hasSize(1);
    assertThat(changes.at("/0/round").asInt()).isBetween(41, 47);
    assertThat(changes.at("/0/action").asString()).isEqualTo("left");
    assertThat(http.get(session + "/transitions").ok().at("/transitions/1/probability").asDouble())
        .isGreaterThan(0.6);
  }

  @Test
  void theSimulatedRiverIsSeenToTurn() {
    assertThat(
            Commands.run(
                new String[] {
                  "simulate", "--url", http.url(), "--world", "river", "--rounds", "300"
                }))
        .isZero();
    assertThat(http.get("/sessions/latest").ok().at("/learnt/changes/0/round").asInt())
        .isBetween(251, 260);
  }

  @Test
  void closuresStartsAndCertainHintsHold() {
    String session = start(BELIEVED);
    assertThat(http.get(session + "/policy").ok().at("/policy/0/hall/left").asDouble())
        .isEqualTo(1);
    Map<String, String> left = Map.of("state", "hall", "action", "left");
    assertThat(
            http.put(session + "/hint", Map.of("closed", List.of(left)))
                .ok()
                .at("/policy/0/hall/right")
                .asDouble())
        .isEqualTo(1);
    http.put(
            session + "/hint",
            Map.of("closed", List.of(left, Map.of("state", "hall", "action", "right"))))
        .refused(422, "no way on", "hall");
    assertThat(
            http.put(start(BELIEVED) + "/hint", Map.of("hint", List.of(5, 1), "certain", true))
                .ok()
                .at("/policy/0/hall/right")
                .asDouble())
        .isEqualTo(1);
    String doors = start(DOORS);
    http.put(doors + "/hint", Map.of("start", "room")).ok();
    assertThat(http.get(doors + "/episode").ok().at("/steps/0/action").asString()).isEqualTo("on");
  }

  @Test
  void aLogAloneGivesAnMdpAndAPolicyThatPrefersWhatWasSeenOften() {
    StringBuilder log = new StringBuilder("Episode;Step;State;Action;Next State;Reward;Done\n");
    for (int episode = 0; episode < 60; episode++) {
      log.append("e" + episode + ";2;till;pay;left;" + (episode % 3) + ",5;True\n");
      log.append(
          "e"
              + episode
              + ";1;door;"
              + (episode == 7 ? "gamble;till;3" : "usual;till;1")
              + ";False\n");
    }
    JsonNode mdp = http.postCsv("/mdps", log.toString()).ok();
    assertThat(mdp.get("horizon").asInt()).isEqualTo(2);
    assertThat(mdp.get("pairCount").asInt()).isEqualTo(3);
    assertThat(mdp.get("warnings").toString()).contains("60 episodes", "'left'", "from 1");
    for (boolean explore : new boolean[] {false, true}) {
      String session =
          http.session(Map.of("mdpId", mdp.get("id"), "feedback", "partial", "explore", explore));
      JsonNode answer = http.postCsv(session + "/losses/batch", log.toString()).ok();
      assertThat(answer.get("round").asInt()).isEqualTo(61);
      assertThat(answer.at("/policy/0/door/" + (explore ? "gamble" : "usual")).asDouble())
          .isEqualTo(1);
    }
  }

  @Test
  void aLogsNamesMatchAsAnMdpsDoAndNearTwinsAreNamed() {
    JsonNode mdp =
        http.postCsv(
                "/mdps",
                """
                round,state,action,next,loss
                1,caf\u00e9,go,out,1
                2,cafe\u0301,go,out,1
                3,caf\u00e9,Go,out,2
                """)
            .ok();
    assertThat(mdp.get("stateCount").asInt()).isEqualTo(2);
    assertThat(mdp.get("warnings").toString()).contains("'go' and 'Go'");
  }

  @Test
  void aNumberedLogThatIsSentAgainChangesNothing() {
    String session = start(DOORS);
    String log =
"""
round,step,state,action,next,loss
1,0,hall,left,room,1
1,1,room,on,out,2
2,0,hall,right,out,5
""";
    assertThat(http.postCsv(session + "/losses/batch", log).ok().get("repeated").asBoolean())
        .isFalse();
    assertThat(http.postCsv(session + "/losses/batch", log).ok().get("repeated").asBoolean())
        .isTrue();
    http.postCsv(session + "/losses/batch", log + "2,0,hall,left,out,5\n")
        .refused(422, "lines 4 and 5");
    http.postCsv(session + "/losses/batch", log + "3,0,hall,left,rom,5\n")
        .refused(422, "line 5", "'rom'", "'room'");
    assertThat(http.get(session).ok().get("round").asInt()).isEqualTo(3);
  }

  @Test
  void aFormulaModelMayHaveACertainty() {
    String source =
"""
horizon: 3
certainty: 2
state: {x: {from: 0, to: 2}}
action: {u: {from: 0, to: 1}}
next: {x: 'min(2, x + u)'}
loss: step * (2 - x)
""";
    String session = http.session(Map.of("mdp", Map.of("source", source), "feedback", "partial"));
    assertThat(
            report(session, "{'step': 1, 'state': 'x=0', 'action': 'u=1', 'next': 'x=0'}")
                .ok()
                .get("observedLoss")
                .asDouble())
        .isEqualTo(2);
    assertThat(http.get(session + "/transitions").ok().at("/transitions/1/probability").asDouble())
        .isCloseTo(2.0 / 3, within(1e-12));
    assertThat(
            http.get(session + "/states?step=2&search=x=0")
                .ok()
                .at("/items/0/estimates/u=1")
                .asDouble())
        .isCloseTo(4, within(1e-12));
    http.post(
            "/mdps",
            Map.of("source", source.replace("horizon: 3", "discount: 0.9").replace("step * ", "")))
        .refused(422, "certainty", "horizon");
  }

  @Test
  void whatCannotWorkIsRefusedWithItsCause() {
    http.post("/mdps", json(DOORS.replace("\"horizon\": 2,", ""))).refused(422, "next", "horizon");
    http.post("/mdps", json(BELIEVED.replace("\"horizon\": 2,", "")))
        .refused(422, "certainty", "horizon");
    http.post("/mdps", json(BELIEVED.replace(": 6", ": 0"))).refused(422, "certainty is 0");
    http.post("/mdps", json(BELIEVED.replace("\"next\": \"out\",", ""))).refused(422, "only row");
    http.post("/sessions", Map.of("mdp", json(DOORS))).refused(422, "partial");
    http.post("/sessions", Map.of("mdp", json(DOORS), "feedback", "partial", "algorithm", "greedy"))
        .refused(422, "explore");
    String session = start(DOORS);
    report(session, "{'step': 0, 'state': 'hall', 'action': 'left', 'next': 'attic', 'loss': 1}")
        .refused(422, "next", "'attic'");
    report(session, "{'step': 0, 'state': 'hall', 'action': 'left', 'loss': 1}")
        .refused(422, "no next");
    report(session, "{'step': 0, 'state': 'hall', 'action': 'left', 'next': 'out'}")
        .refused(422, "loss");
    http.post(session + "/losses", Map.of("loss", List.of(1, 2, 3))).refused(422, "observed");
    http.get(session + "/regret").refused(422, "cannot be known");
    assertThat(http.get(session).ok().get("round").asInt()).isEqualTo(1);
  }

  @Test
  void rowsThatAreFactsSayThatTheyAreNotLearnt() {
    String facts = BELIEVED.replace("\"certainty\": 6,", "");
    String step = "{'step': 0, 'state': 'hall', 'action': 'right', 'next': 'out', 'loss': 1}";
    assertThat(report(start(facts), step).ok().get("warnings").toString())
        .contains("next was not used");
    assertThat(
            report(
                    start(facts.replace("]}", ", {\"state\": \"hall\", \"action\": \"up\"}]}")),
                    step)
                .ok()
                .get("warnings")
                .toString())
        .contains("cannot lead", "'right'");
    http.post(
            "/sessions",
            Map.of("mdp", json(facts), "feedback", "partial", "lossRange", List.of(0, 1)))
        .refused(422, "does not use lossRange");
    http.post("/sessions", Map.of("mdp", json(facts), "explore", false)).refused(422, "explore");
  }
}
