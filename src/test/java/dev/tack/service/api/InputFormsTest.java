package dev.tack.service.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.numeric.Vectors;
import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** MDPs and losses as people have them, through the service. */
class InputFormsTest {
  private final Http http = RunningService.shared();

  /** From rows such as "s a g 0.5". */
  private static String rows(String rows, String more) {
    return Stream.of(rows.split(";", -1))
        .map(row -> row.strip().split(" ", -1))
        .map(
            row ->
                "{'state':'%s','action':'%s','next':'%s','probability':%s}"
                    .formatted(row[0], row[1], row[2], row.length > 3 ? row[3] : "1"))
        .collect(
            Collectors.joining(
                ",", "{'transitions':[", "]" + (more == null ? "" : "," + more) + "}"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          s a g 0.3333; s a s 0.3333; s a s 0.3333                  | 'goals':['g']   | [1]        | 3   | rescaled
          s wait s; s go g                                          | 'goals':['g']   | [0,1]      | 1   |
          s risk g 0.9; s risk pit 0.1; s safe g; pit stay pit      | 'goals':['g']   | [1,5,0]    | 5   | 'pit'
          s risk bare; s safe g                                     | 'goals':['g']   | [1,5]      | 5   | no actions
          s a g; g a g                                              | 'goals':['g']   | [2,7]      | 2   |
          s a g; island a s                                         | 'goals':['g']   | [2,-7]     | 2   | 'island'
          x a y; y a x                                              |                 | [0,1]      | 0.5 |
          s a x; x a x; x b x                                       |                 | [9,2,1]    | 1   | left for good
          s a g 0.999999999999; s a r 1e-12; s b g; r a g           | 'goals':['g']   | [1,2,1]    | 1   |
          s short g; s long m; m a g                                | 'goals':['g']   | [-3,-2,-2] | -4  |
          s a s; s b s                                              | 'discount':0.9  | [-1,4]     | -10 |
          s a s; s b s                                              | 'horizon':7     | [[-1,4]]   | -7  |
          s a g; s b g                                              | 'goals':['g']   | [7e8,3e8]  | 3e8 |
          z b g; z a g                                              | 'goals':['g']   | {'z':{'a':1,'b':2}} | 1 |
          s a g; s b g                   | 'goals':['g'],'start':'g'                  | [1,2]      | 0   | is a goal
          s a g; s b g                   | 'goals':['g'],'start':{'s':0.5,'g':0.5}    | [4,2]      | 1   | is a goal
          s a g; s b h; t a h            | 'goals':['g','h'],'start':{'s':0.5,'t':0.5} | [[4,2],[6,null]] | 4 |
          """)
  void plansAndLearnsTheAwkwardButOrdinary(
      String rows, String more, String loss, double best, String warning) {
    JsonNode mdp = http.post("/mdps", rows(rows, more)).ok();
    assertThat(mdp.get("warnings").toString()).contains(warning == null ? "[]" : warning);
    assertLearns(mdp, loss, best);
  }

  private void assertLearns(JsonNode mdp, String loss, double best) {
    double size = Math.max(1, Math.abs(best));
    assertThat(
            http.post("/mdps/" + mdp.get("id").asString() + "/plan", "{'loss':" + loss + "}")
                .ok()
                .get("expectedLoss")
                .asDouble())
        .isCloseTo(best, within(1e-9 * size));
    String session = http.session(Map.of("mdpId", mdp.get("id")));
    double[] lost =
        Http.numbers(
            http.post(
                    session + "/losses/batch", "{'losses':" + Collections.nCopies(120, loss) + "}")
                .ok()
                .get("expectedLosses"));
    assertThat(StatUtils.mean(lost, 110, 10)).isCloseTo(best, within(0.01 * size));
    assertThat(http.get(session + "/regret").ok().get("rounds").asInt()).isEqualTo(120);
    assertThat(http.get(session + "/series").ok().get("rounds")).hasSize(120);
  }

  @Test
  void terminatedBelongsToTheTransitionAndRepeatsAddUp() {
    JsonNode mdp =
        http.post(
                "/mdps",
                "{'P':{'0':{'0':[[0.25,0,4,false],[0.25,0,0,false],[0.5,0,6,true]],'1':[[1,1,1,1]]},'1':{'0':[[1,1,9,true]]}}}")
            .ok();
    assertThat(Http.numbers(mdp.get("baseLoss"))).containsExactly(-4, -1, -9);
    assertLearns(mdp, mdp.get("baseLoss").toString(), -8);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[0,0,6]",
        "[[0,0],[0,0],[6,6]]",
        "[[[0,0,0],[0,0,0],[0,0,0]],[[0,0,0],[0,0,0],[6,99,99]]]"
      })
  void matricesTakeEveryShapeOfRewardAndRowsOfZeros(String rewards) {
    JsonNode mdp =
        http.post(
                "/mdps",
                "{'P':[[[0,1,0],[0,0,1],[0,0,0]],[[1,0,0],[0,0,0],[1,0,0]]],'R':" + rewards + "}")
            .ok();
    assertThat(
            mdp.get("pairs")
                .valueStream()
                .map(pair -> pair.get("state").asString() + pair.get("action").asString()))
        .containsExactly("00", "01", "10", "21");
    assertThat(http.post("/mdps/latest/plan", "{}").ok().get("expectedLoss").asDouble())
        .isCloseTo(-2, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          depot drive g 0.7                                  | 'goals':['g']                  | 'depot', action 'drive' sum to 0.7
          depot drive g 1.5; depot drive depot -0.5          | 'goals':['g']                  | transitions[0]: A probability of state 'depot'
          depot wait depot; yard go g                        | 'goals':['g']                  | start 'depot'
          s a rich; s b broke; rich a rich; broke a broke    |                                | {'rich'}, {'broke'}
          s a work                                           |                                | list them in goals
          s a g                                              | 'gaols':['g']                  | gaols is an unknown field. Did you mean 'goals'
          s a g                                              | 'goals':['h']                  | goals names 'h'
          s a gg                                             | 'states':['s','g']             | 'gg' is not in states
          s a s                                              | 'discount':1.5                 | discount is 1.5
          s a s                                              | 'horizon':0                    | at least 1
          s a s                                              | 'start':{'s':0.5}              | start sum to 0.5
          s a s                                              | 'R':[1]                        | R goes with P
          """)
  void refusesWhatCannotWork(String rows, String more, String words) {
    http.post("/mdps", rows(rows, more)).refused(422, words);
  }

  @Test
  void refusesMatricesThatAreAmbiguousOrRagged() {
    http.post("/mdps", "{'P':[[[1,0],[0,1]],[[0,1],[1,0]]]}").refused(422, "axes");
    http.post("/mdps", "{'P':[[[1,0],[1]]]}").refused(422, "P[0][1]", "equally long");
    http.post("/mdps", "{'P':[[[1,0],[1,0]]],'R':[1,2,3]}").refused(422, "R has the shape [3]");
    http.post("/mdps", "{'P':{'0':{'0':[[1,0,0]]}}}").refused(422, "P.0.0[0]", "terminated");
  }

  @Test
  void aCsvTakesItsOtherFieldsFromTheQuery() {
    String csv = "state,action,next,reward\n\"(0,0)\",a,\"(0,1)\",1\nx,a,\"(0,0)\",2\n";
    assertThat(
            http.postCsv("/mdps?start=x&goals=(0,1)&discount=0.5&name=n", csv)
                .ok()
                .get("name")
                .asString())
        .isEqualTo("n");
    assertThat(http.post("/mdps/latest/plan", "{}").ok().get("expectedLoss").asDouble())
        .isEqualTo(-2.5);
    http.post("/mdps?horizon=3", RunningService.COMMUTE).refused(422, "CSV body");
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void everyFormOfOneMdpGivesTheSamePolicies(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int states = random.nextInt(3, 7);
    double[][][] byState = new double[states][2][states];
    double[][][] byAction = new double[2][states][];
    List<Object> rows = new ArrayList<>();
    Map<Integer, Map<Integer, List<Object>>> table = new TreeMap<>();
    StringBuilder csv = new StringBuilder("idstatefrom,idaction,idstateto,probability\n");
    for (int x = 0; x < states; x++) {
      for (int a = 0; a < 2; a++) {
        byAction[a][x] = byState[x][a];
        for (int quarter = 0; quarter < 4; quarter++) {
          int next = quarter == 0 ? (x + 1) % states : random.nextInt(states);
          byState[x][a][next] += 0.25;
          rows.add(Map.of("state", x, "action", a, "next", "" + next, "probability", 0.25));
          table
              .computeIfAbsent(x, key -> new TreeMap<>())
              .computeIfAbsent(a, key -> new ArrayList<>())
              .add(List.of(0.25, next, 0, false));
          csv.append(x + "," + a + "," + next + ",0.25\n");
        }
      }
    }
    String field = List.of("name", "horizon", "discount").get((int) (seed % 3));
    Object value = List.of("same", 4, 0.8).get((int) (seed % 3));
    List<Http.Reply> forms =
        List.of(
            http.post("/mdps", Map.of("transitions", rows, field, value)),
            http.post("/mdps", Map.of("P", table, field, value)),
            http.post("/mdps", Map.of("P", byAction, field, value)),
            http.post("/mdps", Map.of("P", byState, "axes", "state,action,next", field, value)),
            http.postCsv("/mdps?" + field + "=" + value, csv.toString()));
    double[] loss = random.doubles(2L * states).toArray();
    List<double[]> matrix =
        IntStream.range(0, states)
            .mapToObj(x -> Arrays.copyOfRange(loss, 2 * x, 2 * x + 2))
            .toList();
    Map<Integer, Object> named =
        IntStream.range(0, states)
            .boxed()
            .collect(Collectors.toMap(x -> x, x -> Map.of(1, loss[2 * x + 1], 0, loss[2 * x])));
    String header =
        IntStream.range(0, 2 * states)
            .mapToObj(j -> j / 2 + ":" + j % 2)
            .collect(Collectors.joining(",", "", "\n"));
    List<Function<String, Http.Reply>> losses =
        List.of(
            path -> http.post(path, Map.of("losses", List.of(loss))),
            path -> http.post(path, Map.of("losses", List.of(matrix))),
            path -> http.post(path, Map.of("losses", List.of(named))),
            path -> http.post(path, Map.of("rewards", List.of(Vectors.times(-1, loss)))),
            path -> http.postCsv(path, header + Arrays.toString(loss).replaceAll("[\\[\\]]", "")));
    List<double[]> policies = new ArrayList<>();
    for (int i = 0; i < forms.size(); i++) {
      JsonNode policy =
          losses
              .get(i)
              .apply(
                  http.session(Map.of("mdpId", forms.get(i).ok().get("id")))
                      + "/losses/batch?policy=array")
              .ok()
              .get("policy");
      policies.add(Http.numbers(field.equals("horizon") ? policy.get(2) : policy));
      assertThat(policies.get(i)).containsExactly(policies.get(0), within(1e-8));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          {'P':[[[0,1],[0,1]]],'R':[0,5],'states':['cell','exit'],'goals':['exit']}                | 'exit'
          {'P':[[[0,1],[0,0]]],'R':[0,5],'states':['cell','exit'],'goals':['exit']}                | 'exit'
          {'transitions':[{'state':'s','action':'a','next':'s','loss':1},{'state':'s','action':'b','next':'s','loss':null}]} | action 'b'
          {'transitions':[{'state':'s','action':'a','next':'s','reward':1},{'state':'s','action':'b','next':'s'}]}           | action 'b'
          {'transitions':[{'state':2,'action':'a','next':1},{'state':1,'action':'a','next':2}]}    | '2' comes before '1'
          {'transitions':[{'state':0,'action':1,'next':0},{'state':0,'action':0,'next':0}]}        | '1' comes before '0'
          {'P':[[[1]],[[1]]],'R':[[1,-Infinity]]}                                                  | lacks the action: state '0', action '1'
          {'P':[[[1]],[[1]]],'R':[[1,-1.7976931348623157e308]]}                                    | lacks the action: state '0', action '1'
          """)
  void whatMayBeMisreadIsNamed(String mdp, String words) {
    assertThat(http.post("/mdps", mdp).ok().get("warnings").toString()).contains(words);
  }

  @ParameterizedTest
  @ValueSource(strings = {"terminated", "Done"})
  void aColumnMayEndTheEpisode(String header) {
    String table =
        "state,action,next,reward,"
            + header
            + "\n0,0,1,-1,False\n0,1,0,-inf,0\n1,0,0,20,True\n1,1,1,-1,\n";
    String id = http.postCsv("/mdps?discount=0.9", table).ok().get("id").asString();
    assertThat(http.post("/mdps/" + id + "/plan", "{}").ok().get("expectedLoss").asDouble())
        .isCloseTo(-17, within(1e-9));
  }

  @Test
  void adviceLeavesOutWhatIsSetAlready() {
    assertThat(
            http.postCsv("/mdps?horizon=3", "state,action,next\ns,a,pit")
                .refused(422, "pit")
                .text())
        .doesNotContain("horizon");
  }
}
