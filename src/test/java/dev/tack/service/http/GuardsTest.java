package dev.tack.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.mock.env.MockEnvironment;

/** Limits, the API key, the Host header and overload. */
class GuardsTest {
  private static final String KEY = "key-for-this-test";

  /** A request keeps its place for a moment after its answer, so even a lone client needs a few. */
  private static final int REQUESTS = 16;

  private static RunningService guarded;
  private static Http http;

  @BeforeAll
  static void start() {
    guarded =
        new RunningService(
            RunningService.freshDataDir(),
            "tack.api-key=" + KEY,
            "tack.limits.body=20KB",
            "tack.limits.nesting=6",
            "tack.limits.name-length=20",
            "tack.limits.states=50",
            "tack.limits.transitions=100",
            "tack.limits.unrolled=5000",
            "tack.limits.batch-rounds=10",
            "tack.limits.numbers=500",
            "tack.limits.session-memory=2500KB",
            "tack.limits.requests=" + REQUESTS);
    http = guarded.http().with("Authorization", "Bearer " + KEY);
  }

  @AfterAll
  static void stop() {
    guarded.close();
  }

  @Test
  void eachLimitNamesItsSetting() {
    String head = "state,action,next\n";
    http.post("/mdps", " ".repeat(30_000) + "{}").refused(413, "tack.limits.body");
    http.post(
            "/mdps/"
                + http.post("/mdps", RunningService.COMMUTE).ok().get("id").asString()
                + "/plan",
            "{'loss':" + "[".repeat(9))
        .refused(413, "tack.limits.nesting");
    http.postCsv("/mdps", head + "s".repeat(21) + ",a,s").refused(413, "tack.limits.name-length");
    http.postCsv(
            "/mdps",
            head + IntStream.range(0, 60).mapToObj(x -> x + ",a,0\n").collect(Collectors.joining()))
        .refused(413, "tack.limits.states");
    http.postCsv("/mdps", head + "s,a,s\n".repeat(101)).refused(413, "tack.limits.transitions");
    http.postCsv("/mdps?horizon=2000000000", head + "s,a,s").refused(413, "tack.limits.unrolled");
    String mdp =
        http.postCsv("/mdps?horizon=1200", head + "s,a,s\ns,b,s\ns,c,s\ns,d,s")
            .ok()
            .get("id")
            .asString();
    http.post(
            "/sessions",
            Map.of("mdpId", mdp, "algorithm", "optimistic-do-reps", "rounds", 1_000_000_000))
        .refused(413, "tack.limits.session-memory");
    String session = http.session(Map.of("mdpId", mdp, "algorithm", "greedy"));
    http.post(session + "/losses/batch", Map.of("losses", new double[11][4]))
        .refused(413, "tack.limits.batch-rounds");
    http.postCsv(session + "/losses/batch", "1,2,3,4\n".repeat(11))
        .refused(413, "tack.limits.batch-rounds");
    http.post(session + "/losses", Map.of("loss", new double[501]))
        .refused(413, "tack.limits.numbers");
    assertThat(http.round(session)).isEqualTo(1);
  }

  @Test
  void theKeyGuardsTheApiAndTheMetricsButNotHealth() {
    for (Http stranger :
        List.of(
            guarded.http(),
            guarded.http().with("Authorization", "Bearer wrong"),
            guarded.http().with("Authorization", KEY))) {
      assertThat(stranger.get("/sessions").refused(401, "Bearer").header("WWW-Authenticate"))
          .isEqualTo("Bearer");
      stranger.send("GET", "/actuator/prometheus", null, null).refused(401);
      assertThat(
              Stream.of("/actuator/health", "/actuator/health/readiness", "/", "/v3/api-docs")
                  .map(path -> stranger.send("GET", path, null, null).status()))
          .containsOnly(200);
    }
    assertThat(http.with("Host", "tack.example").get("/sessions").status()).isEqualTo(200);
    assertThat(
            Stream.of("/h2-console", "/actuator/env", "/actuator/heapdump")
                .map(path -> http.send("GET", path, null, null).status()))
        .containsOnly(404);
  }

  @Test
  void withoutAKeyAForeignHostOrOriginGetsNothing() {
    Http open = RunningService.shared();
    open.with("Host", "tack.example:8080")
        .get("/sessions")
        .refused(400, "tack.example", "TACK_ALLOWED_HOSTS");
    open.with("Host", "localhost.tack.example").get("/sessions").refused(400);
    assertThat(
            Stream.of("localhost:1", "127.0.0.1", "[::1]:8080")
                .map(host -> open.with("Host", host).get("/sessions").status()))
        .containsOnly(200);
    Http.Reply preflight =
        open.with("Origin", "http://tack.example")
            .with("Access-Control-Request-Method", "POST")
            .send("OPTIONS", "/api/v1/sessions", null, null);
    assertThat(preflight.header("Access-Control-Allow-Origin")).isNull();
  }

  @Test
  void listeningBeyondLoopbackTakesAKeyOrExplicitWords() {
    MockEnvironment everywhere = new MockEnvironment().withProperty("server.address", "0.0.0.0");
    assertThatThrownBy(() -> new Access("", false, List.of()).requireSafe(everywhere))
        .hasMessageContaining("no API key");
    assertThat(new Access("", true, List.of()).requireSafe(everywhere)).isFalse();
    assertThat(new Access(KEY, false, List.of()).requireSafe(everywhere)).isFalse();
    assertThat(
            Stream.of("tack", "other")
                .map(host -> new Access("", true, List.of("tack")).acceptsHost(host, false)))
        .containsExactly(true, false);
  }

  @Test
  void overloadIsTurnedAwayWithRetryAfter() throws Exception {
    int port = URI.create(http.url()).getPort();
    byte[] headOnly =
        ("POST /api/v1/mdps HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer "
                + KEY
                + "\r\nContent-Type: text/csv\r\nContent-Length: 9\r\n\r\n")
            .getBytes(UTF_8);
    List<Socket> stalled = new ArrayList<>();
    try {
      while (stalled.size() < 2 * REQUESTS) {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
        stalled.add(socket);
        socket.getOutputStream().write(headOnly);
      }
      await()
          .untilAsserted(
              () ->
                  assertThat(http.get("/algorithms").refused(503).header("Retry-After"))
                      .isEqualTo("1"));
      assertThat(http.send("GET", "/actuator/health", null, null).status()).isEqualTo(200);
    } finally {
      for (Socket socket : stalled) {
        socket.close();
      }
    }
    await().during(Duration.ofMillis(500)).until(() -> http.get("/algorithms").status() == 200);
  }

  @Test
  void gzipCannotHideALargeBody() throws IOException {
    http.with("Content-Encoding", "gzip")
        .post("/mdps", Http.gzip(new byte[1_000_000]))
        .refused(413, "tack.limits.body");
  }

  @Test
  void aKeyMayHaveAnyLetters() throws IOException {
    try (RunningService service =
            new RunningService(RunningService.freshDataDir(), "tack.api-key=Übung-à-密");
        Socket socket =
            service.http().begin("GET /api/v1/sessions", "Authorization: Bearer Übung-à-密")) {
      assertThat(Http.answer(socket)).startsWith("HTTP/1.1 200");
    }
  }
}
