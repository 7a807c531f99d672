package dev.tack.service.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.learner.Algorithm;
import dev.tack.mdp.ModelKind;
import dev.tack.problem.ScenarioProblem;
import dev.tack.service.limits.MemoryBudget;
import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/**
 * Where features meet. Each sequence of {@link Calls} goes to two sessions. One is left alone. The
 * other gets retries, and at random points is checkpointed, dropped from memory, exported and
 * imported, or has its service restarted. All their answers must be the same, bit for bit.
 *
 * <p>A new kind of call belongs in {@link RandomCalls} or {@link RandomClockCalls}. {@code
 * -Dtack.seeds=N} runs more sequences.
 */
class UnbrokenRunTest {
  private static final int SEEDS = Integer.getInteger("tack.seeds", 30);
  private static final int STARTS = 2;
  private static final int CALLS_PER_START = 14;

  private final Http calm = RunningService.shared();
  private final Map<String, Integer> taken = new TreeMap<>();
  private RunningService service;

  private final class Twins {
    private final long seed;
    private final Calls calls;
    private final Algorithm algorithm;
    private final SplittableRandom random;
    private final String unbroken;
    private String troubled;

    /** The calls that the troubled session has taken, each under its key. */
    private final List<Map.Entry<String, Calls.Call>> sent = new ArrayList<>();

    Twins(long seed, Calls calls, Algorithm algorithm) {
      this.seed = seed;
      this.calls = calls;
      this.algorithm = algorithm;
      random = new SplittableRandom(~seed);
      unbroken = calm.session(calls.session(algorithm));
      troubled = service.http().session(calls.session(algorithm));
    }

    void call() {
      Calls.Call call = calls.next(calm.get(unbroken + "?policy=none").ok());
      String key = Long.toString(random.nextLong());
      Http.Reply expected = call.send(calm, unbroken);
      Http.Reply reply = call.send(service.http().with("Idempotency-Key", key), troubled);
      assertThat(expected.status()).as(expected.text()).isIn(200, 204, 409, 422);
      assertThat(reply.text()).as("seed %d, %s", seed, call).isEqualTo(expected.text());
      if (reply.status() < 300) {
        // Readings are erased without a key, so a later repeat would erase anew.
        if (!call.kind().equals("erasing")) {
          sent.add(Map.entry(key, call));
        }
        taken.merge(call.kind(), 1, Integer::sum);
        taken.merge(algorithm.id(), 1, Integer::sum);
        taken.merge(calls.sort(), 1, Integer::sum);
      }
    }

    void trouble() {
      Http http = service.http();
      switch (random.nextInt(12)) {
        case 0, 1 -> {
          try (MemoryBudget.Scope scope = service.bean(MemoryBudget.class).open()) {
            service.bean(SessionGate.class).checkpoint(StorageContract.id(troubled));
          }
        }
        case 2, 3 -> service.bean(SessionCache.class).forgetSession(StorageContract.id(troubled));
        case 4 -> {
          troubled =
              "/sessions/"
                  + http.post("/sessions/import", http.get(troubled + "/export").bytes())
                      .ok()
                      .get("id")
                      .asString();
          sent.clear();
        }
        case 5, 6, 7 -> {
          if (!sent.isEmpty()) {
            Map.Entry<String, Calls.Call> again =
                sent.get(Math.max(0, sent.size() - 1 - random.nextInt(5)));
            again
                .getValue()
                .send(http.with("Idempotency-Key", again.getKey()), troubled)
                .succeeded();
          }
        }
        case 8 -> compare(calls instanceof RandomCalls ? "/series" : "");
        default -> {}
      }
    }

    void compare(String view) {
      assertThat(shown(service.http(), troubled + view))
          .as("seed %d, %s", seed, view)
          .isEqualTo(shown(calm, unbroken + view));
    }

    /** A log of learnt transitions has the start in its first step. */
    private List<JsonNode> conditions(String session) {
      return calls.sort().equals("learnt")
          ? List.of()
          : calm.get(session + "/rounds?losses=true&size=10000").ok().findValues("conditions");
    }

    /** A new session takes its CSV, with the same rounds, starts and closures. */
    void checkCsv() {
      JsonNode history = calm.get(unbroken + "/rounds?size=10000").ok().get("items");
      if (!history.isEmpty()) {
        String copy = calm.session(calls.session(algorithm));
        calm.postCsv(
                copy + "/losses/batch?policy=none",
                calm.get(unbroken + "/rounds?losses=true&format=csv").text())
            .succeeded();
        assertThat(calm.get(copy + "/rounds?size=10000").ok().get("items").findValues("round"))
            .isEqualTo(history.findValues("round"));
        assertThat(conditions(copy)).as("seed %d", seed).isEqualTo(conditions(unbroken));
      }
    }
  }

  private static String shown(Http http, String path) {
    Http.Reply reply = http.get(path);
    assertThat(reply.status()).as(reply.text()).isIn(200, 422);
    return reply.text().replaceAll("\"(id|mdpId|createdAt)\":\"[^\"]*\"", "");
  }

  /**
   * Every other sequence has auto, and the rest take the algorithms that fit in turn. The last few
   * have formulas, or learn their transitions.
   */
  private List<Twins> start() {
    List<Twins> all = new ArrayList<>();
    Map<String, Integer> turns = new HashMap<>();
    for (long seed = 0; all.size() < SEEDS + SEEDS / 5 + SEEDS / 6; seed++) {
      boolean learnt = all.size() >= SEEDS + SEEDS / 5;
      RandomCalls calls =
          new RandomCalls(seed, learnt ? all.size() % 3 == 0 : all.size() >= SEEDS, learnt);
      Http.Reply mdp = calls.register(calm);
      if (mdp.status() == 201) {
        String model = mdp.json().get("model").asString();
        Algorithm algorithm =
            learnt || all.size() % 2 == 0
                ? Algorithm.AUTO
                : Stream.of(Algorithm.values())
                    .skip(1)
                    .filter(
                        one ->
                            model.equals(ScenarioProblem.KIND)
                                ? !one.fromPaper()
                                : Stream.of(ModelKind.values())
                                    .anyMatch(kind -> kind.id().equals(model) && one.fits(kind)))
                    .min(
                        Comparator.comparing(
                            one -> turns.getOrDefault(one.id(), 0) * (one.fromPaper() ? 3 : 1)))
                    .orElseThrow();
        if (calm.post("/sessions", calls.session(algorithm)).status() == 201) {
          turns.merge(algorithm.id(), 1, Integer::sum);
          all.add(new Twins(seed, calls, algorithm));
        }
      }
    }
    LongStream.range(0, SEEDS / 5 + 1)
        .forEach(seed -> all.add(new Twins(seed, new RandomClockCalls(seed), Algorithm.AUTO)));
    return all;
  }

  @Test
  void troubleChangesNoAnswer() {
    String data = RunningService.freshDataDir();
    List<Twins> all = List.of();
    for (int start = 0; start < STARTS; start++) {
      try (RunningService running = new RunningService(data, "tack.sync=false")) {
        service = running;
        all = start == 0 ? start() : all;
        for (Twins twins : all) {
          for (int call = 0; call < CALLS_PER_START; call++) {
            twins.call();
            twins.trouble();
          }
          twins.calls.views().forEach(twins::compare);
          if (!calm.get(twins.unbroken + "?policy=none").ok().at("/learnt/changes").isEmpty()) {
            taken.merge("noticed change", 1, Integer::sum);
          }
        }
      }
    }
    all.stream().filter(twins -> twins.calls instanceof RandomCalls).forEach(Twins::checkCsv);
    assertThat(taken)
        .containsKeys(Stream.of(Algorithm.values()).map(Algorithm::id).toArray(String[]::new))
        .containsKeys(
            "loss",
            "late loss",
            "observed loss",
            "observed late loss",
            "batch",
            "hint",
            "certain hint",
            "signals",
            "closure",
            "start",
            "features",
            "waiting",
            "giving up",
            "parameters",
            "formulas",
            "formulas with signals",
            "learnt",
            "noticed change",
            "clock",
            "fleet",
            "readings",
            "forecasts",
            "decision",
            "erasing");
  }
}
