package dev.tack.service.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tack.learner.Algorithm;
import dev.tack.mdp.ModelKind;
import dev.tack.support.RunningService;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class H2StorageTest extends StorageContract {
  private final String directory = RunningService.freshDataDir();

  @Override
  String[] database() {
    return new String[] {directory, "tack.limits.session-queue=30", "tack.limits.cache=1MB"};
  }

  @Test
  void aDatabaseThatClosedItselfIsOpenedAgain() {
    String session = session(http, Algorithm.AUTO, ModelKind.SSP);
    http.post(session + "/losses/batch", batch(ModelKind.SSP, 1, 3)).succeeded();
    sql().execute("shutdown immediately");
    await()
        .until(
            () -> http.post(session + "/losses/batch", batch(ModelKind.SSP, 4, 5)).status(),
            status -> status != 503);
    assertThat(http.policy(session)).isEqualTo(unbroken(Algorithm.AUTO, ModelKind.SSP, 5, 0));
  }

  @Test
  void aCleanStopLeavesNothingToReplay() throws IOException {
    List<String> sessions =
        Stream.generate(() -> session(http, Algorithm.AUTO, ModelKind.SSP)).limit(3).toList();
    sessions
        .subList(0, 2)
        .forEach(one -> http.post(one + "/losses/batch", batch(ModelKind.SSP, 1, 5)).succeeded());
    evict(sessions.get(0));
    stop();
    start();
    assertThat(sessions.stream().map(one -> checkpointOf(service, one).orElseThrow()))
        .containsExactly(5L, 5L, 0L);
    assertThat(http.policy(sessions.get(0)))
        .isEqualTo(unbroken(Algorithm.AUTO, ModelKind.SSP, 5, 0));
  }

  @Test
  void aSlowSessionFillsItsOwnQueueOnly() throws Exception {
    String slow = http.session("{'mdp':" + RunningService.COMMUTE + "}");
    String other = http.session(Map.of("mdpId", http.get(slow).ok().get("mdpId")));
    await()
        .until(
            () -> http.round(slow) == 1 && service.bean(SessionCache.class).peek(id(slow)) != null);
    ReentrantLock lock = service.bean(SessionCache.class).peek(id(slow)).lock;
    Callable<Long> hint =
        () -> http.put(slow + "/hint", "{'hint':[1,2,3]}").ok().get("round").asLong();
    ExecutorService waiters = Executors.newCachedThreadPool();
    List<Future<Long>> waiting;
    lock.lock();
    try {
      waiting = Stream.generate(() -> waiters.submit(hint)).limit(30).toList();
      await().until(() -> lock.getQueueLength() == 30);
      assertThat(
              http.put(slow + "/hint", "{'hint':[1,2,3]}")
                  .refused(429, "busy")
                  .header("Retry-After"))
          .isEqualTo("1");
      assertThat(http.round(slow)).as("a read does not wait").isEqualTo(1);
      http.post(other + "/losses", "{'loss':[1,2,3]}").succeeded();
    } finally {
      lock.unlock();
      waiters.shutdown();
    }
    for (Future<Long> round : waiting) {
      assertThat(round.get()).isEqualTo(1);
    }
  }

  @Test
  void anUnfinishedReplayGoesOnWhenItIsLookedAt() {
    String source = session(http, Algorithm.GREEDY, ModelKind.SSP);
    http.post(source + "/losses/batch", batch(ModelKind.SSP, 1, 600)).succeeded();
    String replay = session(http, Algorithm.AUTO, ModelKind.SSP);
    http.post(replay + "/losses/batch", batch(ModelKind.SSP, 1, 100)).succeeded();
    sql()
        .update(
            "update learning_session set replay_of = ?, replay_rounds = 600 where id = ?",
            id(source),
            id(replay));
    evict(replay);
    http.post(replay + "/losses/batch", batch(ModelKind.SSP, 101, 101)).refused(409, "replay");
    assertThat(http.get(replay).ok().at("/replay/status").asString()).isEqualTo("running");
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> http.get(replay).ok().at("/replay/status").asString().equals("done"));
    assertThat(http.policy(replay)).isEqualTo(unbroken(Algorithm.AUTO, ModelKind.SSP, 600, 0));
  }

  @Test
  void askingForAnMdpByASessionsIdLeavesTheSessionInMemory() {
    String session = http.session("{'mdp':" + RunningService.COMMUTE + "}");
    http.get("/mdps/" + id(session)).refused(404);
    assertThat(service.bean(SessionCache.class).peek(id(session))).isNotNull();
  }
}
