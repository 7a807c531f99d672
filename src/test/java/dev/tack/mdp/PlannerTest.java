package dev.tack.mdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tack.numeric.Vectors;
import dev.tack.numeric.chain.Chain;
import dev.tack.numeric.chain.Dynamics;
import dev.tack.numeric.chain.FactoredChain;
import dev.tack.numeric.sparse.Elimination;
import dev.tack.numeric.sparse.Graph;
import dev.tack.numeric.sparse.Incidence;
import dev.tack.simulation.Worlds;
import dev.tack.support.Mdps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PlannerTest {
  @ParameterizedTest
  @EnumSource(ModelKind.class)
  void matchesTheLinearProgramFromAnyWarmStart(ModelKind kind) {
    for (int seed = 0; seed < 60; seed++) {
      Model model = Mdps.random(kind, 3 + seed % 12, 1, seed);
      Plan plan = model.planner().fast();
      for (int k = 0; k < 4; k++) {
        // Mostly zeros make free cycles, ties and several recurrent classes.
        double zeros = k / 4.0;
        double[] loss =
            model.toLive(
                Arrays.stream(Mdps.loss(model, 31L * seed + k))
                    .map(u -> Math.max(0, u - zeros))
                    .toArray());
        plan = model.planner().plan(loss, plan);
        assertThat(Vectors.dot(plan.occupancy(), loss))
            .as("seed %d", seed)
            .isCloseTo(linearProgram(model, loss), within(1e-7));
        assertThat(
                model
                    .planner()
                    .occupancyIfDefined(model.live().deterministic(plan.choice()))
                    .orElseThrow())
            .containsExactly(plan.occupancy(), within(1e-9));
      }
    }
  }

  private static double linearProgram(Model model, double[] loss) {
    boolean continuing = model.kind() == ModelKind.INFINITE_HORIZON;
    double[][] flow = Mdps.flowMatrix(model);
    List<LinearConstraint> constraints = new ArrayList<>();
    for (int x = 0; x < flow.length; x++) {
      if (continuing && x == 0) {
        constraints.add(new LinearConstraint(Vectors.filled(loss.length, 1), Relationship.EQ, 1));
      } else if (Vectors.maxAbs(flow[x]) > 0) {
        constraints.add(
            new LinearConstraint(
                flow[x], Relationship.EQ, continuing ? 0 : model.mdp().start()[x]));
      }
    }
    return new SimplexSolver(1e-9)
        .optimize(
            new LinearObjectiveFunction(loss, 0),
            new LinearConstraintSet(constraints),
            new NonNegativeConstraint(true))
        .getValue();
  }

  @Test
  void reachesTheGoalThoughWaitingIsFree() {
    Model.Optimum best =
        Mdps.model("s wait s; s on t; t back s; t go g").plan(new double[] {0, 0, 0, 1});
    assertThat(best.expectedLoss()).isEqualTo(1);
    assertThat(best.policy()).containsExactly(0, 1, 0, 1);
  }

  @Test
  void keepsTheDigitsOfARareExit() {
    Model model = Mdps.model("s a t; t a s 0.999999999999; t a g 1e-12");
    assertThat(model.hittingTime()).isCloseTo(2e12, withinPercentage(1e-9));
  }

  @Test
  void findsTheFarEndOfALongCorridor() {
    Model model = Mdps.corridor(ModelKind.INFINITE_HORIZON, 2000);
    double[] loss = new double[4000];
    loss[1] = -1;
    loss[3998] = -4000;
    assertThat(model.plan(loss).expectedLoss()).isCloseTo(-2, within(1e-10));
  }

  @Test
  void iteratesToTheSameAnswerAsValueIteration() {
    Model model = Model.of(Mdps.scrambled(1500, 3, 5, 1));
    Dynamics live = model.live();
    double[] loss = model.toLive(Mdps.loss(model, 2));
    double[] value = new double[live.states()];
    double gain = 0;
    for (int sweep = 0; sweep < 200; sweep++) {
      double[] next = Vectors.filled(value.length, Double.POSITIVE_INFINITY);
      for (int j = 0; j < loss.length; j++) {
        double total = loss[j] + value[live.state(j)];
        for (int e = live.firstEntry()[j]; e < live.firstEntry()[j + 1]; e++) {
          total -= live.entryValue()[e] * value[live.entryState()[e]];
        }
        next[live.state(j)] = Math.min(next[live.state(j)], total);
      }
      gain = next[0] - value[0];
      value = next;
    }
    Plan plan = model.planner().plan(loss);
    assertThat(Vectors.dot(plan.occupancy(), loss)).isCloseTo(gain, within(1e-9));

    Chain chain = new IterativeChain(live);
    double[] policy = live.deterministic(plan.choice());
    Stationary stationary =
        Stationary.of(chain, policy, live.states(), live.state(Vectors.argMax(plan.occupancy())));
    assertThat(live.advance(live.flow(stationary.mass(), policy)))
        .containsExactly(stationary.mass(), within(1e-12));
  }

  @Test
  void fallsBackOnTheFactorWhereAChainMixesSlowly() {
    Model model = Model.of(Worlds.paper(ModelKind.SSP, 50));
    Dynamics live = model.live();
    Elimination pattern =
        Elimination.ifAffordable(
            Graph.ofStars(live.states(), live.firstEntry(), live.entryState()), 1);
    Chain chain =
        new HybridChain(
            live,
            () ->
                new FactoredChain(
                    live,
                    pattern,
                    Incidence.of(pattern.size(), pattern.columnStart(), pattern.row())));
    chain.prepare(live.uniformPolicy(), Chain.NO_ANCHOR);
    // A fair walk on a ring of n cells takes k(n − k) steps to a cell k away.
    assertThat(chain.values(Vectors.filled(live.states(), 1))[0])
        .isCloseTo(98.0 * (2500 - 98), withinPercentage(1e-9));
  }

  @Test
  void aPolicyThatNeverEndsHasNoOccupancy() {
    Model model = Mdps.model("s wait s; s go g");
    assertThat(model.planner().occupancyIfDefined(new double[] {1, 0})).isEmpty();
    assertThat(model.planner().occupancyIfDefined(new double[] {0.75, 0.25}).orElseThrow())
        .containsExactly(3, 1);
  }
}
