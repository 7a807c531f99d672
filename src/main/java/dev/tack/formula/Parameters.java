package dev.tack.formula;

import static java.util.Objects.requireNonNull;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.LimitException;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import dev.tack.numeric.Vectors;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A model's parameters: the numbers that differ from user to user. Wherever values for them are an
 * array, it is in their order, has NaN for one that is as the model's text says, and may be empty.
 */
public final class Parameters {
  private static final int MOST = 64;

  private final Map<String, SourceNode> sources;
  private final List<String> names;
  private final double[] changed;
  private final Scope scope;

  /** Declares each in a scope, as a constant. */
  Parameters(SourceNode model, double[] changed, Scope scope) {
    this.changed = changed;
    this.scope = scope;
    sources = model.each("parameters");
    names = List.copyOf(sources.keySet());
    if (names.size() > MOST) {
      throw model
          .get("parameters")
          .fault("there may be " + MOST + ". Put other numbers under let.");
    }
    if (changed.length > 0 && changed.length != names.size()) {
      throw new InvalidInputException("The parameters are not those of this model.");
    }
    sources.forEach(
        (name, source) -> {
          double given = changed.length == 0 ? Double.NaN : changed[names.indexOf(name)];
          scope.declare(
              name,
              source,
              () -> scope.terms.number(Double.isNaN(given) ? scope.constant(source) : given));
        });
  }

  public List<String> names() {
    return names;
  }

  public boolean isEmpty() {
    return names.isEmpty();
  }

  /** The values that stand in place of the text's. */
  public double[] changed() {
    return changed;
  }

  /** The value that each has. */
  public Map<String, Double> values() {
    Map<String, Double> values = new LinkedHashMap<>();
    names.forEach(
        name -> values.put(name, scope.named(name, InvalidInputException::new).numbers[0]));
    return values;
  }

  /** Values by name, as an array. It refuses a name that is no parameter. */
  public double[] read(Map<String, Double> given) {
    double[] values = Vectors.filled(names.size(), Double.NaN);
    given.forEach(
        (name, value) -> {
          if (!names.contains(name)) {
            throw new InvalidInputException(
                Words.quote(name)
                    + " is not among the model's parameters. "
                    + Suggestions.advice(name, names));
          }
          if (!Double.isFinite(value)) {
            throw new InvalidInputException("The parameter " + name + " must be a finite number.");
          }
          values[names.indexOf(name)] = value + 0.0;
        });
    return values;
  }

  /** Newer values, with older ones in their gaps. */
  public static double[] merged(double[] newer, double[] older) {
    return newer.length == 0
        ? older
        : older.length == 0 ? newer : Vectors.withoutGaps(newer, older);
  }

  /** The values of an array by name, without its gaps. */
  public Map<String, Double> byName(double[] values) {
    Map<String, Double> named = new LinkedHashMap<>();
    IntStream.range(0, Math.min(values.length, names.size()))
        .filter(i -> !Double.isNaN(values[i]))
        .forEach(i -> named.put(names.get(i), values[i]));
    return named;
  }

  /** Does work on a model with some values, and names them if it is refused. */
  public static <T> T blame(Map<String, Double> values, Supplier<T> work) {
    try {
      return work.get();
    } catch (InvalidInputException | LimitException refused) {
      throw new InvalidInputException(
          values.entrySet().stream()
              .map(one -> one.getKey() + "=" + Words.number(one.getValue()))
              .collect(Collectors.joining(", ", "With ", ": " + refused.getMessage())));
    }
  }

  /** The model's text, with other values written in the places of its own. */
  String writtenInto(String text, double[] values) {
    StringBuilder written = new StringBuilder(text);
    for (int i = values.length - 1; i >= 0; i--) {
      SourceNode place = requireNonNull(sources.get(names.get(i)));
      if (!Double.isNaN(values[i])) {
        written.replace(
            text.offsetByCodePoints(0, place.from()),
            text.offsetByCodePoints(0, place.to()),
            Double.toString(values[i]).replaceFirst("\\.0$", ""));
      }
    }
    return written.toString();
  }
}
