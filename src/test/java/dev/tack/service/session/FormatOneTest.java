package dev.tack.service.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tack.service.legacy.FormatTwoMigration;
import dev.tack.support.Http;
import dev.tack.support.RunningService;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.GZIPInputStream;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import tools.jackson.databind.JsonNode;

/**
 * What the first release stored and exported still opens. The fixtures are never made anew. One
 * database has a session of every algorithm on every model, each with a checkpoint and rounds after
 * it. The other has young sessions: with no round, no checkpoint, open hints or transient states.
 */
class FormatOneTest {
  private static final int ROUNDS = 260;

  private static InputStream fixture(String name) throws IOException {
    return new GZIPInputStream(
        FormatOneTest.class.getResourceAsStream("/format-1/" + name + ".gz"));
  }

  private static String unpack(String name, Path folder) throws IOException {
    try (InputStream file = fixture(name)) {
      Files.copy(file, folder.resolve("tack.mv.db"));
    }
    return "jdbc:h2:file:" + folder.resolve("tack");
  }

  @Test
  void theDatabaseMigratesThroughInterruptionsAndItsSessionsGoOn(@TempDir Path folder)
      throws Exception {
    String url = unpack("tack.mv.db", folder);
    migrateInFits(new DriverManagerDataSource(url, "tack", ""));
    try (RunningService service = new RunningService("tack.data-dir=" + folder)) {
      assertAllGoOn(service);
    }
  }

  @Test
  void soDoesOneOnPostgres(@TempDir Path folder) throws Exception {
    try (EmbeddedPostgres postgres = EmbeddedPostgres.start();
        Connection old = DriverManager.getConnection(unpack("tack.mv.db", folder), "tack", "")) {
      DataSource target = postgres.getPostgresDatabase();
      Flyway.configure().dataSource(target).target("1").load().migrate();
      for (String table : List.of("mdp", "learning_session", "round_event", "checkpoint")) {
        List<Object[]> rows =
            new JdbcTemplate(new SingleConnectionDataSource(old, true))
                .queryForList("select * from " + table).stream()
                    .map(row -> row.values().toArray())
                    .toList();
        String marks = String.join(",", Collections.nCopies(rows.get(0).length, "?"));
        new JdbcTemplate(target)
            .batchUpdate("insert into " + table + " values (" + marks + ")", rows);
      }
      migrateInFits(target);
      try (RunningService service =
          new RunningService(
              "spring.datasource.url=" + postgres.getJdbcUrl("postgres", "postgres"))) {
        assertAllGoOn(service);
      }
    }
  }

  /** Lets the migration fail in place of its ninth commit, three times over. */
  private static void migrateInFits(DataSource database) {
    for (int fit = 0; fit < 3; fit++) {
      AtomicInteger commits = new AtomicInteger();
      DataSource failing =
          new DelegatingDataSource(database) {
            @Override
            public Connection getConnection() throws SQLException {
              Connection real = super.getConnection();
              return (Connection)
                  Proxy.newProxyInstance(
                      getClass().getClassLoader(),
                      new Class<?>[] {Connection.class},
                      (proxy, method, arguments) -> {
                        if (method.getName().equals("commit")
                            && isMoving()
                            && commits.incrementAndGet() == 9) {
                          throw new SQLException("Cut off.");
                        }
                        try {
                          return method.invoke(real, arguments);
                        } catch (InvocationTargetException failure) {
                          throw failure.getCause();
                        }
                      });
            }
          };
      Flyway flyway =
          Flyway.configure().dataSource(failing).javaMigrations(new FormatTwoMigration()).load();
      flyway.repair();
      assertThatThrownBy(flyway::migrate)
          .isInstanceOf(FlywayException.class)
          .hasStackTraceContaining("Cut off");
    }
  }

  private static boolean isMoving() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames.anyMatch(frame -> frame.getClassName().endsWith("FormatTwoMigration")));
  }

  private static void assertAllGoOn(RunningService service) throws IOException {
    JsonNode expected = Http.JSON.readTree(fixture("policies.json"));
    JsonNode handedOut = Http.JSON.readTree(fixture("handed-out.json"));
    assertThat(service.http().get("/sessions").ok().get("total").asInt())
        .isEqualTo(expected.size())
        .isGreaterThan(20);
    for (Map.Entry<String, JsonNode> session : expected.properties()) {
      String path = "/sessions/" + session.getKey();
      assertThat(StorageContract.checkpointOf(service, path)).isPresent();
      assertAsHandedOut(service.http(), path, handedOut.get(session.getKey()));
      assertGoesOn(service.http(), path, session.getValue());
    }
  }

  @Test
  void thePolicyThatIsShownAfterAnUpgradeIsTheOneThatIsCharged(@TempDir Path folder)
      throws IOException {
    unpack("young.mv.db", folder);
    JsonNode handedOut = Http.JSON.readTree(fixture("handed-out.json"));
    try (RunningService service = new RunningService("tack.data-dir=" + folder)) {
      Http http = service.http();
      JsonNode sessions = http.get("/sessions").ok().get("items");
      assertThat(sessions).hasSize(5);
      for (JsonNode session : sessions) {
        String path = "/sessions/" + session.get("id").asString();
        JsonNode expected = handedOut.get(session.get("id").asString());
        assertAsHandedOut(http, path, expected);
        double[] policy = http.policy(path);
        double[] loss = new double[policy.length];
        loss[0] = 1;
        double charged =
            http.post(path + "/losses", Map.of("loss", loss)).ok().get("expectedLoss").asDouble();
        // In the transient model, the mass that is left in the first state is that of the replayed
        // policies.
        assertThat(charged).isBetween(policy.length == 6 ? 0 : policy[0] - 1e-9, policy[0] + 1e-9);
        assertThat(http.get(path).ok().get("warnings").toString()).doesNotContain("afresh");
        double[] next = http.policy(path);
        service.bean(SessionCache.class).forgetSession(StorageContract.id(path));
        assertThat(http.policy(path)).isEqualTo(next);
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
    String again =
        "/sessions/"
            + http.post("/sessions/import", http.get(session + "/export").bytes())
                .ok()
                .get("id")
                .asString();
    for (String one : List.of(session, again)) {
      assertGoesOn(http, one, Http.JSON.readTree(fixture("policies.json")).iterator().next());
    }
  }

  private static void assertAsHandedOut(Http http, String session, JsonNode expected) {
    JsonNode shown = http.get(session).ok();
    if (shown.get("algorithm").asString().equals("auto")) {
      assertThat(shown.get("warnings").toString()).contains("decided it afresh");
    } else {
      assertThat(http.policy(session))
          .containsExactly(Http.numbers(expected.get("policy")), within(1e-9));
    }
    assertThat(http.get(session).ok().get("cumulativeLoss"))
        .isEqualTo(expected.get("cumulativeLoss"));
    JsonNode experts = http.get(session + "/series").ok().get("experts");
    assertThat(experts).hasSize(expected.get("experts").size());
    for (JsonNode expert : experts) {
      JsonNode weights = expert.get("weights");
      assertThat(weights.get(weights.size() - 1))
          .isEqualTo(expected.get("experts").get(expert.get("name").asString()));
    }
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
    if (!http.get(session).ok().get("algorithm").asString().equals("auto")) {
      assertThat(Http.numbers(next.get("policy")))
          .containsExactly(Http.numbers(expected), within(1e-9));
    }
    assertThat(next.get("cumulativeLoss").asDouble())
        .isEqualTo(
            history.get(ROUNDS - 1).get("cumulativeLoss").asDouble()
                + next.get("expectedLoss").asDouble());
  }
}
