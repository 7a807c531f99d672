package dev.tack.io.request;

import static java.util.Objects.requireNonNullElse;

import dev.tack.io.text.Unsplit;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import io.swagger.v3.oas.annotations.Parameter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Other values for a model's parameters, as a query parameter and a flag of {@code backtest}. */
public record ParameterOptions(
    @Parameter(description = "NAME=VALUE: another value for one of the model's parameters.")
        @Unsplit
        @Nullable List<String> set) {
  public static final ParameterOptions NONE = new ParameterOptions(null);

  public Map<String, Double> values() {
    Map<String, Double> values = new LinkedHashMap<>();
    for (String one : requireNonNullElse(set, List.<String>of())) {
      String[] sides = one.split("=", 2);
      if (sides.length < 2
          || !sides[1].strip().matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")) {
        throw new InvalidInputException(
            "set is "
                + Words.quote(one)
                + ". It must be NAME=NUMBER, such as capacity=13.5, once for each parameter.");
      }
      if (values.put(sides[0].strip(), Double.parseDouble(sides[1])) != null) {
        throw new InvalidInputException(
            "set names " + Words.quote(sides[0]) + " twice. Remove one.");
      }
    }
    return values;
  }
}
