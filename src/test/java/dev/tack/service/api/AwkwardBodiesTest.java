package dev.tack.service.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bodies and headers that are unusual, and within their standards or plainly against them. */
class AwkwardBodiesTest {
  private final Http http = RunningService.shared();

  private String commute(String more) {
    return http.session("{'mdp':" + RunningService.COMMUTE + more + "}");
  }

  @Test
  void aDamagedSecondGzipMemberRefusesTheWholeBody() throws IOException {
    String path = "/api/v1" + commute("") + "/losses/batch";
    byte[] first = Http.gzip("1,2,3\n");
    byte[] second = Http.gzip("4,5,6\n7,8,9\n");
    byte[] both = ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
    for (int place = 0; place < 3; place++) {
      byte[] damaged = both.clone();
      damaged[first.length + place] ^= 1;
      http.send("POST", path, damaged, "text/csv").refused(400, "gzip");
    }
    http.send("POST", path, Arrays.copyOf(both, first.length + 4), "text/csv").refused(400, "gzip");
    assertThat(http.send("POST", path, both, "text/csv").ok().get("round").asInt()).isEqualTo(4);
  }

  @Test
  void anyNameSurvivesTacksOwnCsv() {
    List<String> names =
        List.of(
            "a", " a", "a ", "a\nb", "a\r\nb", "\na", "a\n", "=a", "'a", "\"a\"", "#a", "a;b,c",
            "\u00a0b", "b\u2003", "\tc");
    List<Map<String, String>> rows =
        names.stream()
            .flatMap(
                state ->
                    names.stream()
                        .map(action -> Map.of("state", state, "action", action, "next", "goal")))
            .toList();
    Map<String, Object> request =
        Map.of(
            "algorithm",
            "greedy",
            "features",
            List.of(" wind\n"),
            "mdp",
            Map.of(
                "transitions",
                rows,
                "goals",
                List.of("goal"),
                "start",
                names.stream()
                    .collect(Collectors.toMap(name -> name, name -> 1.0 / names.size()))));
    String session = http.session(request);
    double[] loss = new SplittableRandom(1).doubles(rows.size()).toArray();
    http.post(
            session + "/losses/batch",
            Map.of("losses", List.of(loss), "features", List.of(Map.of(" wind\n", 3))))
        .succeeded();
    String copy = http.session(request);
    http.postCsv(
            copy + "/losses/batch", http.get(session + "/rounds?losses=true&format=csv").text())
        .succeeded();
    assertThat(http.get(copy + "/rounds?losses=true").ok())
        .isEqualTo(http.get(session + "/rounds?losses=true").ok());
    assertThat(
            http.postCsv(session + "/regret", http.get(session + "/policy?format=csv").text())
                .ok()
                .at("/supplied/loss"))
        .isEqualTo(http.get(session + "/regret").ok().at("/bestFixed/loss"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "text/csv;q=0, text/*|problem",
        "text/csv;q=0, */*|json",
        "application/json;q=0, */*|csv",
        "text/*|csv",
        "*/*|json",
        "text/csv, application/json|csv",
        "application/json, text/csv|json",
        "text/csv;q=0.2, text/*, application/json;q=0.5|json"
      })
  void theMostSpecificRangeOfAcceptCounts(String accept, String type) {
    assertThat(http.with("Accept", accept).get(commute("") + "/policy").header("Content-Type"))
        .containsPattern("^\\w+/" + type);
  }

  @Test
  void anObservationCountsAsOneNumberAndWithItsMemory() {
    IntFunction<String> observed =
        count ->
            "{'observed':["
                + String.join(
                    ",", Collections.nCopies(count, "{'state':'home','action':'ferry','loss':2}"))
                + "]}";
    try (RunningService small =
        new RunningService(
            RunningService.freshDataDir(),
            "tack.limits.numbers=100000",
            "tack.limits.memory=12MB")) {
      String session =
          small.http().session("{'mdp':" + RunningService.COMMUTE + ",'feedback':'partial'}");
      assertThat(
              small
                  .http()
                  .post(session + "/losses", observed.apply(30_000))
                  .ok()
                  .get("observedLoss")
                  .asDouble())
          .isEqualTo(60_000);
      small
          .http()
          .post(session + "/losses", observed.apply(90_000))
          .refused(413, "tack.limits.memory");
    }
  }

  @Test
  void theSeriesFacesEachRoundsConditionsWhileTheBestPolicyChanges() {
    String session = commute("");
    SplittableRandom random = new SplittableRandom(3);
    for (int round = 1; round <= 40; round++) {
      if (random.nextBoolean()) {
        http.put(
                session + "/hint",
                "{'closed':[{'state':'home','action':'"
                    + (random.nextBoolean() ? "ferry" : "bridge")
                    + "'}]}")
            .succeeded();
      }
      http.post(
              session + "/losses",
              Map.of(
                  "loss",
                  List.of(random.nextDouble(), random.nextDouble(1.6), random.nextDouble())))
          .succeeded();
      assertThat(http.get(session + "/series").ok().at("/bestFixedLoss/" + (round - 1)).asDouble())
          .isCloseTo(
              http.get(session + "/regret").ok().at("/bestFixed/loss").asDouble(), within(1e-9));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2024-10-27T02:00+02:00,2024-10-27T02:00+01:00,false",
    "2024-10-27T02:00+01:00,2024-10-27T02:30+02:00,true",
    "2024-10-27,2024-10-27,true"
  })
  void timesOverlapAsMoments(String first, String second, boolean warned) {
    String session = commute("");
    http.post(session + "/losses", Map.of("loss", List.of(1, 2, 3), "time", first)).succeeded();
    assertThat(
            http.post(session + "/losses", Map.of("loss", List.of(1, 2, 3), "time", second))
                .ok()
                .has("warnings"))
        .isEqualTo(warned);
  }
}
