package dev.tack.formula;

import dev.tack.mdp.InvalidInputException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Makes the terms of one model, each once, and works out those that are constant. */
final class Terms {
  /** It bounds the memory of a {@link Frame}, and the time of one evaluation. */
  private static final int MOST_OPERATIONS = 2000;

  private static final double[] NONE = {};

  private record Key(Operation operation, List<Term> arguments, double[] list) {}

  private final Map<Key, Term> operations = new HashMap<>();
  private final Map<Double, Term> numbers = new HashMap<>();
  private int count;

  Term number(double value) {
    return numbers.computeIfAbsent(
        value,
        key ->
            new Term(
                count++,
                null,
                List.of(),
                new double[] {value},
                new BitSet(),
                InvalidInputException::new));
  }

  Term input(int index) {
    BitSet own = new BitSet();
    own.set(index);
    return new Term(count++, null, List.of(), NONE, own, InvalidInputException::new);
  }

  Term of(Operation operation, Function<String, InvalidInputException> fault, Term... arguments) {
    return of(new Key(operation, List.of(arguments), NONE), fault);
  }

  Term item(double[] list, Term index, Function<String, InvalidInputException> fault) {
    return of(new Key(Operation.ITEM, List.of(index), list), fault);
  }

  private Term of(Key key, Function<String, InvalidInputException> fault) {
    List<Term> arguments = key.arguments;
    if (key.operation == Operation.IF && arguments.get(0).isNumber()) {
      return arguments.get(arguments.get(0).numbers[0] != 0 ? 1 : 2);
    }
    if (arguments.stream().allMatch(Term::isNumber)) {
      double[] value = new double[1];
      key.operation.loop.run(
          arguments.get(0).numbers,
          arguments.size() > 1 ? arguments.get(1).numbers : key.list,
          arguments.size() > 2 ? arguments.get(2).numbers : NONE,
          value,
          1);
      // A constant that fails is an error only where it is needed.
      if (Double.isFinite(value[0])) {
        return number(value[0]);
      }
    }
    if (operations.size() == MOST_OPERATIONS) {
      throw fault.apply(
          "is one too many of the "
              + MOST_OPERATIONS
              + " operations that a model may have. Put long tables into lists.");
    }
    BitSet inputs = new BitSet();
    arguments.forEach(argument -> inputs.or(argument.inputs));
    return operations.computeIfAbsent(
        key, same -> new Term(count++, key.operation, arguments, key.list, inputs, fault));
  }
}
