package dev.tack.formula;

import dev.tack.mdp.InvalidInputException;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A number, an input, or an operation on earlier terms. Terms are compared by identity, and equal
 * ones are made once, so a {@code let} is worked out once however often it is used.
 */
public final class Term {
  /** Its place in an order in which arguments come first. */
  final int id;

  /** Null for a number or an input. */
  final @Nullable Operation operation;

  final List<Term> arguments;

  /** A number's one value, or the list that an item is taken from; else empty. */
  final double[] numbers;

  /** The inputs that it depends on. */
  final BitSet inputs;

  /** Makes a complaint about it, with its place in the source. */
  final Function<String, InvalidInputException> fault;

  Term(
      int id,
      @Nullable Operation operation,
      List<Term> arguments,
      double[] numbers,
      BitSet inputs,
      Function<String, InvalidInputException> fault) {
    this.id = id;
    this.operation = operation;
    this.arguments = arguments;
    this.numbers = numbers;
    this.inputs = inputs;
    this.fault = fault;
  }

  public boolean isNumber() {
    return operation == null && inputs.isEmpty();
  }

  /** Whether it depends on any input from one up to another. */
  public boolean uses(int from, int to) {
    return !inputs.get(from, to).isEmpty();
  }
}
