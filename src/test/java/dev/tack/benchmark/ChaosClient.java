package dev.tack.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.evaluation.Run;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.projection.Polytope;
import dev.tack.simulation.MdpRows;
import dev.tack.simulation.Worlds;
import dev.tack.support.Http;
import dev.tack.support.Mdps;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/**
 * Drives sessions through {@link Chaos}, retrying as the docs say, beside a run that nothing
 * breaks.
 */
final class ChaosClient {
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  long requests;
  long retries;
  long rounds;

  /** Sessions that it has created or imported, each with an MDP of its own. */
  long created;

  private final List<Http> instances;
  private final SplittableRandom random;
  private final List<Double> lost = new ArrayList<>();
  private Model model;
  private Run unbroken;
  private String session;

  ChaosClient(List<Http> instances, long seed) {
    this.instances = instances;
    random = new SplittableRandom(seed);
  }

  void runUntil(BooleanSupplier over) {
    create();
    while (!over.getAsBoolean()) {
      // The pause leaves the cores to an instance that is starting.
      LockSupport.parkNanos(60_000_000);
      int choice = random.nextInt(200);
      if (choice < 150) {
        close(choice < 110 ? 1 : random.nextInt(2, 80), choice % 2 == 0);
      } else if (choice < 170) {
        double[] hint = Mdps.loss(model, random.nextLong());
        send(http -> http.put(session + "/hint", Map.of("round", lost.size() + 1, "hint", hint)))
            .succeeded();
        unbroken.learner().hint(hint);
      } else if (choice < 196) {
        assertThat(
                Http.numbers(
                    send(http -> http.get(session + "/policy?policy=array")).ok().get("policy")))
            .isEqualTo(unbroken.learner().policy());
      } else {
        checkHistory();
        String old = session;
        if (choice < 199) {
          byte[] file = send(http -> http.get(old + "/export")).succeeded().bytes();
          adopt(keyed(http -> http.post("/sessions/import", file)));
        } else {
          create();
        }
        assertThat(send(http -> http.delete(old)).status()).isIn(204, 404);
      }
    }
  }

  private void create() {
    model = Model.of(Worlds.paper(List.of(ModelKind.values()).get(random.nextInt(3)), 3));
    unbroken = Run.start(new Polytope(model), Settings.of(Algorithm.AUTO));
    lost.clear();
    byte[] body = Http.bytes(Map.of("mdp", MdpRows.of(model.mdp())));
    adopt(keyed(http -> http.post("/sessions", body)));
  }

  private void adopt(Http.Reply made) {
    session =
        "/sessions/" + made.answered(made.status() == 200 ? 200 : 201).json().get("id").asString();
    created++;
  }

  /** A retry is made safe either by the round's number or by a key. */
  private void close(int count, boolean numbered) {
    List<double[]> losses = random.longs(count).mapToObj(seed -> Mdps.loss(model, seed)).toList();
    byte[] body =
        Http.bytes(
            numbered
                ? Map.of("round", lost.size() + 1, "losses", losses)
                : Map.of("losses", losses));
    Function<Http, Http.Reply> request =
        http -> http.post(session + "/losses/batch?policy=array", body);
    JsonNode answer = (numbered ? send(request) : keyed(request)).ok();
    losses.forEach(loss -> lost.add(unbroken.play(loss, null).expectedLoss()));
    rounds += count;
    assertThat(answer.get("cumulativeLoss").asDouble()).isEqualTo(unbroken.total().expectedLoss());
    assertThat(Http.numbers(answer.get("policy"))).isEqualTo(unbroken.learner().policy());
  }

  void checkHistory() {
    String table = send(http -> http.get(session + "/rounds?format=csv")).succeeded().text();
    assertThat(table.lines().skip(1).map(line -> Double.valueOf(line.split(",", -1)[1])).toList())
        .isEqualTo(lost);
  }

  private Http.Reply keyed(Function<Http, Http.Reply> request) {
    String key = Long.toString(random.nextLong());
    return send(http -> request.apply(http.with("Idempotency-Key", key)));
  }

  /** Mostly to one instance, and to the other in turn while there is no answer. */
  private Http.Reply send(Function<Http, Http.Reply> request) {
    requests++;
    Instant end = Instant.now().plus(PATIENCE);
    for (int turn = random.nextInt(4) == 0 ? 1 : 0;
        Instant.now().isBefore(end);
        turn++, retries++) {
      try {
        Http.Reply reply = request.apply(instances.get(turn % instances.size()));
        if (reply.status() != 503 && reply.status() != 429) {
          return reply;
        }
      } catch (UncheckedIOException killed) {
        // The other instance is next.
      }
      LockSupport.parkNanos(100_000_000);
    }
    throw new AssertionError("No instance answered for " + PATIENCE);
  }
}
