package dev.tack.numeric.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.Vectors;
import dev.tack.numeric.chain.Dynamics;
import dev.tack.simulation.Worlds;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CholeskyTest {
  /** The small sizes take the panel kernel, and the large ones the frontal kernel. */
  @ParameterizedTest
  @CsvSource({
    "1, 0",
    "3, 1",
    "5, 0",
    "7, 3",
    "23, 200",
    "41, 25",
    "60, 70",
    "60, 10",
    "400, 500",
    "700, 600"
  })
  void solvesRandomPositiveDefiniteSystems(int size, int cliques) {
    SplittableRandom random = new SplittableRandom(size);
    int[] first = IntStream.rangeClosed(0, cliques).map(g -> 3 * g).toArray();
    int[] member =
        IntStream.range(0, cliques)
            .flatMap(g -> random.ints(0, size).distinct().limit(3))
            .toArray();
    Graph graph = Graph.ofCliques(size, first, member);
    Elimination pattern = Cholesky.arrange(Elimination.ifAffordable(graph, member.length));
    double[][] dense = new double[size][size];
    for (int x = 0; x < size; x++) {
      dense[pattern.position()[x]][pattern.position()[x]] = graph.degree(x) + 0.01;
      for (int e = graph.start()[x]; e < graph.start()[x + 1]; e++) {
        int a = pattern.position()[x];
        int b = pattern.position()[graph.neighbour()[e]];
        dense[a][b] = dense[b][a] = random.nextDouble(-1, 1);
      }
    }
    Cholesky.Kernel kernel = Cholesky.on(pattern);
    Cholesky cholesky = kernel.workspaces().get();
    for (int k = 0; k < size; k++) {
      for (int e = pattern.columnStart()[k]; e < pattern.columnStart()[k + 1]; e++) {
        cholesky.values()[kernel.index().applyAsInt(k, pattern.row()[e])] =
            dense[k][pattern.row()[e]];
      }
    }
    double[] solution = random.doubles(size).toArray();
    double[] x = Arrays.stream(dense).mapToDouble(row -> Vectors.dot(row, solution)).toArray();
    cholesky.factor();
    cholesky.solve(x);
    assertThat(x).containsExactly(solution, within(1e-11));
    assertThat(cholesky).isInstanceOf(size > 100 ? FrontalCholesky.class : PanelCholesky.class);
  }

  @Test
  void aGridFillsFarLessThanItsBand() {
    Dynamics live = Model.of(Worlds.paper(ModelKind.INFINITE_HORIZON, 60)).live();
    Elimination pattern =
        Elimination.ifAffordable(
            Graph.ofCliques(live.states(), live.firstEntry(), live.entryState()),
            live.entryState().length);
    assertThat(pattern.row().length).isLessThan(3600 * 120 / 2);
  }

  @Test
  void aHubGoesLastAndFillsNothing() {
    int size = 5000;
    Elimination pattern =
        Elimination.ifAffordable(
            Graph.ofStars(size, new int[] {0, size}, IntStream.range(0, size).toArray()), size);
    assertThat(pattern.row()).hasSize(2 * size - 1);
  }
}
