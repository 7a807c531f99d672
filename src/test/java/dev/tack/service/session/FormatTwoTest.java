package dev.tack.service.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What the second and third releases stored and exported still opens, and goes on as it did there.
 * The fixtures are never made anew. Release 2's sessions have signals, features, closures, starts,
 * partial feedback and waiting rounds, on both sides of a checkpoint. Release 3's add formulas,
 * carry and learnt transitions. The databases were copied while they were open.
 */
class FormatTwoTest {
  private static InputStream fixture(String release, String name) throws IOException {
    return new GZIPInputStream(
        FormatTwoTest.class.getResourceAsStream("/" + release + "/" + name + ".gz"));
  }

  @ParameterizedTest
  @CsvSource({"format-2,7", "release-3,6"})
  void theDatabaseAndTheExportsGoOnAsInThatRelease(String release, int count, @TempDir Path folder)
      throws IOException {
    try (InputStream file = fixture(release, "tack.mv.db")) {
      Files.copy(file, folder.resolve("tack.mv.db"));
    }
    JsonNode sessions = Http.JSON.readTree(fixture(release, "sessions.json"));
    assertThat(sessions).hasSize(count);
    try (RunningService service = new RunningService("tack.data-dir=" + folder)) {
      Http http = service.http();
      for (JsonNode recorded : sessions) {
        JsonNode imported =
            http.post("/sessions/import", recorded.get("export").asString().getBytes(UTF_8)).ok();
        assertGoesOn(http, "/sessions/" + imported.get("id").asString(), recorded);
        assertGoesOn(http, "/sessions/" + recorded.get("id").asString(), recorded);
      }
    }
  }

  private static void assertGoesOn(Http http, String session, JsonNode recorded) {
    String name = recorded.at("/shown/name").asString();
    assertThat(http.get(session + "/rounds?losses=true").ok())
        .as(name)
        .isEqualTo(recorded.get("history"));
    // Those releases' tables lacked the last columns, for starts and closures.
    assertThat(http.get(session + "/rounds?losses=true&format=csv").text().lines().toList())
        .as(name)
        .zipSatisfy(
            recorded.get("csv").asString().lines().toList(),
            (now, then) -> assertThat(now + ",").startsWith(then + ","));
    JsonNode shown = http.get(session).ok();
    // auto has changed since, so only its account and what it was told must be as they were.
    boolean same = !shown.get("algorithm").asString().equals("auto");
    Stream.concat(
            Stream.of("settings", "round", "cumulativeLoss", "waiting", "conditions"),
            same ? Stream.of("experts", "forecast", "policy") : Stream.of())
        .forEach(
            field ->
                assertThat(shown.get(field))
                    .as("%s: %s", name, field)
                    .isEqualTo(recorded.get("shown").get(field)));
    if (!shown.get("policy").equals(recorded.at("/shown/policy"))) {
      assertThat(shown.get("warnings").toString()).as(name).contains("decided it afresh");
    }
    for (int i = 0; i < recorded.get("calls").size(); i++) {
      ObjectNode answer =
          (ObjectNode) http.post(session + "/losses", recorded.get("calls").get(i)).ok();
      assertThat(answer.get("round")).isEqualTo(recorded.get("answers").get(i).get("round"));
      if (same) {
        assertThat(answer.without("warnings").toString())
            .as(name)
            .isEqualTo(
                ((ObjectNode) recorded.get("answers").get(i).deepCopy())
                    .without("warnings")
                    .toString());
      }
    }
    JsonNode after = http.get(session + "/rounds?losses=true").ok();
    assertThat(same ? after : after.get("total"))
        .as(name)
        .isEqualTo(same ? recorded.get("after") : recorded.at("/after/total"));
  }
}
