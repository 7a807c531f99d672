package dev.tack.service.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.tack.learn.engine.Engine;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Learner;
import dev.tack.learner.Settings;
import dev.tack.learner.TabularPlayer;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.projection.Polytope;
import dev.tack.projection.SolverCounts;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import dev.tack.service.format.Checkpoint;
import dev.tack.service.limits.MemoryBudget;
import dev.tack.service.storage.Checkpoints;
import dev.tack.simulation.MdpRows;
import dev.tack.simulation.Worlds;
import dev.tack.support.Http;
import dev.tack.support.Mdps;
import dev.tack.support.RunningService;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.JdbcTemplate;
import tools.jackson.databind.JsonNode;

/** What every database must keep. Each has a subclass that names it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class StorageContract {
  RunningService service;
  Http http;

  abstract String[] database() throws IOException;

  @BeforeAll
  void start() throws IOException {
    service = new RunningService(database());
    http = service.http();
  }

  @AfterAll
  void stop() {
    service.close();
  }

  static Model world(ModelKind kind) {
    return Model.of(Worlds.paper(kind, 3));
  }

  static String session(Http http, Algorithm algorithm, ModelKind kind) {
    return http.session(
        Map.of(
            "mdp",
            MdpRows.of(world(kind).mdp()),
            "algorithm",
            algorithm.id(),
            "name",
            "'; -- Köln 😀"));
  }

  /** Rounds from first to last of a stream that depends on the round alone. */
  static Map<String, Object> batch(ModelKind kind, long first, long last) {
    Model model = world(kind);
    return Map.of(
        "round",
        first,
        "losses",
        LongStream.rangeClosed(first, last).mapToObj(round -> Mdps.loss(model, round)).toList());
  }

  /** The policy of a learner that never met a database. */
  static double[] unbroken(Algorithm algorithm, ModelKind kind, long rounds, long hinted) {
    Model model = world(kind);
    Learner learner = Learner.start(new Polytope(model), Settings.of(algorithm));
    for (long round = 1; round <= rounds; round++) {
      if (round == hinted && algorithm.takesHints()) {
        learner.hint(Mdps.loss(model, 0));
      }
      learner.observe(Mdps.loss(model, round), null);
    }
    return learner.policy();
  }

  static UUID id(String session) {
    return UUID.fromString(session.substring("/sessions/".length()));
  }

  JdbcTemplate sql() {
    return service.bean(JdbcTemplate.class);
  }

  void evict(String session) {
    service.bean(SessionCache.class).forgetSession(id(session));
  }

  /** The event that the session's checkpoint is at, if it can be read. */
  static Optional<Long> checkpointOf(RunningService service, String session) {
    try (MemoryBudget.Scope scope = service.bean(MemoryBudget.class).open()) {
      SessionState state = service.bean(SessionService.class).get(id(session));
      return service
          .bean(Checkpoints.class)
          .load(id(session), state.mdp().problem().engine(state.info().settings()));
    }
  }

  @Test
  void everyAlgorithmGoesOnExactlyAfterARestartAndAnImport() throws IOException {
    Map<String, Object[]> sessions = new LinkedHashMap<>();
    Mdps.algorithmsAndModels()
        .map(Arguments::get)
        .forEach(one -> sessions.put(session(http, (Algorithm) one[0], (ModelKind) one[1]), one));
    sessions.forEach(
        (session, one) -> {
          http.post(session + "/losses/batch", batch((ModelKind) one[1], 1, 260)).succeeded();
          http.post(session + "/losses/batch", batch((ModelKind) one[1], 261, 265)).succeeded();
          if (((Algorithm) one[0]).takesHints()) {
            http.put(session + "/hint", Map.of("hint", Mdps.loss(world((ModelKind) one[1]), 0)))
                .succeeded();
          }
          assertThat(
                  sql()
                      .queryForObject(
                          "select seq from session_checkpoint where session_id = ?",
                          Long.class,
                          id(session)))
              .isEqualTo(260);
        });
    stop();
    start();
    Http elsewhere = RunningService.shared();
    sessions.forEach(
        (session, one) -> {
          String imported =
              "/sessions/"
                  + elsewhere
                      .post("/sessions/import", http.get(session + "/export").bytes())
                      .ok()
                      .get("id")
                      .asString();
          JsonNode here =
              http.post(session + "/losses/batch?policy=array", batch((ModelKind) one[1], 266, 270))
                  .ok();
          assertThat(Http.numbers(here.get("policy")))
              .as("%s", List.of(one))
              .isEqualTo(unbroken((Algorithm) one[0], (ModelKind) one[1], 270, 266));
          assertThat(
                  elsewhere
                      .post(
                          imported + "/losses/batch?policy=array",
                          batch((ModelKind) one[1], 266, 270))
                      .ok())
              .isEqualTo(here);
          assertThat(elsewhere.get(imported + "/export").text())
              .isEqualTo(http.get(session + "/export").text());
        });
  }

  @Test
  void aDamagedCheckpointIsRebuiltFromTheLosses() {
    String session = session(http, Algorithm.AUTO, ModelKind.SSP);
    http.post(session + "/losses/batch", batch(ModelKind.SSP, 1, 300)).succeeded();
    byte[] content =
        sql()
            .queryForObject(
                "select content from session_checkpoint where session_id = ?",
                byte[].class,
                id(session));
    content[content.length / 2] ^= 1;
    sql()
        .update(
            "update session_checkpoint set content = ? where session_id = ?", content, id(session));
    evict(session);
    http.post(session + "/losses/batch", batch(ModelKind.SSP, 301, 302)).succeeded();
    assertThat(http.policy(session)).isEqualTo(unbroken(Algorithm.AUTO, ModelKind.SSP, 302, 0));
    assertThat(checkpointOf(service, session)).as("a sound one takes its place").isPresent();
  }

  @Test
  void aLargeCheckpointIsStoredInPieces() {
    Model model = Model.of(Worlds.paper(ModelKind.LOOP_FREE, 110));
    String session =
        http.session(Map.of("mdp", MdpRows.of(model.mdp()), "algorithm", "fading-leader"));
    http.post(
            session + "/losses/batch?policy=none",
            Map.of("losses", LongStream.range(0, 20).mapToObj(k -> Mdps.loss(model, k)).toList()))
        .succeeded();
    assertThat(
            sql()
                .queryForObject(
                    "select count(*) from session_checkpoint where session_id = ?",
                    Long.class,
                    id(session)))
        .isGreaterThan(1);
    assertThat(checkpointOf(service, session)).isPresent();
    assertThat(http.get("/sessions?size=1").ok().at("/items/0/round").asInt()).isEqualTo(21);
  }

  @Test
  void largeCheckpointsReplaceEachOtherAndGoWithTheirSession() {
    Model model = Model.of(Worlds.paper(ModelKind.LOOP_FREE, 110));
    String session = http.session(Map.of("mdp", MdpRows.of(model.mdp())));
    Supplier<List<Long>> stored =
        () ->
            sql()
                .queryForList(
                    "select seq from session_checkpoint where session_id = ?",
                    Long.class,
                    id(session));
    for (long round = 0; round < 60; round += 20) {
      http.post(
              session + "/losses/batch?policy=none",
              Map.of(
                  "losses",
                  LongStream.range(round, round + 20).mapToObj(k -> Mdps.loss(model, k)).toList()))
          .succeeded();
      assertThat(checkpointOf(service, session)).contains(round + 20);
    }
    assertThat(stored.get())
        .doesNotContain(20L)
        .filteredOn(seq -> seq == 60)
        .hasSizeGreaterThan(16);
    double[] policy = http.policy(session);
    evict(session);
    assertThat(http.policy(session)).isEqualTo(policy);
    http.delete(session).succeeded();
    assertThat(stored.get()).isEmpty();
  }

  @Test
  void reopeningReadsNoRoundBeforeTheCheckpoint() {
    String session = session(http, Algorithm.DO_REPS, ModelKind.LOOP_FREE);
    http.post(session + "/losses/batch", batch(ModelKind.LOOP_FREE, 1, 300)).succeeded();
    sql().update("delete from session_event where session_id = ? and seq < 300", id(session));
    evict(session);
    assertThat(http.policy(session))
        .isEqualTo(unbroken(Algorithm.DO_REPS, ModelKind.LOOP_FREE, 300, 0));
  }

  @Test
  void aFailedWriteLeavesTheSessionAsItWas() {
    String session = session(http, Algorithm.AUTO, ModelKind.INFINITE_HORIZON);
    http.post(session + "/losses/batch", batch(ModelKind.INFINITE_HORIZON, 1, 2)).succeeded();
    sql().execute("alter table session_checkpoint rename to away");
    try {
      assertThat(
              http.post(session + "/losses/batch", batch(ModelKind.INFINITE_HORIZON, 3, 400))
                  .refused(503, "database")
                  .header("Retry-After"))
          .isNotNull();
    } finally {
      sql().execute("alter table away rename to session_checkpoint");
    }
    assertThat(http.policy(session))
        .isEqualTo(unbroken(Algorithm.AUTO, ModelKind.INFINITE_HORIZON, 2, 0));
    http.post(session + "/losses/batch", batch(ModelKind.INFINITE_HORIZON, 3, 5)).succeeded();
    evict(session);
    assertThat(http.policy(session))
        .isEqualTo(unbroken(Algorithm.AUTO, ModelKind.INFINITE_HORIZON, 5, 0));
  }

  @Test
  void ofManyRacersExactlyOneClosesTheRound() throws Exception {
    String session = session(http, Algorithm.AUTO, ModelKind.LOOP_FREE);
    List<Http.Reply> replies =
        race(
            24,
            i ->
                http.post(
                    session + "/losses",
                    Map.of("round", 1, "loss", Mdps.loss(world(ModelKind.LOOP_FREE), i))));
    assertThat(
            replies.stream()
                .collect(Collectors.groupingBy(Http.Reply::status, Collectors.counting())))
        .isEqualTo(Map.of(200, 1L, 409, 23L));
    assertThat(http.round(session)).isEqualTo(2);
    List<Http.Reply> created =
        race(
            8,
            i ->
                http.with("Idempotency-Key", "race")
                    .post("/sessions", "{'mdp':" + RunningService.COMMUTE + "}"));
    assertThat(created.stream().map(Http.Reply::status).sorted())
        .containsExactly(200, 200, 200, 200, 200, 200, 200, 201);
    assertThat(created.stream().map(reply -> reply.json().get("id")).distinct()).hasSize(1);
  }

  static List<Http.Reply> race(int racers, IntFunction<Http.Reply> request) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(racers);
    CyclicBarrier line = new CyclicBarrier(racers);
    List<Future<Http.Reply>> pending =
        IntStream.range(0, racers)
            .mapToObj(
                i ->
                    threads.submit(
                        () -> {
                          line.await();
                          return request.apply(i);
                        }))
            .toList();
    threads.shutdown();
    List<Http.Reply> replies = new ArrayList<>();
    for (Future<Http.Reply> reply : pending) {
      replies.add(reply.get());
    }
    return replies;
  }

  @Test
  void aRefusedImportLeavesNothingBehind() {
    String session = session(http, Algorithm.GREEDY, ModelKind.SSP);
    http.post(session + "/losses/batch", batch(ModelKind.SSP, 1, 1200)).succeeded();
    String file = http.get(session + "/export").text();
    Supplier<List<Long>> rows =
        () ->
            Stream.of("mdp", "learning_session", "session_event", "session_checkpoint")
                .map(table -> sql().queryForObject("select count(*) from " + table, Long.class))
                .toList();
    List<Long> before = rows.get();
    http.post("/sessions/import", file.substring(0, file.length() - 500).getBytes(UTF_8))
        .refused(400);
    http.post(
            "/sessions/import",
            file.replaceFirst("\"values\":\\[0\\.", "\"values\":[1.").getBytes(UTF_8))
        .refused(422, "checksum");
    http.post("/sessions/import", file.replace("\"version\":2", "\"version\":3").getBytes(UTF_8))
        .refused(422, "Upgrade");
    assertThat(rows.get()).isEqualTo(before);
    Http keyed = http.with("Idempotency-Key", "import");
    assertThat(
            Stream.of(file, file)
                .map(same -> keyed.post("/sessions/import", same.getBytes(UTF_8)).status()))
        .containsExactly(201, 200);
    http.delete("/sessions/latest").succeeded();
    assertThat(rows.get().subList(1, 4)).isEqualTo(before.subList(1, 4));
  }

  @Test
  void aKeyedLossClosesOneRoundHoweverOftenItIsSent() throws Exception {
    String session = http.session("{'mdp':" + RunningService.COMMUTE + "}");
    Http keyed = http.with("Idempotency-Key", "once");
    assertThat(
            race(6, i -> keyed.post(session + "/losses", "{'loss':[1,2,3]}")).stream()
                .filter(reply -> !reply.ok().get("repeated").asBoolean()))
        .hasSize(1);
    http.post(session + "/losses", "{'loss':[3,2,1]}").succeeded();
    evict(session);
    assertThat(keyed.post(session + "/losses", "{'loss':[1,2,3]}").ok().get("repeated").asBoolean())
        .isTrue();
    keyed.post(session + "/losses", "{'loss':[1,2,4]}").refused(409, "Idempotency-Key");
    for (int attempt = 0; attempt < 2; attempt++) {
      http.with("Idempotency-Key", "twice")
          .postCsv(session + "/losses/batch", "1,2,3\n4,5,6")
          .succeeded();
    }
    assertThat(http.round(session)).isEqualTo(5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/export", "/rounds?format=csv"})
  void anAnswerThatFailsHalfWayBreaksTheConnection(String route) {
    String session = session(http, Algorithm.GREEDY, ModelKind.SSP);
    http.post(session + "/losses/batch", batch(ModelKind.SSP, 1, 1500)).succeeded();
    assertThat(http.get(session + "/rounds?format=csv").text()).hasLineCount(1501);
    assertThat(http.get(session + "/rounds?format=csv&page=1").text()).hasLineCount(501);
    sql()
        .update(
            "update session_event set tack_release = 99 where session_id = ? and seq = 1400",
            id(session));
    assertThatThrownBy(() -> http.get(session + route)).isInstanceOf(UncheckedIOException.class);
  }

  @Test
  void aCheckpointOfALaterVersionIsNotCalledDamaged() {
    byte[] later = ByteBuffer.allocate(8).put("TACK".getBytes(UTF_8)).putInt(3).array();
    Engine engine =
        TabularPlayer.engine(new Polytope(world(ModelKind.SSP)), Settings.of(Algorithm.AUTO));
    assertThatThrownBy(() -> Checkpoint.read(new ArrayDeque<>(List.of(later))::poll, engine))
        .hasMessageContaining("later release");
  }

  @Test
  void aLongBatchLetsReadsThroughAndEndsWithItsSession() throws Exception {
    Model model = Model.of(Worlds.paper(ModelKind.INFINITE_HORIZON, 30));
    String session = http.session(Map.of("mdp", MdpRows.of(model.mdp())));
    Object batch =
        Map.of(
            "defaultLoss",
            1,
            "losses",
            IntStream.range(0, 1400)
                .mapToObj(
                    k ->
                        Map.of(model.mdp().states().get(k % 900), Map.of(model.mdp().action(0), 0)))
                .toList());
    long before = SolverCounts.steps();
    CompletableFuture<Http.Reply> underWay =
        CompletableFuture.supplyAsync(() -> http.post(session + "/losses/batch", batch));
    await().atMost(Duration.ofMinutes(1)).until(() -> SolverCounts.steps() > before + 20);
    assertThat(http.round(session)).isEqualTo(1);
    http.get(session + "/export").succeeded();
    http.delete(session).succeeded();
    underWay.get().refused(404);
    assertThat(SolverCounts.steps() - before).isLessThan(5 * 700);
  }

  @Test
  void aRetryTakesOverAnImportThatStalled() throws Exception {
    String session = session(http, Algorithm.GREEDY, ModelKind.SSP);
    http.post(session + "/losses/batch", batch(ModelKind.SSP, 1, 1500)).succeeded();
    byte[] file = http.get(session + "/export").bytes();
    Supplier<Long> mdps = () -> sql().queryForObject("select count(*) from mdp", Long.class);
    long before = mdps.get();
    long listed = http.get("/mdps").ok().get("total").asLong();
    try (Socket stalled =
        http.begin(
            "POST /api/v1/sessions/import",
            "Idempotency-Key: stalled",
            "Content-Length: " + file.length)) {
      stalled.getOutputStream().write(file, 0, file.length - 1000);
      await().until(() -> mdps.get() > before);
      assertThat(http.get("/mdps").ok().get("total").asLong()).isEqualTo(listed);
      String id =
          http.with("Idempotency-Key", "stalled")
              .post("/sessions/import", file)
              .ok()
              .get("id")
              .asString();
      stalled.getOutputStream().write(file, file.length - 1000, 1000);
      assertThat(Http.answer(stalled)).contains(" 409");
      assertThat(http.get("/sessions/" + id + "/export").bytes()).isEqualTo(file);
    }
    assertThat(mdps.get()).isEqualTo(before + 1);
  }

  @Test
  void waitingRoundsSurviveCheckpointsAndReloads() {
    lateLossesGiveAnUnbrokenRun(http, this::evict);
  }

  /** Opens rounds through the usual instance and settles them through any, newest first. */
  void lateLossesGiveAnUnbrokenRun(Http settling, Consumer<String> nowAndThen) {
    Model model = world(ModelKind.INFINITE_HORIZON);
    String session = session(http, Algorithm.AUTO, model.kind());
    Engine unbroken =
        TabularPlayer.engine(new Polytope(model), Settings.of(Algorithm.AUTO)).start();
    for (long round = 1; round <= 150; round++) {
      unbroken.take(List.of(new Input.Open(round + 1)));
      assertThat(
              Http.numbers(
                  http.post(session + "/rounds?policy=array", Map.of("round", round))
                      .ok()
                      .get("policy")))
          .isEqualTo(unbroken.policy());
      for (long late = round - 1; round % 5 == 0 && late > Math.max(0, round - 6); late--) {
        double[] loss = Mdps.loss(model, late);
        unbroken.take(List.of(new Input.Feedback(late, new Costs.Losses(loss), null)));
        assertThat(
                settling
                    .post(session + "/losses", Map.of("round", late, "loss", loss))
                    .ok()
                    .get("cumulativeLoss")
                    .asDouble())
            .isEqualTo(unbroken.total().expectedLoss());
      }
      if (round % 35 == 0) {
        nowAndThen.accept(session);
      }
    }
    assertThat(checkpointOf(service, session)).isPresent();
  }
}
