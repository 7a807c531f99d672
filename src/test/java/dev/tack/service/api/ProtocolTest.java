package dev.tack.service.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What clients and proxies do to a request on its way. */
class ProtocolTest {
  private final Http http = RunningService.shared();

  /**
   * The backtest would take many minutes. A client that has shut its side can still read why not.
   */
  @Test
  void workEndsOnceItsClientHasLeft() throws IOException {
    String mdp =
        http.post("/mdps", Map.of("source", Files.readString(Path.of("examples/house.yaml"))))
            .ok()
            .get("id")
            .asString();
    byte[] history =
        Base64.getEncoder()
            .encode(("outside,price\n" + "5,1\n6,2\n".repeat(24_000)).getBytes(UTF_8));
    byte[] body =
        Http.bytes(
            Map.of("history", new String(history, UTF_8), "baseline", "heat: 2".getBytes(UTF_8)));
    try (Socket socket =
        http.begin("POST /api/v1/mdps/" + mdp + "/backtest", "Content-Length: " + body.length)) {
      socket.getOutputStream().write(body);
      socket.shutdownOutput();
      assertThat(Http.answer(socket)).contains("503", "called off");
    }
  }

  private final String session = http.session("{'mdp':" + RunningService.COMMUTE + "}");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "application/xml",
        "application/yaml",
        "text/csv",
        "application/json;q=0",
        "nonsense"
      })
  void aWrongAcceptIsRefusedBeforeAnythingChanges(String accept) {
    long sessions = http.get("/sessions").ok().get("total").asLong();
    http.with("Accept", accept)
        .post(session + "/losses", "{'loss':[1,2,3]}")
        .refused(406, "Accept");
    http.with("Accept", accept).post("/sessions", "{'mdpId':'latest'}").refused(406);
    assertThat(http.round(session)).isEqualTo(1);
    assertThat(http.get("/sessions").ok().get("total").asLong()).isEqualTo(sessions);
  }

  @Test
  void theAnswerIsJsonWhereYamlIsPreferred() {
    assertThat(
            http.with("Accept", "application/yaml, */*;q=0.1")
                .get(session)
                .succeeded()
                .header("Content-Type"))
        .startsWith("application/json");
  }

  @Test
  void aDefaultOfMinusZeroIsZero() {
    for (int attempt = 0; attempt < 2; attempt++) {
      http.postCsv(session + "/losses/batch?round=1&defaultLoss=-0", "home:ferry\n1").succeeded();
    }
    assertThat(http.round(session)).isEqualTo(2);
  }

  @Test
  void anExportWithAnyValueChangedIsRefused() {
    String priced =
        http.session(
            "{'name':'mine','mdp':{'goals':['g'],'transitions':[{'state':'s','action':'dear','next':'g','loss':9},{'state':'s','action':'cheap','next':'g','loss':1}]}}");
    http.post(priced + "/losses", "{'loss':[2,3]}").succeeded();
    String file = http.get(priced + "/export").text();
    Map.of(
            "cheap",
            "cheep",
            "\"pairAction\":[0,1]",
            "\"pairAction\":[1,0]",
            "[9.0,1.0]",
            "[1.0,9.0]",
            "mine",
            "ours",
            "\"g\"",
            "\"h\"")
        .forEach(
            (from, to) ->
                http.post("/sessions/import", file.replace(from, to).getBytes(UTF_8))
                    .refused(422, "checksum"));
    http.post("/sessions/import", Http.JSON.readTree(file).toPrettyString().getBytes(UTF_8))
        .succeeded();
  }

  @Test
  void gzipIsUnpackedWithinTheSameLimits() throws IOException {
    Http zipped = http.with("Content-Encoding", "gzip");
    byte[] loss = Http.gzip(Http.bytes("{'loss':[1,2,3]}"));
    zipped.post(session + "/losses", loss).succeeded();
    zipped.post(session + "/losses", Arrays.copyOf(loss, loss.length - 9)).refused(400, "gzip");
    zipped.post("/sessions/import", Http.gzip(http.get(session + "/export").bytes())).succeeded();
    http.with("Content-Encoding", "br").post(session + "/losses", loss).refused(415, "gzip");
    assertThat(http.round(session)).isEqualTo(2);
  }

  @Test
  void anOversizedBodyIsRefusedInPlaceOf100() throws IOException {
    try (Socket socket =
        http.begin("POST /api/v1/mdps", "Expect: 100-continue", "Content-Length: 2000000000")) {
      assertThat(Http.answer(socket)).startsWith("HTTP/1.1 413").contains("tack.limits.body");
    }
  }

  @Test
  void anUnencodedQueryIsToldHowToEncode() throws IOException {
    try (Socket socket = http.begin("GET /api/v1" + session + "/action?state=Zürich")) {
      assertThat(Http.answer(socket))
          .contains(" 400", "application/problem+json", "Z%C3%BCrich")
          .doesNotContain("<html");
    }
  }

  @Test
  void aProbeMayNameTheInstanceByItsAddress() {
    Http probe = http.with("Host", "pod.example:8080");
    assertThat(probe.send("GET", "/actuator/health/liveness", null, null).status()).isEqualTo(200);
    probe.send("GET", "/actuator/prometheus", null, null).refused(400);
  }
}
