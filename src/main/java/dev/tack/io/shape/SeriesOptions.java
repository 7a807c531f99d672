package dev.tack.io.shape;

import static java.util.Objects.requireNonNullElse;

import dev.tack.formula.Unit;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the options and the model say of one signal or feature.
 *
 * @param missing what stands for a value that is not there; NaN if nothing does
 * @param from the column's unit; null if nothing names it
 * @param to the model's unit; null if it has none
 */
public record SeriesOptions(
    String name, Form form, double missing, @Nullable Unit from, @Nullable Unit to) {
  /** What a column's numbers are. */
  public enum Form {
    PLAIN,
    SUM,
    COUNT,
    COUNTER
  }

  /** A header's unit stands in brackets, or is its last word. */
  private static final Pattern UNIT =
      Pattern.compile("(.*?)(?:\\s*[(\\[](?:in )?([^()\\[\\]]+)[)\\]]|[ _](?:in )?(\\S+))\\s*");

  /** The unit that a header names; null if it names none that is known. */
  public static @Nullable Unit unitIn(String header) {
    Matcher parts = UNIT.matcher(header.length() > 200 ? "" : header.replaceAll("_(?=\\w*_)", " "));
    if (!parts.matches()) {
      return null;
    }
    Unit unit = Unit.known(requireNonNullElse(parts.group(2), parts.group(3)).strip());
    // A last word such as "t" or "p" is seldom a unit.
    return unit != null && (parts.group(2) != null || unit.name().length() > 1 || unit.isPower())
        ? unit
        : null;
  }

  /** A header without its unit. */
  static String withoutUnit(String header) {
    Matcher parts = UNIT.matcher(header);
    return unitIn(header) != null && parts.matches() ? parts.group(1) : header;
  }

  /**
   * Those of each signal, and then of each feature. It refuses a name that is neither, and a unit
   * that does not fit.
   */
  static List<SeriesOptions> of(
      HistoryOptions options,
      List<String> names,
      Map<String, Unit> units,
      Function<String, String> header) {
    Map<String, String> missing = pairs("missing", options.missing(), "0");
    Map<String, String> stated = pairs("unit", options.unit(), "Wh");
    Map<String, Form> forms = new HashMap<>();
    BiConsumer<@Nullable List<String>, Form> mark =
        (given, form) ->
            requireNonNullElse(given, List.<String>of())
                .forEach(
                    name -> {
                      if (requireNonNullElse(forms.put(name, form), form) != form) {
                        throw new InvalidInputException(
                            Words.quote(name)
                                + " stands under two of sum, count and counter. Keep one.");
                      }
                    });
    mark.accept(options.sum(), Form.SUM);
    mark.accept(options.count(), Form.COUNT);
    mark.accept(options.counter(), Form.COUNTER);
    Stream.of(forms.keySet(), missing.keySet(), stated.keySet())
        .flatMap(Set::stream)
        .filter(name -> !names.contains(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw new InvalidInputException(
                  "An option names "
                      + Words.quote(name)
                      + ", which is no signal or feature. Use the model's name, and map its column"
                      + " with column=NAME=HEADER. "
                      + Suggestions.advice(name, names));
            });
    if (options.hasEvents() && options.counter() != null) {
      throw new InvalidInputException(
          "The rows cannot be both events and the readings of a counter. Leave out counter, or sum"
              + " and count.");
    }
    return names.stream()
        .map(
            name -> {
              Unit from =
                  stated.containsKey(name)
                      ? Unit.named(stated.get(name))
                      : unitIn(header.apply(name));
              Unit to = units.get(name);
              if (from != null
                  && to != null
                  && !from.convertsTo(to)
                  && (stated.containsKey(name) || Unit.known(to.name()) != null)) {
                throw new InvalidInputException(
                    String.format(
                        "The model has %s in %s, and its column is in %s, which cannot be converted"
                            + " to that. Map another column, or say what it is with unit=%s=%s.",
                        Words.quote(name), to.name(), from.name(), name, to.name()));
              }
              return new SeriesOptions(
                  name,
                  forms.getOrDefault(name, Form.PLAIN),
                  missing.containsKey(name) ? number(name, missing.get(name)) : Double.NaN,
                  from,
                  to);
            })
        .toList();
  }

  private static Map<String, String> pairs(
      String option, @Nullable List<String> given, String example) {
    Map<String, String> pairs = new LinkedHashMap<>();
    for (String one : requireNonNullElse(given, List.<String>of())) {
      String[] sides = one.split("=", 2);
      if (sides.length < 2
          || sides[1].isBlank()
          || pairs.put(sides[0].strip(), sides[1].strip()) != null) {
        throw new InvalidInputException(
            String.format(
                "%s is %s. It must be like %s=NAME=%s, once for each name.",
                option, Words.quote(one), option, example));
      }
    }
    return pairs;
  }

  private static double number(String name, String text) {
    if (!text.matches("[-+]?\\d{1,15}(\\.\\d+)?")) {
      throw new InvalidInputException(
          "missing gives "
              + Words.quote(name)
              + " the value "
              + Words.quote(text)
              + ". It must be a number.");
    }
    return Double.parseDouble(text);
  }

  public boolean isAdded() {
    return form == Form.SUM || form == Form.COUNT;
  }

  public boolean converts() {
    return from != null && to != null && from.convertsTo(to);
  }

  /** Whether its conversion depends on how long a row and a step are. */
  public boolean convertsByTime() {
    return from != null && to != null && converts() && (from.isEnergy() || to.isEnergy());
  }

  /**
   * A value in the model's unit. An energy is that of so many seconds in the file, and of a step in
   * the model.
   */
  public double converted(double value, double seconds, double step) {
    return from == null || to == null || !converts()
        ? value
        : from.convert(value, seconds / 3600, to, step / 3600);
  }

  /** The unit that its values have once they are read. */
  public @Nullable Unit unit() {
    return to != null ? to : from;
  }
}
