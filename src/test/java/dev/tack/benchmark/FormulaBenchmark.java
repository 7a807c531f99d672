package dev.tack.benchmark;

import dev.tack.formula.FormulaModel;
import dev.tack.formula.Formulas;
import dev.tack.formula.Frame;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One step of the solar home on its whole grid, by the evaluator and as written in Java. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(1)
public class FormulaBenchmark {
  private static final int CASES = 17 * 17;

  public double load = 0.8;
  public double sun = 1.3;
  public int step = 20;

  private final double[] next = new double[CASES];
  private final double[] loss = new double[CASES];
  private Formulas model;
  private Frame frame;

  @Setup
  public void prepare() throws IOException {
    model = FormulaModel.parse(Files.readString(Path.of("examples/solar-home.yaml"))).formulas();
    frame = model.frame(model.stepTerms(), Formulas.FIRST_STATE, model.firstSignal(), CASES);
    model.fill(frame, 0, CASES);
    if (!Arrays.equals(formulas(), java())) {
      throw new IllegalStateException("The two do not work out the same.");
    }
  }

  @Benchmark
  public double[] formulas() {
    frame.input(Formulas.STEP)[0] = step;
    frame.input(model.firstSignal())[0] = load;
    frame.input(model.firstSignal() + 1)[0] = sun;
    frame.run(CASES);
    return frame.of(model.loss);
  }

  @Benchmark
  public double[] java() {
    double[] charge = frame.input(Formulas.FIRST_STATE);
    double[] reserve = frame.input(model.firstAction());
    double surplus = (sun - load) / 2;
    double price = step < 12 ? 0.1 : 0.2;
    for (int i = 0; i < CASES; i++) {
      next[i] =
          Math.min(
              Math.max(
                  charge[i]
                      + surplus
                      + Math.min(Math.max(reserve[i] - charge[i] - surplus, 0), 1.5),
                  0),
              8);
      loss[i] = Math.max(0, next[i] - charge[i] - surplus) * price;
    }
    return loss;
  }
}
