package dev.tack.service.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.support.Http;
import dev.tack.support.Oracle;
import dev.tack.support.RunningService;
import dev.tack.support.UntidyMdp;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/**
 * On generated MDPs, every policy is sound and every figure is that of an independent evaluation.
 */
class UntidyMdpTest {
  private static final int MDPS = Integer.getInteger("tack.untidy", 160);
  private static final int ROUNDS = 5;

  private final Http http = RunningService.shared();

  @Test
  void policiesAreSoundAndFiguresExact() {
    Set<String> models = new HashSet<>();
    int accepted = 0;
    for (int seed = 0; seed < MDPS; seed++) {
      Case one = new Case(seed);
      Http.Reply made = http.post("/mdps", one.mdp.request());
      if (one.viable[0][0] == null) {
        made.refused(422, "get stuck");
      } else if (made.status() == 422) {
        assertThat(one.mdp.continuing()).isTrue();
        made.refused(422, "groups of states");
      } else {
        accepted++;
        String model = made.ok().get("model").asString();
        models.add(model);
        String id = made.ok().get("id").asString();
        one.checkPlan(id, false);
        one.checkPlan(id, true);
        for (String algorithm :
            List.of("auto", "greedy", model.equals("ssp") ? "codo-reps" : "do-reps")) {
          one.checkSession(id, algorithm);
        }
      }
    }
    assertThat(models).hasSize(3);
    assertThat(accepted).isGreaterThan(MDPS / 2);
  }

  private final class Case {
    private final String name;
    private final UntidyMdp mdp;
    private final Oracle oracle;
    private final SplittableRandom random;

    /** By step and state; null where no policy avoids getting stuck. */
    private final BigDecimal[][] viable;

    Case(int seed) {
      name = "seed " + seed;
      mdp = UntidyMdp.of(seed);
      oracle = new Oracle(mdp);
      random = new SplittableRandom(~seed);
      double[][] any = mdp.loss(random, false);
      viable = new BigDecimal[mdp.horizon() + 1][];
      Arrays.setAll(viable, step -> oracle.best(any, mdp.horizon() - step));
    }

    void checkPlan(String id, boolean penalties) {
      double[][] loss = mdp.loss(random, penalties);
      JsonNode plan = http.post("/mdps/" + id + "/plan", Map.of("loss", UntidyMdp.flat(loss))).ok();
      BigDecimal[] best = oracle.best(loss, mdp.horizon());
      assertClose(plan.get("expectedLoss").asDouble(), oracle.shown(best[0]));
      assertBestEverywhere(sound(plan.get("policy")), loss, best);
    }

    private void assertBestEverywhere(double[][][] policy, double[][] loss, BigDecimal[] best) {
      Double[] lost = oracle.losses(policy, loss);
      for (int x = 0; x < best.length; x++) {
        if (best[x] != null) {
          assertClose(lost[x], oracle.shown(best[x]));
        }
      }
    }

    void checkSession(String id, String algorithm) {
      boolean paper = algorithm.endsWith("reps");
      Map<String, Object> options = new HashMap<>(Map.of("mdpId", id, "algorithm", algorithm));
      options.put("lossRange", paper ? List.of(0, 3) : null);
      JsonNode answer = http.post("/sessions", options).ok();
      String session = "/sessions/" + answer.get("id").asString();
      JsonNode supplied = answer.get("policy");
      Walk own = new Walk();
      Walk theirs = new Walk();
      double theirLoss = 0;
      for (int round = 1; round <= ROUNDS; round++) {
        double[][][] policy = sound(answer.get("policy"));
        String drawn = http.get(session + "/action?state=0&step=0").ok().get("action").asString();
        assertThat(policy[0][0][Integer.parseInt(drawn)]).as(name).isPositive();
        double[][] loss = mdp.loss(random, !paper && round % 2 == 0);
        answer = http.post(session + "/losses", Map.of("loss", UntidyMdp.flat(loss))).ok();
        assertClose(answer.get("expectedLoss").asDouble(), own.play(policy, loss));
        theirLoss += theirs.play(sound(supplied), loss);
        if (algorithm.equals("greedy") && round == ROUNDS) {
          assertBestEverywhere(sound(answer.get("policy")), loss, oracle.best(loss, mdp.horizon()));
        }
      }
      JsonNode regret = http.post(session + "/regret", Map.of("policy", supplied)).ok();
      assertClose(regret.at("/supplied/loss").asDouble(), theirLoss);
    }

    /** Checks that a policy is a distribution over usable actions in every state and step. */
    private double[][][] sound(JsonNode given) {
      double[][][] policy = new double[Math.max(1, mdp.horizon())][mdp.states()][];
      for (int step = 0; step < policy.length; step++) {
        BigDecimal[] next = viable[Math.min(step + 1, mdp.horizon())];
        for (int x = 0; x < mdp.states(); x++) {
          JsonNode state = (mdp.horizon() > 0 ? given.get(step) : given).path("" + x);
          policy[step][x] = new double[mdp.next()[x].length];
          for (int a = 0; a < policy[step][x].length; a++) {
            policy[step][x][a] = state.get("" + a).asDouble();
            boolean risky = Arrays.stream(mdp.next()[x][a]).anyMatch(y -> next[y] == null);
            assertThat(policy[step][x][a])
                .as(name)
                .isBetween(0.0, risky && viable[step][x] != null ? 0.0 : 1.0);
          }
          assertClose(Arrays.stream(policy[step][x]).sum(), Math.min(1, policy[step][x].length));
        }
      }
      return policy;
    }

    private void assertClose(Double got, double wanted) {
      assertThat(got).as(name).isCloseTo(wanted, within(1e-7 * Math.max(1, Math.abs(wanted))));
    }

    /** What a sequence of policies loses; for infinite horizon, from where the last ones led. */
    private final class Walk {
      private double[] mass =
          IntStream.range(0, mdp.states()).mapToDouble(x -> x == 0 ? 1 : 0).toArray();

      double play(double[][][] policy, double[][] loss) {
        if (!mdp.continuing()) {
          return oracle.losses(policy, loss)[0];
        }
        double lost = 0;
        double[] next = new double[mass.length];
        for (int x = 0; x < mass.length; x++) {
          for (int a = 0; a < loss[x].length; a++) {
            lost += mass[x] * policy[0][x][a] * loss[x][a];
            for (int y : mdp.next()[x][a]) {
              next[y] += mass[x] * policy[0][x][a] / 2;
            }
          }
        }
        mass = next;
        return lost;
      }
    }
  }
}
