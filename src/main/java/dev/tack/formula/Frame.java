package dev.tack.formula;

import static java.util.Objects.requireNonNull;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import dev.tack.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works some terms out for many cases at once: one operation at a time, over flat arrays that fit
 * the processor's cache. It serves one thread, and allocates nothing as it runs.
 */
public final class Frame {
  /** The most cases at once. Twenty arrays of this length are about a first-level cache. */
  public static final int WIDEST = 512;

  private static final double[] NONE = {};

  /**
   * One operation. If it is the same in all cases it is done once, and then spread where others
   * need that.
   */
  private record Instruction(
      Operation.@Nullable Loop loop,
      double[] a,
      double[] b,
      double[] c,
      double[] out,
      boolean once,
      boolean spread) {}

  private final Map<Term, double[]> values = new HashMap<>();
  private final double[][] inputs;
  private final BitSet varying;
  private final Instruction[] instructions;

  /** Prepares for so many cases, between which only some of the inputs vary. */
  Frame(List<Term> outputs, int inputCount, BitSet varying, int cases) {
    this.varying = varying;
    NavigableMap<Integer, Term> needed = new TreeMap<>();
    outputs.forEach(term -> needed.put(term.id, term));
    Set<Term> spread = new HashSet<>(outputs);
    for (Integer id = needed.lastKey(); id != null; id = needed.lowerKey(id)) {
      Term term = requireNonNull(needed.get(id));
      term.arguments.forEach(argument -> needed.put(argument.id, argument));
      spread.addAll(varies(term) ? term.arguments : List.of());
    }
    inputs = new double[inputCount][cases];
    List<Instruction> program = new ArrayList<>();
    for (Term term : needed.values()) {
      double[] out =
          term.operation != null
              ? new double[cases]
              : term.isNumber()
                  ? Vectors.filled(cases, term.numbers[0])
                  : inputs[term.inputs.nextSetBit(0)];
      values.put(term, out);
      IntFunction<double[]> argument =
          k -> k < term.arguments.size() ? of(term.arguments.get(k)) : k == 1 ? term.numbers : NONE;
      if (!term.isNumber()) {
        program.add(
            new Instruction(
                term.operation == null ? null : term.operation.loop,
                argument.apply(0),
                argument.apply(1),
                argument.apply(2),
                out,
                !varies(term),
                !varies(term) && spread.contains(term)));
      }
    }
    instructions =
        program.stream().filter(one -> one.loop != null || one.spread).toArray(Instruction[]::new);
  }

  private boolean varies(Term term) {
    return term.inputs.intersects(varying);
  }

  /** Where an input's values go. One that does not vary needs only the first. */
  public double[] input(int index) {
    return inputs[index];
  }

  /** Gives some inputs, which do not vary, their values from a stretch of an array. */
  public void set(int first, double[] given, int from, int count) {
    for (int i = 0; i < count; i++) {
      inputs[first + i][0] = given[from + i];
    }
  }

  /** An output's values, which each {@link #run} writes anew. */
  public double[] of(Term term) {
    return requireNonNull(values.get(term));
  }

  public void run(int cases) {
    for (Instruction one : instructions) {
      if (one.loop != null) {
        one.loop.run(one.a, one.b, one.c, one.out, one.once ? 1 : cases);
      }
      if (one.spread) {
        Arrays.fill(one.out, 1, cases, one.out[0]);
      }
    }
  }

  /**
   * An output's value in one case. If that is no number, the refusal names the operation that
   * failed, and the case in the caller's words.
   */
  public double finite(Term output, int index, Supplier<String> where) {
    if (Double.isFinite(of(output)[index])) {
      return of(output)[index];
    }
    ToDoubleFunction<Term> value = term -> of(term)[varies(term) ? index : 0];
    Term cause = output;
    for (Term deeper = output; deeper != null; ) {
      cause = deeper;
      List<Term> arguments = cause.arguments;
      boolean chose =
          cause.operation == Operation.IF && !Double.isNaN(value.applyAsDouble(arguments.get(0)));
      deeper =
          (chose
                  ? Stream.of(arguments.get(value.applyAsDouble(arguments.get(0)) != 0 ? 1 : 2))
                  : arguments.stream())
              .filter(argument -> !Double.isFinite(value.applyAsDouble(argument)))
              .findFirst()
              .orElse(null);
    }
    if (cause.operation == null) {
      throw new InvalidInputException(
          "A known signal is needed"
              + where.get()
              + ", and has no value yet. Give it with PUT /hint.");
    }
    throw cause.fault.apply(
        cause.operation.failure
            + where.get()
            + (cause.operation == Operation.ITEM
                ? String.format(
                    ". The index is %s, and must be from 0 to %s: use clamp or round.",
                    Words.number(value.applyAsDouble(cause.arguments.get(0))),
                    cause.numbers.length - 1)
                : ". Guard it with if(...), or rule the action out with allow."));
  }
}
