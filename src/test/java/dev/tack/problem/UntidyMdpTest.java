package dev.tack.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.evaluation.Hindsight;
import dev.tack.evaluation.RoundListener;
import dev.tack.io.json.JsonInput;
import dev.tack.io.request.MdpRequest;
import dev.tack.io.request.PairReader;
import dev.tack.io.request.ParameterOptions;
import dev.tack.io.request.PlanRequest;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Text;
import dev.tack.learn.engine.Engine;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.SizeLimits;
import dev.tack.round.Costs;
import dev.tack.round.PlayedRound;
import dev.tack.support.Http;
import dev.tack.support.Oracle;
import dev.tack.support.UntidyMdp;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * On generated MDPs, every policy is sound and every figure is that of an independent evaluation.
 */
class UntidyMdpTest {
  private static final int MDPS = Integer.getInteger("tack.untidy", 70);
  private static final int ROUNDS = 5;

  @Test
  void policiesAreSoundAndFiguresExact() {
    Set<String> models = new HashSet<>();
    int accepted = 0;
    for (int seed = 0; seed < MDPS; seed++) {
      Case one = new Case(seed);
      RoundProblem problem;
      try {
        problem =
            JsonInput.read(
                    Text.of(Http.bytes(one.mdp.request()), null),
                    InputLimits.NONE,
                    MdpRequest.class)
                .build(SizeLimits.NONE, List.of(), ParameterOptions.NONE)
                .analyse(SizeLimits.NONE)
                .withRounds();
      } catch (InvalidInputException refused) {
        assertThat(one.viable[0][0] == null || one.mdp.continuing()).isTrue();
        assertThat(refused)
            .hasMessageContaining(one.viable[0][0] == null ? "get stuck" : "groups of states");
        continue;
      }
      assertThat(one.viable[0][0]).isNotNull();
      accepted++;
      models.add(problem.kind());
      one.checkPlan(problem, false);
      one.checkPlan(problem, true);
      for (Algorithm algorithm :
          List.of(
              Algorithm.AUTO,
              Algorithm.GREEDY,
              problem.kind().equals("ssp") ? Algorithm.CODO_REPS : Algorithm.DO_REPS)) {
        one.checkSession(problem, algorithm);
      }
    }
    assertThat(models).hasSize(3);
    assertThat(accepted).isGreaterThan(MDPS / 2);
  }

  private static final class Case {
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

    private static Costs costs(RoundProblem problem, double[][] loss) {
      return JsonInput.read(
              Text.of(Http.bytes(Map.of("loss", UntidyMdp.flat(loss))), null),
              InputLimits.NONE,
              PlanRequest.class)
          .costs(new PairReader(problem));
    }

    void checkPlan(RoundProblem problem, boolean penalties) {
      double[][] loss = mdp.loss(random, penalties);
      RoundProblem.Planned plan = problem.plan(costs(problem, loss), null, false);
      BigDecimal[] best = oracle.best(loss, mdp.horizon());
      assertClose(plan.expectedLoss(), oracle.shown(best[0]));
      assertBestEverywhere(sound(problem, plan.policy()), loss, best);
    }

    private void assertBestEverywhere(double[][][] policy, double[][] loss, BigDecimal[] best) {
      Double[] lost = oracle.losses(policy, loss);
      for (int x = 0; x < best.length; x++) {
        if (best[x] != null) {
          assertClose(lost[x], oracle.shown(best[x]));
        }
      }
    }

    void checkSession(RoundProblem problem, Algorithm algorithm) {
      boolean paper = algorithm.fromPaper();
      Engine engine =
          problem
              .engine(paper ? Settings.of(algorithm).withLossRange(0, 3) : Settings.of(algorithm))
              .start();
      double[] supplied = engine.policy();
      List<PlayedRound> played = new ArrayList<>();
      Walk own = new Walk();
      Walk theirs = new Walk();
      double theirLoss = 0;
      for (int round = 1; round <= ROUNDS; round++) {
        double[][][] policy = sound(problem, engine.policy());
        String drawn =
            problem.actor(engine).action("0", 0, new SplittableRandom(round)::nextDouble).action();
        assertThat(policy[0][0][Integer.parseInt(drawn)]).as(name).isPositive();
        double[][] loss = mdp.loss(random, !paper && round % 2 == 0);
        played.add(new PlayedRound(round, costs(problem, loss), null));
        assertClose(
            engine.close(costs(problem, loss).values(), null).expectedLoss(),
            own.play(policy, loss));
        theirLoss += theirs.play(sound(problem, supplied), loss);
        if (algorithm == Algorithm.GREEDY && round == ROUNDS) {
          assertBestEverywhere(
              sound(problem, engine.policy()), loss, oracle.best(loss, mdp.horizon()));
        }
      }
      assertClose(
          problem
              .comparators(played::stream, ROUNDS, RoundListener.NONE)
              .of(List.of(new Hindsight.Piece(1, supplied)))
              .total()
              .expectedLoss(),
          theirLoss);
    }

    /** Checks that a policy is a distribution over usable actions in every state and step. */
    private double[][][] sound(RoundProblem problem, double[] given) {
      double[][][] policy = new double[Math.max(1, mdp.horizon())][mdp.states()][];
      for (int step = 0; step < policy.length; step++) {
        BigDecimal[] next = viable[Math.min(step + 1, mdp.horizon())];
        for (int x = 0; x < mdp.states(); x++) {

          policy[step][x] = new double[mdp.next()[x].length];
          for (int a = 0; a < policy[step][x].length; a++) {
            policy[step][x][a] =
                given[
                    step * problem.mdp().pairs() + problem.naming().pair("policy", "" + x, "" + a)];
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
