package dev.tack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.simulation.MdpRows;
import dev.tack.simulation.Scenario;
import dev.tack.simulation.Worlds;
import dev.tack.support.Http;
import dev.tack.support.Jar;
import dev.tack.support.RunningService;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** The built jar, in processes of its own and a 512 MB heap. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class JarIT {
  private Jar jar;
  private Http http;
  private Path data;

  @BeforeAll
  void start(@TempDir Path data) throws Exception {
    this.data = data;
    jar = new Jar(data, "-Xmx512m");
    http = jar.http();
  }

  @AfterAll
  void stop() {
    jar.close();
  }

  @Test
  void aKillLosesNoRoundAndTheSimulatorGoesOn(@TempDir Path folder) throws Exception {
    Path printed = folder.resolve("simulate.log");
    Process simulator =
        Jar.command(
                "simulate",
                "--url",
                http.url(),
                "--world",
                "battery",
                "--rounds",
                "120",
                "--pause",
                "30")
            .redirectOutput(printed.toFile())
            .start();
    try {
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> Files.readString(printed).contains("Watch it at"));
      String session =
          "/sessions/"
              + Pattern.compile("Session (\\S+),")
                  .matcher(Files.readString(printed))
                  .results()
                  .findFirst()
                  .orElseThrow()
                  .group(1);
      String own = http.session("{'mdp':" + RunningService.COMMUTE + "}");
      await().atMost(Duration.ofMinutes(1)).until(() -> http.round(session) > 20);
      AtomicLong acknowledged = new AtomicLong();
      CompletableFuture<Void> writer =
          CompletableFuture.runAsync(
              () ->
                  LongStream.iterate(1, round -> round + 1)
                      .forEach(
                          round -> {
                            http.post(
                                    own + "/losses",
                                    Map.of("round", round, "loss", List.of(1, round % 7, 2)))
                                .succeeded();
                            acknowledged.set(round);
                          }));
      await().pollInterval(Duration.ofMillis(5)).until(() -> acknowledged.get() > 50);
      jar.kill();
      assertThatThrownBy(writer::join).hasCauseInstanceOf(UncheckedIOException.class);
      jar.start();
      assertThat(http.round(own) - 1).isBetween(acknowledged.get(), acknowledged.get() + 1);

      assertThat(simulator.waitFor(2, TimeUnit.MINUTES)).isTrue();
      assertThat(Files.readString(printed))
          .contains("Waiting for it", "Expected loss of 120 rounds");
      double unbroken =
          Arrays.stream(
                  Scenario.of("battery", 10, 120, 1)
                      .get(0)
                      .play(Settings.of(Algorithm.AUTO), 120, null))
              .sum();
      assertThat(http.get(session).ok().get("cumulativeLoss").asDouble())
          .isCloseTo(unbroken, withinPercentage(1e-6));
    } finally {
      simulator.destroyForcibly();
    }
  }

  @Test
  void aStopLetsAShortRequestFinishAndCancelsALongOne() throws Exception {
    Mdp mdp = Worlds.paper(ModelKind.INFINITE_HORIZON, 20);
    String endless =
        http.session(Map.of("mdp", MdpRows.of(mdp), "algorithm", "do-reps", "rounds", 100_000));
    String brief = http.session("{'mdp':" + RunningService.COMMUTE + "}");
    Object batch =
        Map.of(
            "losses",
            new Random(1)
                .ints(1500)
                .mapToObj(seed -> new Random(seed).ints(mdp.pairs(), 0, 2).toArray())
                .toList());
    byte[] loss = Http.bytes("{'loss':[1,2,3]}");
    String before = mirrorSteps();
    try (Socket slow =
        http.begin("POST /api/v1" + brief + "/losses", "Content-Length: " + loss.length)) {
      CompletableFuture<Http.Reply> underWay =
          CompletableFuture.supplyAsync(() -> http.post(endless + "/losses/batch", batch));
      await().atMost(Duration.ofMinutes(1)).until(() -> !mirrorSteps().equals(before));
      CompletableFuture<Void> stopping =
          CompletableFuture.runAsync(jar::stop, work -> new Thread(work).start());
      await().until(() -> jar.log().contains("Commencing graceful shutdown"));
      slow.getOutputStream().write(loss);
      assertThat(Http.answer(slow)).startsWith("HTTP/1.1 200");
      underWay.get().refused(503, "shutting down");
      stopping.get();
    }
    jar.start();
    assertThat(List.of(http.round(brief), http.round(endless))).containsExactly(2L, 1L);
  }

  private String mirrorSteps() {
    return http.send("GET", "/actuator/prometheus", null, null)
        .text()
        .lines()
        .filter(line -> line.startsWith("tack_mirror_steps_total"))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void whatWouldNotFitIsRefusedBeforeItTakesTheHeap() throws IOException {
    String head = "state,action,next\n";
    http.post("/mdps", new byte[100_000_000]).refused(413, "tack.limits.body");
    http.postCsv(
            "/mdps",
            IntStream.range(0, 3_000_000)
                .mapToObj(x -> x + ",a," + (x + 1))
                .collect(Collectors.joining("\n", head, "")))
        .refused(413, "tack.limits.states");
    http.postCsv(
            "/mdps",
            IntStream.range(0, 3_000_000)
                .mapToObj(a -> "s," + a + ",s")
                .collect(Collectors.joining("\n", head, "")))
        .refused(413);
    http.postCsv("/mdps?horizon=1000000000", head + "s,a,s").refused(413, "tack.limits.unrolled");
    http.post("/mdps", "{'P':[[[" + "1,".repeat(30_000_000) + "1]]]}")
        .refused(413, "tack.limits.numbers");
    Model grid = Model.of(Worlds.paper(ModelKind.LOOP_FREE, 317));
    String mdp = http.post("/mdps", MdpRows.of(grid.mdp())).ok().get("id").asString();
    http.post(
            "/sessions",
            Map.of("mdpId", mdp, "algorithm", "optimistic-do-reps", "rounds", 1_000_000_000))
        .refused(413, "tack.limits.session-memory");
    String session = http.session(Map.of("mdpId", mdp, "algorithm", "greedy"));
    http.post(
            session + "/losses/batch", "{'defaultLoss':1,'losses':[" + "{},".repeat(5000) + "{}]}")
        .refused(413, "tack.limits.numbers");
    assertThat(
            http.post(session + "/losses?policy=none", "{'defaultLoss':1,'loss':{}}")
                .ok()
                .get("expectedLoss")
                .asDouble())
        .isCloseTo(632, within(1e-6));
    assertThat(jar.log()).doesNotContain("OutOfMemory");
  }

  @Test
  void theJarStartsFromItsBuiltBeansAndServesItsDescription() throws IOException {
    assertThat(jar.log()).contains("AOT-processed").doesNotContain("took no compiler directives");
    assertThat(http.send("GET", "/v3/api-docs", null, null).ok().get("paths")).isNotEmpty();
  }

  @Test
  void theVersionAndALockedFolderTakeASentence() throws Exception {
    assertThat(Jar.output(Jar.command("--version"), 0)).matches("Tack \\d\\S+\\s*");
    assertThat(Jar.output(Jar.command("--server.port=0", "--tack.data-dir=" + data), 1))
        .contains("is in use by another process")
        .doesNotContain("\tat ");
  }

  @Test
  void whatIsAdmittedRunsAndComesBackFromItsExport() throws IOException {
    List<Integer> statuses = new ArrayList<>();
    for (int horizon : new int[] {90_000, 30_000, 30_001, 75_000}) {
      String mdp =
          http.postCsv(
                  "/mdps?horizon=" + horizon,
                  "state,action,next\na,stay,a\na,go,b\nb,stay,b\nb,go,a")
              .ok()
              .get("id")
              .asString();
      Http.Reply made = http.post("/sessions?policy=none", Map.of("mdpId", mdp));
      statuses.add(made.status());
      if (made.status() == 201) {
        String session = "/sessions/" + made.ok().get("id").asString();
        http.post(
                session + "/losses/batch",
                "{'losses':[[1,2,3,4],[4,3,2,1]],'hints':[[1,2,2,1],[2,1,3,4]]}")
            .succeeded();
        http.post("/sessions/import?policy=none", http.get(session + "/export").bytes())
            .succeeded();
      }
    }
    assertThat(statuses).containsExactly(413, 201, 201, 413);
    assertThat(jar.log()).doesNotContain("OutOfMemory");
  }

  @Test
  void aPausedUploadHoldsOnlyWhatItHasSent() throws IOException {
    try (Socket paused = http.begin("POST /api/v1/mdps", "Transfer-Encoding: chunked")) {
      paused.getOutputStream().write(("100000\r\n" + " ".repeat(1 << 20) + "\r\n").getBytes(UTF_8));
      http.post("/mdps", " ".repeat(50_000_000) + RunningService.COMMUTE).succeeded();
    }
  }

  @Test
  void tenYearsOfQuarterHoursFit() throws IOException {
    String mdp =
        http.postCsv("/mdps?horizon=96", Files.readString(Path.of("examples/battery.csv")))
            .ok()
            .get("id")
            .asString();
    LocalDateTime first = LocalDateTime.of(2015, 1, 1, 0, 0);
    String table =
        IntStream.range(0, 3653 * 96)
            .mapToObj(
                i ->
                    first.plusMinutes(15L * i)
                        + ",Germany,DE,"
                        + (i * 7919L % 9973) / 100.0
                        + ",a source that is named at some length,false")
            .collect(
                Collectors.joining(
                    "\n", "Datetime (UTC),Country,Zone,price,Source,Estimated\n", ""));
    String session = http.session(Map.of("mdpId", mdp, "algorithm", "greedy"));
    assertThat(
            http.postCsv(session + "/losses/batch?policy=none", table).ok().get("expectedLosses"))
        .hasSize(3653);
  }
}
