package dev.tack.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.learner.Algorithm;
import dev.tack.learner.Learner;
import dev.tack.learner.Settings;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.projection.Polytope;
import dev.tack.simulation.MdpRows;
import dev.tack.simulation.Worlds;
import dev.tack.support.Http;
import dev.tack.support.Mdps;
import dev.tack.support.RunningService;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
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
import org.junit.jupiter.params.provider.Arguments;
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
    service.bean(Residents.class).forget(id(session));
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
                          "select round_number from checkpoint where session_id = ?",
                          Long.class,
                          id(session)))
              .isEqualTo(261);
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
                "select content from checkpoint where session_id = ?", byte[].class, id(session));
    content[content.length / 2] ^= 1;
    sql().update("update checkpoint set content = ? where session_id = ?", content, id(session));
    evict(session);
    http.post(session + "/losses/batch", batch(ModelKind.SSP, 301, 302)).succeeded();
    assertThat(http.policy(session)).isEqualTo(unbroken(Algorithm.AUTO, ModelKind.SSP, 302, 0));
    assertThat(Checkpoint.fromPieces(service.bean(EventLog.class).checkpoint(id(session))))
        .as("a sound one takes its place")
        .isPresent();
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
                    "select count(*) from checkpoint where session_id = ?",
                    Long.class,
                    id(session)))
        .isGreaterThan(1);
    assertThat(Checkpoint.fromPieces(service.bean(EventLog.class).checkpoint(id(session))))
        .isPresent();
    assertThat(http.get("/sessions?size=1").ok().at("/items/0/round").asInt()).isEqualTo(21);
  }

  @Test
  void reopeningReadsNoRoundBeforeTheCheckpoint() {
    String session = session(http, Algorithm.DO_REPS, ModelKind.LOOP_FREE);
    http.post(session + "/losses/batch", batch(ModelKind.LOOP_FREE, 1, 300)).succeeded();
    sql().update("delete from round_event where session_id = ?", id(session));
    evict(session);
    assertThat(http.policy(session))
        .isEqualTo(unbroken(Algorithm.DO_REPS, ModelKind.LOOP_FREE, 300, 0));
  }

  @Test
  void aFailedWriteLeavesTheSessionAsItWas() {
    String session = session(http, Algorithm.AUTO, ModelKind.INFINITE_HORIZON);
    http.post(session + "/losses/batch", batch(ModelKind.INFINITE_HORIZON, 1, 2)).succeeded();
    sql().execute("alter table checkpoint rename to away");
    try {
      assertThat(
              http.post(session + "/losses/batch", batch(ModelKind.INFINITE_HORIZON, 3, 400))
                  .refused(503, "database")
                  .header("Retry-After"))
          .isNotNull();
    } finally {
      sql().execute("alter table away rename to checkpoint");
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
            Stream.of("mdp", "learning_session", "round_event")
                .map(table -> sql().queryForObject("select count(*) from " + table, Long.class))
                .toList();
    List<Long> before = rows.get();
    http.post("/sessions/import", file.substring(0, file.length() - 500).getBytes(UTF_8))
        .refused(400);
    http.post(
            "/sessions/import",
            file.replaceFirst("\"loss\":\\[0\\.", "\"loss\":[1.").getBytes(UTF_8))
        .refused(422, "checksum");
    http.post("/sessions/import", file.replace("\"version\":1", "\"version\":2").getBytes(UTF_8))
        .refused(422, "Upgrade");
    assertThat(rows.get()).isEqualTo(before);
    Http keyed = http.with("Idempotency-Key", "import");
    assertThat(
            Stream.of(file, file)
                .map(same -> keyed.post("/sessions/import", same.getBytes(UTF_8)).status()))
        .containsExactly(201, 200);
    http.delete("/sessions/latest").succeeded();
    assertThat(rows.get().subList(1, 3)).isEqualTo(before.subList(1, 3));
  }
}
