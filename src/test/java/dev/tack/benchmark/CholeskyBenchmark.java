package dev.tack.benchmark;

import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.chain.Dynamics;
import dev.tack.numeric.sparse.Cholesky;
import dev.tack.numeric.sparse.Elimination;
import dev.tack.numeric.sparse.Graph;
import dev.tack.simulation.Worlds;
import java.util.concurrent.TimeUnit;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.decomposition.chol.CholeskyUpLooking_DSCC;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Tack's factorisation of the open grid's Hessian pattern, beside EJML's on the same order and
 * fixed structure.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(1)
public class CholeskyBenchmark {
  @Param({"10", "100"})
  public int side;

  private Cholesky own;
  private double[] values;
  private DMatrixSparseCSC matrix;
  private CholeskyUpLooking_DSCC ejml;

  @Setup
  public void prepare() {
    Dynamics live = Model.of(Worlds.paper(ModelKind.INFINITE_HORIZON, side)).live();
    Graph graph = Graph.ofCliques(live.states(), live.firstEntry(), live.entryState());
    Elimination pattern =
        Cholesky.arrange(Elimination.ifAffordable(graph, live.entryState().length));
    Cholesky.Kernel kernel = Cholesky.on(pattern);
    own = kernel.workspaces().get();
    values = new double[own.values().length];
    DMatrixSparseTriplet entries = new DMatrixSparseTriplet(live.states(), live.states(), 0);
    for (int x = 0; x < live.states(); x++) {
      int at = pattern.position()[x];
      values[kernel.index().applyAsInt(at, at)] = 13;
      entries.addItem(at, at, 13);
      for (int e = graph.start()[x]; e < graph.start()[x + 1]; e++) {
        int other = pattern.position()[graph.neighbour()[e]];
        values[kernel.index().applyAsInt(at, other)] = -1;
        entries.addItem(at, other, -1);
      }
    }
    matrix = DConvertMatrixStruct.convert(entries, (DMatrixSparseCSC) null);
    ejml = new CholeskyUpLooking_DSCC();
    ejml.decompose(matrix);
    ejml.setStructureLocked(true);
  }

  @Benchmark
  public double[] tack() {
    System.arraycopy(values, 0, own.values(), 0, values.length);
    own.factor();
    return own.values();
  }

  @Benchmark
  public boolean ejml() {
    return ejml.decompose(matrix);
  }
}
