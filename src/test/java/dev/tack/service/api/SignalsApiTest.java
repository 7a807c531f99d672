package dev.tack.service.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.simulation.MdpRows;
import dev.tack.support.Http;
import dev.tack.support.Mdps;
import dev.tack.support.RunningService;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Costs as prices, the conditions of one round, and answers that a person can use. */
class SignalsApiTest {
  private static final String BATTERY =
      "'horizon':3,'transitions':[{'state':'0','action':'hold','next':'0'},{'state':'0','action':'buy','next':'1','per':{'price':1}},"
          + "{'state':'1','action':'hold','next':'1'},{'state':'1','action':'sell','next':'0','per':{'price':-0.9}}]";
  private static final String PRICES = "{'price':[1,2,5]}";

  private final Http http = RunningService.shared();

  private JsonNode plan(String mdp, String query, String body) {
    return http.post(
            "/mdps/" + http.post("/mdps", mdp).ok().get("id").asString() + "/plan" + query, body)
        .ok();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'name':'b'                          | {'signals':{'price':[1,2,5]}}              | -3.5
          'name':'b'                          | {'signals':{'price':-1}}                   | -1.1
          'name':'b'                          | {'signals':{'price':[1,2,5]},'start':'1'}  | -4.5
          'name':'b'                          | {'stepLosses':[[0,1,0,-1],[0,2,0,-2],[0,5,0,-5]]} | -4
          'endLoss':{'1':-6}                  | {'signals':{'price':[1,2,5]}}              | -5
          'endLoss':{'1':-80},'discount':0.5  | {'signals':{'price':[1,8,50]}}             | -10.25
          """)
  void plansOnPrices(String more, String body, double best) {
    assertThat(plan("{" + BATTERY + "," + more + "}", "", body).get("expectedLoss").asDouble())
        .isCloseTo(best, within(1e-9));
  }

  @Test
  void amountsAreAveragedOverRowsAndMayComeAsColumns() {
    for (String table :
        List.of(
            "state,action,next,p,loss,per:fuel\ns,a,g,0.5,4,1\ns,a,g,0.5,0,3",
            "from,action,to,p,cost,signal,amount\ns,a,g,0.5,4,fuel,\ns,a,g,0.5,0,fuel,3")) {
      String id =
          http.postCsv("/mdps?goals=g&endLoss=%7B%22g%22:100%7D", table).ok().get("id").asString();
      assertThat(
              http.post("/mdps/" + id + "/plan", "{'signals':{'fuel':5}}")
                  .ok()
                  .get("expectedLoss")
                  .asDouble())
          .isEqualTo(112);
      http.post("/mdps/" + id + "/plan", "{'signals':{'fule':5}}")
          .refused(422, "Did you mean 'fuel'");
    }
  }

  @Test
  void valuesCoverEveryStateThatHasOne() {
    String mdp =
        "{'goals':['g'],'endLoss':{'g':1},'transitions':[{'state':'a','action':'on','next':'g','loss':2},{'state':'a','action':'off','next':'pit','loss':0},{'state':'far','action':'on','next':'a','loss':4}]}";
    JsonNode plan = plan(mdp, "?values=true", "{}");
    assertThat(plan.get("values"))
        .isEqualTo(Http.JSON.readTree(Http.bytes("{'a':3.0,'far':7.0,'g':1.0}")));
    assertThat(plan.get("actionValues"))
        .isEqualTo(Http.JSON.readTree(Http.bytes("{'a':{'on':3.0},'far':{'on':7.0}}")));
    http.post("/mdps/latest/plan", "{'start':'pit'}").refused(422, "pit");
    assertThat(http.post("/mdps/latest/plan?format=csv", "{}").text().lines())
        .containsExactly("state,action,probability", "a,on,1.0", "far,on,1.0");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'algorithm':'auto'",
        "'algorithm':'greedy'",
        "'algorithm':'optimistic-do-reps','lossRange':[-9,9]"
      })
  void signalsGoThroughHistoryRegretReplayAndExport(String options) {
    String request = "{'mdp':{" + BATTERY + "},'features':['wind']," + options + "}";
    String session = http.session(request);
    JsonNode played =
        http.post(
                session + "/losses/batch",
                "{'signals':["
                    + PRICES
                    + ",{'price':2},"
                    + PRICES
                    + "],'features':[{'wind':[1,null,3]},null,{'wind':4}],'times':['2024-03-01','2024-03-02','2024-03-03']}")
            .ok();
    JsonNode first = http.get(session + "/rounds?losses=true").ok().at("/items/0");
    assertThat(
            first.get("time").asString()
                + first.get("signals")
                + first.get("features")
                + first.has("loss"))
        .isEqualTo("2024-03-01{\"price\":[1.0,2.0,5.0]}{\"wind\":[1.0,null,3.0]}false");
    assertThat(http.get(session + "/regret").ok().at("/bestPerRound/loss").asDouble())
        .isCloseTo(-8.8 + 1.8, within(1e-9));
    assertThat(
            http.post(session + "/regret", "{'policy':{'0':'buy','1':'hold'}}")
                .ok()
                .at("/supplied/loss")
                .asDouble())
        .isEqualTo(4);
    assertThat(http.get(session + "/series").ok().get("times")).hasSize(3);
    String table = http.get(session + "/rounds?losses=true&format=csv").text();
    for (JsonNode again :
        List.of(
            http.post(session + "/replays", "{" + options + "}").ok(),
            http.post("/sessions/import", http.get(session + "/export").bytes()).ok(),
            http.postCsv(http.session(request) + "/losses/batch", table).ok())) {
      assertThat(again.get("cumulativeLoss").asDouble())
          .isCloseTo(played.get("cumulativeLoss").asDouble(), within(1e-9));
    }
    assertThat(
            http.post(session + "/losses", "{'signals':" + PRICES + ",'time':'2024-03-01'}")
                .ok()
                .get("warnings")
                .toString())
        .contains("count twice");
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "greedy", "fading-leader"})
  void aClosedRoadIsAvoidedForOneRound(String algorithm) {
    String session =
        http.session("{'mdp':" + RunningService.COMMUTE + ",'algorithm':'" + algorithm + "'}");
    http.post(
            session + "/losses/batch",
            Map.of("losses", Collections.nCopies(30, List.of(10, 24, 5))))
        .succeeded();
    String drive = "{'state':'bridge','action':'drive'}";
    assertThat(
            Http.numbers(
                http.put(session + "/hint?policy=array", "{'closed':[" + drive + "]}")
                    .ok()
                    .get("policy")))
        .containsExactly(0, 1, 0);
    http.put(session + "/hint", "{'closed':[" + drive + ",{'state':'home','action':'ferry'}]}")
        .refused(422, "home");
    http.put(session + "/hint", "{'start':'home'}").succeeded();
    http.get(session + "/action?state=bridge").refused(422, "closed");
    String copy =
        "/sessions/"
            + http.post("/sessions/import", http.get(session + "/export").bytes())
                .ok()
                .get("id")
                .asString();
    assertThat(http.get(copy + "/episode").ok().get("steps").findValuesAsString("action"))
        .containsExactly("ferry");
    assertThat(http.put(copy + "/hint", "{'closed':[]}").ok().at("/policy/home/bridge").asDouble())
        .isGreaterThan(0.99);
    JsonNode answer = http.post(session + "/losses", "{'loss':[10,24,5]}").ok();
    assertThat(answer.get("expectedLoss").asDouble()).isCloseTo(30, within(1e-9));
    assertThat(answer.at("/policy/home/bridge").asDouble()).isGreaterThan(0.99);
    JsonNode regret = http.get(session + "/regret").ok();
    for (String comparator : List.of("bestFixed", "bestPerRound")) {
      assertThat(regret.get(comparator).get("loss").asDouble())
          .isCloseTo(30 * 15 + 30, within(1e-9));
    }
    assertThat(
            http.post(session + "/replays", Map.of("algorithm", algorithm))
                .ok()
                .get("cumulativeLoss"))
        .isEqualTo(answer.get("cumulativeLoss"));
    http.post(session + "/replays", "{'algorithm':'codo-reps','lossRange':[0,30]}")
        .refused(422, "Round 31", "closed");
  }

  @Test
  void theScheduleStartsFromTodaysCharge() {
    String session =
        http.session(
            "{'mdp':{" + BATTERY + ",'start':{'0':0.5,'1':0.5}},'signals':" + PRICES + "}");
    http.put(session + "/hint", "{'start':'1','closed':[{'state':'1','action':'sell','step':2}]}")
        .succeeded();
    for (String query : List.of("", "?sample=true")) {
      assertThat(
              http.get(session + "/episode" + query).ok().get("steps").findValuesAsString("action"))
          .containsExactly("hold", "sell", "hold");
    }
    assertThat(
            http.post(session + "/losses", "{'signals':" + PRICES + "}")
                .ok()
                .get("expectedLoss")
                .asDouble())
        .isCloseTo(-1.8, within(1e-9));
    http.put(http.session("{'mdp':{" + BATTERY + "}}") + "/hint", "{'start':'1'}")
        .refused(422, "does not cover");
  }

  @Test
  void aClosureHoldsForOneStepOfAnEndlessRun() {
    String session =
        http.session(Map.of("mdp", MdpRows.of(Mdps.rows("x stay x; x go y; y go x").build())));
    http.post(
            session + "/losses/batch", Map.of("losses", Collections.nCopies(80, List.of(1, 5, 5))))
        .succeeded();
    http.put(
            session + "/hint",
            "{'closed':[{'state':'x','action':'stay'},{'state':'x','action':'go'}]}")
        .refused(422, "'x'");
    assertThat(
            http.put(session + "/hint", "{'closed':[{'state':'x','action':'stay'}]}")
                .ok()
                .at("/policy/x/go")
                .asDouble())
        .isEqualTo(1);
    assertThat(
            http.post(session + "/losses", "{'loss':[1,5,5]}").ok().get("expectedLoss").asDouble())
        .isCloseTo(5, within(1e-6));
    assertThat(http.get(session + "/episode?limit=3").ok().get("steps").findValuesAsString("state"))
        .containsExactly("y", "x", "x");
  }

  @Test
  void aPolicyGoesOutAndComesBackAsCsv() {
    String session =
        http.session(
            Map.of("mdp", MdpRows.of(Mdps.rows("=s -a g; =s b g").build()), "algorithm", "greedy"));
    http.post(session + "/losses", "{'loss':[1,2]}").succeeded();
    String table = http.get(session + "/policy?format=csv").text();
    assertThat(table.lines()).containsExactly("state,action,probability", "'=s,'-a,1.0");
    assertThat(http.postCsv(session + "/regret", table).ok().at("/supplied/loss").asDouble())
        .isEqualTo(1);
  }
}
