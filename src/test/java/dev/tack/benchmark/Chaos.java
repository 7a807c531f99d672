package dev.tack.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.support.Http;
import dev.tack.support.Jar;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/**
 * Clients send mixed requests to two instances on one PostgreSQL, or to one on H2, while the
 * instances and the database are killed at random moments. Every answer and, in the end, every
 * history must be that of an unbroken run. The seed fixes what is sent and killed; the machine
 * decides how they meet.
 */
final class Chaos {
  private static final int KILLS = Integer.getInteger("kills", 100);
  private static final long SEED = Long.getLong("seed", 1);
  private static final int CLIENTS = 4;

  private final Path folder;
  private final List<Jar> instances = new ArrayList<>();
  private final AtomicBoolean over = new AtomicBoolean();
  private EmbeddedPostgres postgres;

  private Chaos(Path folder) {
    this.folder = folder;
  }

  static void run(Path folder, boolean onPostgres) throws Exception {
    Chaos chaos = new Chaos(folder);
    try {
      if (onPostgres) {
        chaos.startPostgres(0);
      }
      chaos.run();
    } finally {
      chaos.over.set(true);
      chaos.instances.forEach(Jar::close);
      if (chaos.postgres != null) {
        chaos.postgres.close();
      }
    }
  }

  private void run() throws Exception {
    for (int i = 0; i < (postgres == null ? 1 : 2); i++) {
      instances.add(
          new Jar(
              Files.createDirectory(folder.resolve("instance" + i)),
              "-Xmx512m",
              "-XX:TieredStopAtLevel=1",
              "-Dspring.datasource.url="
                  + (postgres == null ? "" : postgres.getJdbcUrl("postgres", "postgres"))));
    }
    List<Http> both = instances.stream().map(Jar::http).toList();
    List<ChaosClient> clients =
        IntStream.range(0, CLIENTS).mapToObj(i -> new ChaosClient(both, 1000 * SEED + i)).toList();
    ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
    List<Future<?>> running =
        clients.stream()
            .<Future<?>>map(client -> threads.submit(() -> client.runUntil(over::get)))
            .toList();
    threads.shutdown();

    SplittableRandom random = new SplittableRandom(SEED);
    int ofDatabase = 0;
    int kills = 0;
    for (; kills < KILLS && running.stream().noneMatch(Future::isDone); kills++) {
      // A lone instance has just started, and needs some seconds before it answers at all.
      Thread.sleep(random.nextInt(500, 3000) + (postgres == null ? 3000 : 0));
      if (postgres != null && random.nextInt(5) < 4) {
        killPostgres();
        ofDatabase++;
      } else {
        Jar instance = instances.get(random.nextInt(instances.size()));
        instance.kill();
        instance.start();
      }
    }
    over.set(true);
    for (Future<?> client : running) {
      client.get();
    }
    clients.forEach(ChaosClient::checkHistory);
    instances.forEach(Jar::stop);
    JdbcTemplate sql =
        new JdbcTemplate(
            postgres != null
                ? postgres.getPostgresDatabase()
                : new DriverManagerDataSource(
                    "jdbc:h2:file:" + folder.resolve("instance0/tack").toAbsolutePath(),
                    "tack",
                    ""));
    assertThat(sql.queryForObject("select count(*) from learning_session", Integer.class))
        .isEqualTo(CLIENTS);
    assertThat(
            sql.queryForObject(
                "select count(distinct session_id) from session_event", Integer.class))
        .isEqualTo(CLIENTS);
    assertThat(sql.queryForObject("select count(*) from mdp", Long.class))
        .isEqualTo(clients.stream().mapToLong(client -> client.created).sum());
    System.out.printf(
        Locale.ROOT,
        "Chaos: %d kills (%d of PostgreSQL), %d requests, %d retries, %d rounds; every answer and"
            + " history is that of an unbroken run%n",
        kills,
        ofDatabase,
        clients.stream().mapToLong(client -> client.requests).sum(),
        clients.stream().mapToLong(client -> client.retries).sum(),
        clients.stream().mapToLong(client -> client.rounds).sum());
  }

  private void startPostgres(int port) throws IOException {
    postgres =
        EmbeddedPostgres.builder()
            .setDataDirectory(folder.resolve("postgres").toAbsolutePath())
            .setCleanDataDirectory(false)
            .setPort(port)
            .setPGStartupWait(Duration.ofMinutes(1))
            .start();
  }

  /** As kill -9 on the server and all its processes does. */
  private void killPostgres() throws IOException, InterruptedException {
    Path pidFile = folder.resolve("postgres/postmaster.pid");
    ProcessHandle server =
        ProcessHandle.of(Long.parseLong(Files.readAllLines(pidFile).get(0))).orElseThrow();
    Stream.concat(Stream.of(server), server.descendants())
        .toList()
        .forEach(ProcessHandle::destroyForcibly);
    Thread.sleep(300);
    // The dead server may linger as a zombie, whose lock files would keep the next from starting.
    Files.delete(pidFile);
    Files.deleteIfExists(Path.of("/tmp/.s.PGSQL." + postgres.getPort() + ".lock"));
    postgres.close();
    startPostgres(postgres.getPort());
  }
}
