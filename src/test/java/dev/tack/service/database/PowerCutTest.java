package dev.tack.service.database;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.tack.service.legacy.FormatTwoMigration;
import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.h2.store.fs.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/**
 * Records what the service writes to H2's file, and opens the images that a kill or a power cut
 * could leave. To keep the build short it visits only some stretches between syncs; {@code
 * -Dtack.everyImage=true} visits all.
 */
class PowerCutTest {
  private static final int STRIDE = Boolean.getBoolean("tack.everyImage") ? 1 : 29;
  private static final String ROADS = "{'mdp':" + RunningService.COMMUTE + ",'algorithm':'greedy'}";

  /** Each visible session's number of events, and a sum that reads all their bytes. */
  private static final String LOGS =
      "select s.id, count(*), sum(ora_hash(e.inputs)) from learning_session s join session_event e"
          + " on e.session_id = s.id where not s.hidden group by s.id order by s.id";

  private static final String CHECKPOINTS =
      "select ora_hash(c.content), exists(select 1 from session_event e where e.session_id = s.id"
          + " and e.seq = c.seq) logged from session_checkpoint c join learning_session s on s.id ="
          + " c.session_id where not s.hidden";

  @TempDir Path folder;

  private RunningService recordedService() {
    return new RunningService(
        "spring.datasource.url=" + RecordedFiles.url(folder), "spring.datasource.username=tack");
  }

  /** Opens an image as a start does, and lets it take a commit. */
  private static <T> T open(byte[] image, Function<DataSource, T> work) throws Exception {
    String name = "memFS:/" + UUID.randomUUID();
    try (OutputStream out = FileUtils.newOutputStream(name + ".mv.db", false)) {
      out.write(image);
    }
    String url =
        DurableFiles.prepare(
            DurableFiles.URL_START + name + ";WRITE_DELAY=0;TRACE_LEVEL_FILE=0", true);
    try (Connection keptOpen = DriverManager.getConnection(url, "tack", "")) {
      return work.apply(new DriverManagerDataSource(url, "tack", ""));
    } finally {
      Stream.of(".mv.db", CommitCount.SUFFIX).forEach(suffix -> FileUtils.delete(name + suffix));
    }
  }

  /**
   * A clean stop adds checkpoints that no request asked for, so those are only read, and held to
   * their logs.
   */
  private static String logs(DataSource database) {
    JdbcTemplate sql = new JdbcTemplate(database);
    assertThat(sql.queryForList(CHECKPOINTS))
        .allSatisfy(row -> assertThat(row.get("logged")).isEqualTo(true));
    return sql.queryForList(LOGS).toString();
  }

  @Test
  void everyImageHasAllThatWasAcknowledged() throws Exception {
    // By the syncs that had ended: the logs as they were when a request was answered.
    NavigableMap<Integer, String> acknowledged = new TreeMap<>();
    SplittableRandom random = new SplittableRandom(7);
    List<String> sessions = new ArrayList<>();
    for (int start = 0; start < 2; start++) {
      try (RunningService service = recordedService()) {
        Http http = service.http();
        for (int request = 0; request < 330; request++) {
          int choice = random.nextInt(60);
          String session =
              sessions.isEmpty() ? null : sessions.get(random.nextInt(sessions.size()));
          if (sessions.size() < 2 || choice == 0) {
            sessions.add(http.session(ROADS));
          } else if (choice == 1) {
            http.delete(session).succeeded();
            sessions.remove(session);
          } else {
            List<double[]> losses =
                Stream.generate(() -> random.doubles(3).toArray())
                    .limit(choice < 4 ? 300 : 1)
                    .toList();
            http.post(session + "/losses/batch", Map.of("losses", losses)).succeeded();
          }
          acknowledged.put(
              RecordedFiles.groups(folder).size() - 1, logs(service.bean(DataSource.class)));
        }
      }
    }
    int images =
        Images.forEach(
            new byte[0],
            RecordedFiles.groups(folder),
            syncs -> syncs >= acknowledged.firstKey() && syncs % STRIDE == 0,
            true,
            (image, syncs) ->
                assertThat(open(image, PowerCutTest::logs))
                    .as("after %d syncs", syncs)
                    .isIn(
                        acknowledged.floorEntry(syncs).getValue(),
                        requireNonNullElse(
                                acknowledged.higherEntry(syncs), acknowledged.lastEntry())
                            .getValue()));
    System.out.println(images + " images of commits, compaction, deletion and a restart");
    assertThat(images).isGreaterThan(200);
  }

  @Test
  void everyImageOfAMigrationMigratesToTheSameLogs() throws Exception {
    byte[] old;
    try (InputStream in =
        new GZIPInputStream(getClass().getResourceAsStream("/format-1/young.mv.db.gz"))) {
      old = in.readAllBytes();
    }
    Files.write(folder.resolve("tack.mv.db"), old);
    String migrated;
    try (RunningService service = recordedService()) {
      migrated = logs(service.bean(DataSource.class));
      assertThat(service.http().get("/sessions").ok().get("total").asInt()).isEqualTo(5);
    }
    Function<DataSource, String> migrate =
        database -> {
          new StorageConfiguration()
              .migrations()
              .migrate(
                  Flyway.configure()
                      .dataSource(database)
                      .javaMigrations(new FormatTwoMigration())
                      .load());
          return logs(database);
        };
    int images =
        Images.forEach(
            old,
            RecordedFiles.groups(folder),
            syncs -> syncs % Math.min(3, STRIDE) == 0,
            true,
            (image, syncs) ->
                assertThat(open(image, migrate)).as("after %d syncs", syncs).isEqualTo(migrated));
    System.out.println(images + " images of a migration");
    assertThat(images).isGreaterThan(50);
  }

  /** H2 on its own, as earlier releases ran it, can leave its last commit where no header leads. */
  @Test
  void aFileThatWasKilledWithoutSealsIsSearchedForItsLastCommit() throws Exception {
    NavigableMap<Integer, Integer> acknowledged = new TreeMap<>();
    try (Connection connection =
        DriverManager.getConnection(RecordedFiles.url(folder) + ";RETENTION_TIME=0", "tack", "")) {
      JdbcTemplate sql = new JdbcTemplate(new SingleConnectionDataSource(connection, true));
      sql.execute("create table counted (n int primary key, content varchar)");
      for (int n = 1; n <= 200; n++) {
        sql.update("insert into counted values (?, ?)", n, "x".repeat(100));
        sql.execute("checkpoint sync");
        acknowledged.put(RecordedFiles.groups(folder).size() - 1, n);
      }
    }
    Images.forEach(
        new byte[0],
        RecordedFiles.groups(folder),
        syncs ->
            syncs >= acknowledged.firstKey()
                && syncs < acknowledged.lastKey()
                && syncs % Math.min(3, STRIDE) == 0,
        false,
        (image, syncs) -> {
          Integer rows =
              open(
                  image,
                  database ->
                      new JdbcTemplate(database)
                          .queryForObject("select count(content) from counted", Integer.class));
          assertThat(rows).isGreaterThanOrEqualTo(acknowledged.floorEntry(syncs).getValue());
        });
  }

  @Test
  @ExtendWith(OutputCaptureExtension.class)
  void aStartWithFewerRoundsIsRefusedOrSaysSo(CapturedOutput log) throws IOException {
    String settings = "tack.data-dir=" + folder;
    Path file = folder.resolve("tack.mv.db");
    byte[] backup;
    byte[] damaged;
    try (RunningService service = new RunningService(settings)) {
      String session = service.http().session(ROADS);
      backup = Files.readAllBytes(file);
      for (int round = 1; round <= 5; round++) {
        service.http().post(session + "/losses", "{'loss':[1,2,3]}").succeeded();
      }
    }
    damaged = Files.readAllBytes(file);
    try (FileChannel channel = FileChannel.open(file)) {
      FileHeader.readBoth(channel)
          .values()
          .forEach(
              copy ->
                  Arrays.fill(
                      damaged, (int) copy.position(), (int) copy.position() + 100, (byte) 0));
    }
    Files.write(file, damaged);
    assertThatThrownBy(() -> new RunningService(settings).close())
        .isInstanceOf(RuntimeException.class);
    assertThat(log)
        .contains("which were acknowledged", "delete tack.commits")
        .doesNotContain("commits older");
    assertThat(Files.readAllBytes(file)).isEqualTo(damaged);

    Files.write(file, backup);
    try (RunningService service = new RunningService(settings)) {
      assertThat(service.http().round("/sessions/latest")).isEqualTo(1);
    }
    assertThat(log).contains("commits older than the one last used");
  }

  @Test
  void aFullDiskEndsReadinessUntilItHasRoomAgain() {
    try (RunningService service = recordedService()) {
      Http http = service.http();
      Supplier<Integer> readiness =
          () -> http.send("GET", "/actuator/health/readiness", null, null).status();
      String session = http.session(ROADS);
      RecordedFiles.full = true;
      try {
        http.post(session + "/losses", "{'loss':[1,2,3]}").refused(503, "disk");
        assertThat(readiness.get()).isEqualTo(503);
      } finally {
        RecordedFiles.full = false;
      }
      await().until(() -> readiness.get() == 200);
      http.post(session + "/losses", "{'round':1,'loss':[1,2,3]}").succeeded();
    }
  }
}
