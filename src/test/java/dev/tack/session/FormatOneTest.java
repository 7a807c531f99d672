package dev.tack.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/**
 * What the first release stored and exported still opens. The fixtures are never made anew. They
 * hold a session of every algorithm on every model, each with a checkpoint and rounds after it.
 */
class FormatOneTest {
  private static final int ROUNDS = 260;

  private static InputStream fixture(String name) throws IOException {
    return new GZIPInputStream(
        FormatOneTest.class.getResourceAsStream("/format-1/" + name + ".gz"));
  }

  @Test
  void theDatabaseOpensAndItsSessionsGoOn(@TempDir Path folder) throws IOException {
    try (InputStream file = fixture("tack.mv.db")) {
      Files.copy(file, folder.resolve("tack.mv.db"));
    }
    JsonNode expected = Http.JSON.readTree(fixture("policies.json"));
    try (RunningService service = new RunningService("tack.data-dir=" + folder)) {
      assertThat(service.http().get("/sessions").ok().get("total").asInt())
          .isEqualTo(expected.size())
          .isGreaterThan(20);
      for (Map.Entry<String, JsonNode> session : expected.properties()) {
        assertThat(
                Checkpoint.fromPieces(
                    service.bean(EventLog.class).checkpoint(UUID.fromString(session.getKey()))))
            .isPresent();
        assertGoesOn(service.http(), "/sessions/" + session.getKey(), session.getValue());
      }
    }
  }

  @Test
  void theExportOpensAndGoesOn() throws IOException {
    Http http = RunningService.shared();
    String session =
        "/sessions/"
            + http.post("/sessions/import", fixture("export.json").readAllBytes())
                .ok()
                .get("id")
                .asString();
    assertGoesOn(http, session, Http.JSON.readTree(fixture("policies.json")).iterator().next());
  }

  /** The expected policy is the first release's, after the first round's loss once more. */
  private static void assertGoesOn(Http http, String session, JsonNode expected) {
    JsonNode history = http.get(session + "/rounds?losses=true").ok().get("items");
    assertThat(history).hasSize(ROUNDS);
    JsonNode next =
        http.post(
                session + "/losses?policy=array",
                Map.of("round", ROUNDS + 1, "loss", history.at("/0/loss")))
            .ok();
    assertThat(Http.numbers(next.get("policy")))
        .containsExactly(Http.numbers(expected), within(1e-7));
    assertThat(next.get("cumulativeLoss").asDouble())
        .isCloseTo(
            history.get(ROUNDS - 1).get("cumulativeLoss").asDouble()
                + next.get("expectedLoss").asDouble(),
            within(1e-9));
  }
}
