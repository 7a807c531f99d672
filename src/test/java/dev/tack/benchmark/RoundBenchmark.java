package dev.tack.benchmark;

import dev.tack.evaluation.Outcome;
import dev.tack.evaluation.Run;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.projection.Polytope;
import dev.tack.simulation.Worlds;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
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

/** One round of a learner, as a library call. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(1)
public class RoundBenchmark {
  private static final int ROUNDS = 1000;

  @Param({"LOOP_FREE", "SSP", "INFINITE_HORIZON"})
  public ModelKind kind;

  @Param({"auto", "paper", "greedy"})
  public String learner;

  private Run run;
  private double[][] start;
  private double[][] losses;
  private int round;

  @Setup
  public void prepare() {
    Model model = Model.of(Worlds.paper(kind, 10));
    Algorithm algorithm =
        !learner.equals("paper")
            ? Algorithm.named(learner)
            : kind == ModelKind.SSP ? Algorithm.CODO_REPS : Algorithm.DO_REPS;
    run = Run.start(new Polytope(model), Settings.of(algorithm));
    start = run.snapshot();
    losses =
        LongStream.rangeClosed(1, ROUNDS)
            .mapToObj(Noise.COINS.on(model)::at)
            .toArray(double[][]::new);
  }

  @Benchmark
  public Outcome round() {
    if (round == ROUNDS) {
      run.restore(start);
      round = 0;
    }
    return run.play(losses[round++], null);
  }
}
