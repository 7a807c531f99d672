package dev.tack.service.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Round by round against an independent NumPy implementation of the paper. */
class GoldenTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "o-reps",
        "do-reps",
        "optimistic-do-reps",
        "redo-reps",
        "codo-reps",
        "optimistic-codo-reps"
      })
  void matchesEveryRound(String algorithm) {
    Http http = RunningService.shared();
    JsonNode golden =
        Http.JSON.readTree(getClass().getResourceAsStream("/golden/small-" + algorithm + ".json"));
    String session =
        http.session(((ObjectNode) golden.get("session")).set("mdp", golden.get("mdp")));
    DoubleStream.Builder lost = DoubleStream.builder();
    for (JsonNode piece : golden.get("pieces")) {
      for (int k = 0; k < piece.get("rounds").asInt(); k++) {
        if (piece.has("hint")) {
          http.put(session + "/hint", Map.of("hint", piece.get("hint"))).succeeded();
        }
        lost.add(
            http.post(session + "/losses", Map.of("loss", piece.get("loss")))
                .ok()
                .get("expectedLoss")
                .asDouble());
      }
    }
    JsonNode last = golden.get("pieces").get(golden.get("pieces").size() - 1);
    if (last.has("hint")) {
      http.put(session + "/hint", Map.of("hint", last.get("hint"))).succeeded();
    }
    assertThat(lost.build().toArray())
        .containsExactly(Http.numbers(golden.get("expectedLosses")), within(1e-7));
    assertThat(http.policy(session))
        .containsExactly(Http.numbers(golden.get("finalPolicy")), within(1e-7));
  }
}
