package dev.tack.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.NotConvergedException;
import dev.tack.numeric.Vectors;
import dev.tack.numeric.chain.Dynamics;
import dev.tack.numeric.sparse.Elimination;
import dev.tack.numeric.sparse.Graph;
import dev.tack.simulation.Worlds;
import dev.tack.support.Mdps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class MirrorStepTest {
  /**
   * The last column caps the mean Newton iterations of a step, so that a slowdown fails without a
   * clock.
   */
  @ParameterizedTest
  @CsvSource({"0.001, 4", "0.1, 6", "1, 8", "16, 20", "200, 70"})
  void meetsTheOptimalityConditionsOnRandomMdps(double step, double mostIterations) {
    long iterations = 0;
    int steps = 0;
    for (ModelKind kind : ModelKind.values()) {
      for (int seed = 0; seed < Integer.getInteger("seeds", 24); seed++) {
        Model model = Mdps.random(kind, 4 + 2 * (seed % 12), 2, seed);
        Polytope polytope = new Polytope(model);
        Floor floor = polytope.floor(seed % 2 == 0 ? 1e-8 : 1e-3, 0.5);
        double cap =
            kind == ModelKind.SSP ? model.hittingTime() + 1 + seed % 3 * 10 : Polytope.NO_CAP;
        Point point = polytope.centre(floor, cap);
        for (int k = 0; k < 5; k++, steps++) {
          double[] g = Vectors.times(step, model.toLive(Mdps.loss(model, 7L * seed + k)));
          long before = SolverCounts.iterations();
          Point next = polytope.step(point, g, floor, cap);
          iterations += SolverCounts.iterations() - before;
          assertFeasible(model, next, floor, cap);
          assertOptimal(model, point, g, next, floor, cap);
          point = next;
        }
      }
    }
    assertThat((double) iterations / steps).isLessThan(mostIterations);
  }

  /** Relative to each state's own flow, however rare the state is. */
  private static void assertFeasible(Model model, Point point, Floor floor, double cap) {
    double[][] flow = Mdps.flowMatrix(model);
    boolean continuing = model.kind() == ModelKind.INFINITE_HORIZON;
    for (int x = 0; x < flow.length; x++) {
      double target = continuing ? 0 : model.mdp().start()[x];
      double size =
          Vectors.dot(Arrays.stream(flow[x]).map(Math::abs).toArray(), point.q()) + target;
      assertThat(Math.abs(Vectors.dot(flow[x], point.q()) - target))
          .isLessThanOrEqualTo(1.001e-9 * size + 1e-180);
    }
    assertThat(Vectors.sum(point.q()))
        .isBetween(continuing ? 1 - 3e-9 : 0, (continuing ? 1 : cap) * (1 + 3e-9));
    for (int j = 0; j < point.q().length; j++) {
      assertThat(point.q()[j]).isGreaterThanOrEqualTo(Math.exp(floor.log()[j]) * (1 - 1e-12));
    }
  }

  /**
   * On pairs above the floor the gradient must lie in the span of the constraints. Where that fixes
   * the multipliers, those of the floors and the cap must have the right sign.
   */
  private static void assertOptimal(
      Model model, Point from, double[] g, Point point, Floor floor, double cap) {
    int pairs = g.length;
    double[] gradient =
        IntStream.range(0, pairs)
            .mapToDouble(j -> g[j] + Math.log(point.q()[j] / from.q()[j]))
            .toArray();
    List<double[]> rows = new ArrayList<>(List.of(Mdps.flowMatrix(model)));
    boolean onCap = Vectors.sum(point.q()) > cap * (1 - 1e-8);
    rows.add(Vectors.filled(pairs, onCap || model.kind() == ModelKind.INFINITE_HORIZON ? 1 : 0));
    int[] free =
        IntStream.range(0, pairs)
            .filter(j -> Math.log(point.q()[j]) > floor.log()[j] + 1e-7)
            .toArray();
    double[][] columns =
        IntStream.range(0, pairs)
            .mapToObj(j -> rows.stream().mapToDouble(row -> row[j]).toArray())
            .toArray(double[][]::new);
    SingularValueDecomposition svd =
        new SingularValueDecomposition(
            new Array2DRowRealMatrix(
                Arrays.stream(free).mapToObj(j -> columns[j]).toArray(double[][]::new)));
    double[] dual =
        svd.getSolver()
            .solve(new ArrayRealVector(Arrays.stream(free).mapToDouble(j -> gradient[j]).toArray()))
            .toArray();
    for (int j : free) {
      assertThat(gradient[j]).isCloseTo(Vectors.dot(columns[j], dual), within(1e-6));
    }
    if (svd.getRank()
        == new SingularValueDecomposition(new Array2DRowRealMatrix(columns)).getRank()) {
      for (int j = 0; j < pairs; j++) {
        assertThat(gradient[j] - Vectors.dot(columns[j], dual))
            .as("a floor's multiplier")
            .isGreaterThan(-1e-5);
      }
      assertThat(onCap && point.capped() ? dual[dual.length - 1] : 0)
          .as("minus the cap's multiplier")
          .isLessThan(1e-6);
    }
  }

  @Test
  void withOneStateItIsAnExponentialUpdate() {
    Polytope polytope = new Polytope(Mdps.model("s a g; s b g; s c g"));
    Point point =
        polytope.step(
            polytope.centre(polytope.noFloor(), Polytope.NO_CAP),
            new double[] {0, 1, 30},
            polytope.noFloor(),
            Polytope.NO_CAP);
    double total = 1 + Math.exp(-1) + Math.exp(-30);
    assertThat(point.log())
        .containsExactly(
            new double[] {-Math.log(total), -1 - Math.log(total), -30 - Math.log(total)},
            within(1e-8));
  }

  @ParameterizedTest
  @EnumSource(ModelKind.class)
  void balancesStatesOfEverySize(ModelKind kind) {
    for (Model model :
        List.of(
            Mdps.corridor(kind, 700),
            Mdps.random(kind, 30, 28, 3),
            Model.of(Worlds.paper(kind, 20)))) {
      Polytope polytope = new Polytope(model);
      Floor floor = polytope.floor(1e-8, 0.5);
      double cap = kind == ModelKind.SSP ? 2 * model.hittingTime() + 1 : Polytope.NO_CAP;
      Point point = polytope.centre(floor, cap);
      for (double step : new double[] {0.1, 4, 16, 16, 60}) {
        point =
            polytope.step(
                point,
                Vectors.times(step, model.toLive(Mdps.loss(model, point.q().length + (long) step))),
                floor,
                cap);
        assertFeasible(model, point, floor, cap);
      }
    }
  }

  /** Away from the spot everything sinks to its floor, where the flows balance by themselves. */
  @Test
  void convergesWhereWholeRegionsSitOnTheEdgeOfTheirFloors() {
    int side = 16;
    Model model = Model.of(Worlds.paper(ModelKind.INFINITE_HORIZON, side));
    double[] loss = Vectors.filled(model.mdp().pairs(), 4);
    for (int j = 0; j < loss.length; j++) {
      String[] cell = model.mdp().states().get(model.mdp().state(j)).split("-", -1);
      loss[j] *=
          Math.hypot(Integer.parseInt(cell[0]) - 11, Integer.parseInt(cell[1]) - 4) <= 2 ? 0 : 1;
    }
    double[] g = model.toLive(loss);
    Polytope polytope = new Polytope(model);
    Floor floor = polytope.floor(1e-6, 1.0 / 4096);
    Point point = polytope.centre(floor, Polytope.NO_CAP);
    for (int step = 0; step < 10; step++) {
      long before = SolverCounts.iterations();
      Point next = polytope.step(point, g, floor, Polytope.NO_CAP);
      assertThat(SolverCounts.iterations() - before).isLessThan(150);
      assertFeasible(model, next, floor, Polytope.NO_CAP);
      // Standing still is feasible and has no divergence, so the step must do at least as well.
      double objective = 0;
      for (int j = 0; j < g.length; j++) {
        objective += next.q()[j] * (g[j] + next.log()[j] - point.log()[j]);
      }
      assertThat(objective).isLessThan(Vectors.dot(point.q(), g) + 1e-8);
      point = next;
    }
    // The floors hold little mass, so the same steps without them end close by.
    Floor none = polytope.noFloor();
    Point free = polytope.centre(none, Polytope.NO_CAP);
    for (int step = 0; step < 10; step++) {
      free = polytope.step(free, g, none, Polytope.NO_CAP);
    }
    assertThat(Vectors.distance(point.q(), free.q())).isLessThan(0.01);
  }

  /** The smaller one could fall back on its factor, and the larger one could not. */
  @ParameterizedTest
  @ValueSource(ints = {1800, 2500})
  void iteratesWhereTheFactorWouldFillIn(int states) {
    Model model = Model.of(Mdps.scrambled(states, 2, 5, 1));
    Polytope polytope = new Polytope(model);
    assertThat(polytope.factorised()).isFalse();
    Floor floor = polytope.floor(1e-8, 0.5);
    Point point = polytope.centre(floor, Polytope.NO_CAP);
    double[] g = Vectors.times(4, model.toLive(Mdps.loss(model, 1)));
    Point next = polytope.step(point, g, floor, Polytope.NO_CAP);
    assertFeasible(model, next, floor, Polytope.NO_CAP);
    // Away from the floors, a mirror step is undone by the opposite one.
    assertThat(
            Vectors.distance(
                polytope.step(next, Vectors.times(-1, g), floor, Polytope.NO_CAP).q(), point.q()))
        .isLessThan(1e-4);
  }

  @Test
  void fallsBackOnTheFactorWhenIteratingIsTooSlow() {
    Model model = Mdps.random(ModelKind.SSP, 40, 5, 1);
    Dynamics live = model.live();
    Elimination pattern =
        Elimination.ifAffordable(
            Graph.ofCliques(live.states(), live.firstEntry(), live.entryState()), 1);
    FlowMatrix matrix = FlowMatrix.of(model, pattern.position());
    Hessian hessian =
        new HybridHessian(
            matrix,
            () -> new FactoredHessian(matrix, FactoredHessian.Assembly.of(matrix, pattern)),
            2);
    Polytope polytope = new Polytope(model);
    Floor floor = polytope.floor(1e-8, 0.5);
    Point from = polytope.centre(floor, Polytope.NO_CAP);
    double[] g = model.toLive(Mdps.loss(model, 1));
    assertOptimal(
        model,
        from,
        g,
        new MirrorStep(matrix, hessian).solve(from, g, floor, Polytope.NO_CAP),
        floor,
        Polytope.NO_CAP);
    assertThat(hessian.reusable()).isTrue();
  }

  @Test
  void saysSoWhenThereIsNoSolution() {
    Polytope polytope = new Polytope(Mdps.model("s a s 0.9; s a g 0.1; s b s"));
    assertThatThrownBy(() -> polytope.centre(polytope.floor(1e-3, 0.5), 2))
        .isInstanceOf(NotConvergedException.class);
    assertThat(Vectors.sum(polytope.centre(polytope.floor(1e-3, 0.5), 11).q()))
        .isBetween(10.0, 11.0001);
  }

  @Test
  void anEvenFloorIsLoweredOnlyIfNoMeasureMeetsIt() {
    assertThat(
            new Polytope(Mdps.corridor(ModelKind.LOOP_FREE, 20))
                .evenFloor(1e-3, Polytope.NO_CAP)
                .log())
        .containsOnly(StrictMath.log(1e-3));
    Floor lowered =
        new Polytope(Mdps.model("s a g 0.999999; s a r 0.000001; r a g"))
            .evenFloor(1e-3, Polytope.NO_CAP);
    assertThat(lowered.log())
        .containsExactly(new double[] {Math.log(1e-3), Math.log(5e-7)}, within(1e-9));
  }
}
