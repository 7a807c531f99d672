package dev.tack.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tack.learner.Algorithm;
import dev.tack.mdp.ModelKind;
import dev.tack.support.Http;
import dev.tack.support.Mdps;
import dev.tack.support.RunningService;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class PostgresStorageTest extends StorageContract {
  private EmbeddedPostgres postgres;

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
    sql().update("delete from round_event where session_id = ? and round_number > 3", id(session));
    http.post(session + "/losses/batch", batch(ModelKind.SSP, 6, 6))
        .refused(409, "open round is 4");
    http.post(session + "/losses/batch", batch(ModelKind.SSP, 4, 6)).succeeded();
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
}
