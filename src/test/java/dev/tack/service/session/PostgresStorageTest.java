package dev.tack.service.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.tack.learner.Algorithm;
import dev.tack.mdp.ModelKind;
import dev.tack.service.database.WriteTimeoutSockets;
import dev.tack.simulation.MdpRows;
import dev.tack.support.Http;
import dev.tack.support.Mdps;
import dev.tack.support.RunningService;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class PostgresStorageTest extends StorageContract {
  private EmbeddedPostgres postgres;
  private RunningService second;

  @Override
  String[] database() throws IOException {
    if (postgres == null) {
      postgres = EmbeddedPostgres.start();
      try (Connection admin = postgres.getPostgresDatabase().getConnection();
          Statement statement = admin.createStatement()) {
        statement.execute("create database tack");
      } catch (SQLException failure) {
        throw new IOException(failure);
      }
    }
    return new String[] {"spring.datasource.url=" + postgres.getJdbcUrl("postgres", "tack")};
  }

  @AfterAll
  void stopPostgres() throws IOException {
    service.close();
    Optional.ofNullable(second).ifPresent(RunningService::close);
    postgres.close();
  }

  @Test
  void twoInstancesGiveTheSamePoliciesAsOne() throws Exception {
    ModelKind kind = ModelKind.INFINITE_HORIZON;
    String session = session(http, Algorithm.AUTO, kind);
    String doomed = session(http, Algorithm.AUTO, kind);
    try (RunningService second = new RunningService(database()[0], "tack.sync=false")) {
      List<Http> both = List.of(http, second.http());
      for (int round = 1; round <= 270; round++) {
        if (round == 100) {
          http.put(session + "/hint", Map.of("hint", Mdps.loss(world(kind), 0))).succeeded();
          assertThat(both.get(1).policy(session)).isEqualTo(http.policy(session));
        }
        // Without a round, a stale instance finds out only from the database's refusal.
        both.get(round % 2)
            .post(session + "/losses", Map.of("loss", Mdps.loss(world(kind), round)))
            .succeeded();
      }
      for (int round = 271; round <= 290; round++) {
        Object same = batch(kind, round, round);
        assertThat(
                race(6, i -> both.get(i % 2).post(session + "/losses/batch", same)).stream()
                    .filter(reply -> !reply.ok().get("repeated").asBoolean()))
            .hasSize(1);
      }
      assertThat(
              race(
                      8,
                      i ->
                          both.get(i % 2)
                              .post(
                                  doomed + "/losses",
                                  Map.of("round", 1, "loss", Mdps.loss(world(kind), i))))
                  .stream()
                  .map(Http.Reply::status)
                  .sorted())
          .containsExactly(200, 409, 409, 409, 409, 409, 409, 409);
      http.delete(doomed).succeeded();
      both.get(1).post(doomed + "/losses/batch", batch(kind, 2, 2)).refused(404);

      CompletableFuture<Void> stopping = CompletableFuture.runAsync(second::close);
      for (int round = 291; round <= 330; round++) {
        try {
          both.get(1).post(session + "/losses/batch", batch(kind, round, round));
        } catch (UncheckedIOException stopped) {
          stopping.join();
        }
        http.post(session + "/losses/batch", batch(kind, round, round)).succeeded();
      }
      stopping.join();
    }
    assertThat(http.policy(session)).isEqualTo(unbroken(Algorithm.AUTO, kind, 330, 100));
  }

  @Test
  void aCacheThatIsAheadOfAFailedOverDatabaseLeavesNoGap() {
    String session = session(http, Algorithm.AUTO, ModelKind.SSP);
    http.post(session + "/losses/batch", batch(ModelKind.SSP, 1, 5)).succeeded();
    sql().update("delete from session_event where session_id = ? and seq > 3", id(session));
    http.post(session + "/losses/batch", batch(ModelKind.SSP, 6, 6))
        .refused(409, "open round is 4");
    sql().update("delete from session_event where session_id = ? and seq > 2", id(session));
    assertThat(http.get(session + "/rounds").ok().get("total").asInt()).isEqualTo(2);
    http.get(session + "/export").succeeded();
    http.post(session + "/losses/batch", batch(ModelKind.SSP, 3, 6)).succeeded();
    assertThat(http.policy(session)).isEqualTo(unbroken(Algorithm.AUTO, ModelKind.SSP, 6, 0));
  }

  @Test
  void aLostDatabaseGives503AndTheSessionOutlivesIt() throws SQLException {
    String session = session(http, Algorithm.AUTO, ModelKind.SSP);
    http.post(session + "/losses/batch", batch(ModelKind.SSP, 1, 3)).succeeded();
    try (Connection admin = postgres.getPostgresDatabase().getConnection();
        Statement statement = admin.createStatement()) {
      statement.execute("alter database tack allow_connections false");
      statement.execute(
          "select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = 'tack'");
      try {
        http.post(session + "/losses/batch", batch(ModelKind.SSP, 4, 9)).refused(503, "database");
        http.get(session + "/policy").refused(503);
        assertThat(http.send("GET", "/actuator/health/readiness", null, null).status())
            .isEqualTo(503);
      } finally {
        statement.execute("alter database tack allow_connections true");
      }
    }
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> http.post(session + "/losses/batch", batch(ModelKind.SSP, 4, 5)).status() == 200);
    assertThat(http.policy(session)).isEqualTo(unbroken(Algorithm.AUTO, ModelKind.SSP, 5, 0));
  }

  @Test
  void anInstanceNoticesThatAnotherHasRewrittenOrReplacedItsSession() throws Exception {
    ModelKind kind = ModelKind.SSP;
    try (RunningService second = new RunningService(database())) {
      Http other = second.http();
      String session = session(http, Algorithm.AUTO, kind);
      http.post(session + "/losses/batch", batch(kind, 1, 5)).succeeded();
      http.post(session + "/losses/batch", Map.of("losses", batch(kind, 51, 53).get("losses")))
          .succeeded();
      sql().update("delete from session_event where session_id = ? and seq > 5", id(session));
      other.post(session + "/losses/batch", batch(kind, 6, 8)).succeeded();
      http.post(session + "/losses/batch", batch(kind, 9, 300)).succeeded();
      assertThat(other.policy(session)).isEqualTo(unbroken(Algorithm.AUTO, kind, 300, 0));

      for (String loss : List.of("[1,2,3]", "[1,2]")) {
        String first =
            http.with("Idempotency-Key", "reused" + loss)
                .session("{'mdp':" + RunningService.COMMUTE + "}");
        other.delete(first).succeeded();
        other
            .with("Idempotency-Key", "reused" + loss)
            .session(Map.of("mdp", MdpRows.of(Mdps.rows("s a g; s b g").build())));
        assertThat(http.post(first + "/losses", "{'loss':" + loss + "}").status())
            .isEqualTo(loss.equals("[1,2]") ? 200 : 422);
        assertThat(other.post(first + "/losses", "{'loss':[2,1]}").ok().at("/policy/s").size())
            .isEqualTo(2);
      }
    }
  }

  @Test
  void aDeletionThatRacesACheckpointLeavesNothingAndNeverDeadlocks() throws Exception {
    for (int attempt = 0; attempt < 12; attempt++) {
      String session = session(http, Algorithm.GREEDY, ModelKind.SSP);
      http.post(session + "/losses/batch", batch(ModelKind.SSP, 1, 260)).succeeded();
      Object batch = batch(ModelKind.SSP, 261, 520);
      long pause = 5L * attempt;
      List<Http.Reply> replies =
          race(
              2,
              i -> {
                LockSupport.parkNanos(i * pause * 1_000_000);
                return i == 0 ? http.post(session + "/losses/batch", batch) : http.delete(session);
              });
      assertThat(replies.get(0).status()).isIn(200, 404);
      assertThat(replies.get(1).status()).isEqualTo(204);
      for (String table : List.of("session_event", "session_checkpoint")) {
        assertThat(
                sql()
                    .queryForObject(
                        "select count(*) from " + table + " where session_id = ?",
                        Long.class,
                        id(session)))
            .isZero();
      }
    }
  }

  /** The embedded server runs with synchronous_commit off. */
  @Test
  void aRoundWaitsForTheDiskWhateverTheServersDefault() {
    assertThat(sql().queryForObject("show synchronous_commit", String.class)).isEqualTo("off");
    String session = session(http, Algorithm.GREEDY, ModelKind.SSP);
    sql()
        .execute(
            "alter table session_event add column waited text default"
                + " current_setting('synchronous_commit')");
    try {
      http.post(session + "/losses/batch", batch(ModelKind.SSP, 1, 1)).succeeded();
      assertThat(
              sql()
                  .queryForObject(
                      "select waited from session_event where session_id = ? and seq = 1",
                      String.class,
                      id(session)))
          .isEqualTo("on");
    } finally {
      sql().execute("alter table session_event drop column waited");
    }
  }

  @Test
  void aDatabaseThatStopsAnsweringOrReadingGives503() throws Exception {
    try (RunningService impatient = new RunningService(database()[0] + "&socketTimeout=1");
        Connection admin = sql().getDataSource().getConnection();
        Statement statement = admin.createStatement()) {
      String session = session(impatient.http(), Algorithm.GREEDY, ModelKind.SSP);
      admin.setAutoCommit(false);
      statement.execute("lock table session_event");
      impatient
          .http()
          .post(session + "/losses/batch", batch(ModelKind.SSP, 1, 1))
          .refused(503, "out of reach");
      admin.rollback();
    }
    Properties settings = new Properties();
    settings.setProperty("socketTimeout", "1");
    try (ServerSocket deaf = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Socket socket = new WriteTimeoutSockets(settings).createSocket()) {
      socket.connect(deaf.getLocalSocketAddress());
      assertThatThrownBy(() -> socket.getOutputStream().write(new byte[64 << 20]))
          .isInstanceOf(IOException.class);
    }
  }

  @Test
  void anotherInstanceSettlesTheWaitingRounds() {
    lateLossesGiveAnUnbrokenRun(second(), session -> {});
  }

  @Test
  void aHintThatReachesBothInstancesGetsOneAnswer() throws Exception {
    List<Http> both = List.of(http, second());
    String session = http.session("{'mdp':" + RunningService.COMMUTE + ",'algorithm':'greedy'}");
    for (int attempt = 0; attempt < 80; attempt++) {
      String action = attempt % 2 == 0 ? "bridge" : "ferry";
      String key = "hint " + attempt;
      long pause = attempt * 100_000L;
      assertThat(
              race(
                  2,
                  i -> {
                    LockSupport.parkNanos(i * pause);
                    return both.get(i)
                        .with("Idempotency-Key", key)
                        .put(
                            session + "/hint",
                            "{'closed':[{'state':'home','action':'" + action + "'}]}");
                  }))
          .allMatch(reply -> reply.ok().at("/policy/home/" + action).asDouble() == 0);
    }
  }

  /** Another instance on the same database, for the tests that do not stop it. */
  private Http second() {
    try {
      second = second != null ? second : new RunningService(database());
      return second.http();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  @Test
  void twoInstancesDecideOnAClockAsOneDoes() {
    for (long seed = 0; seed < 2; seed++) {
      Calls calls = new RandomClockCalls(seed);
      String alone = http.session(calls.session(Algorithm.AUTO));
      String shared = http.session(calls.session(Algorithm.AUTO));
      for (int k = 0; k < 24; k++) {
        Calls.Call call = calls.next(null);
        assertThat(call.send(k % 2 == 0 ? http : second(), shared).text())
            .isEqualTo(call.send(http, alone).text());
      }
      assertThat(http.get(shared + "/decisions").ok())
          .isEqualTo(http.get(alone + "/decisions").ok());
      assertThat(second().get(shared).ok().get("cumulativeLoss").asDouble()).isPositive();
    }
  }
}
