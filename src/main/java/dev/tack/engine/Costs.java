package dev.tack.engine;

import java.util.stream.IntStream;

/** A round's costs, or a forecast of them, as they were given. NaN marks one that was not seen. */
public record Costs(Form form, double[] values) {
  /** What the values are. The names are part of the stored format. */
  public enum Form {
    /** One for each declared pair. */
    LOSSES
  }

  public static Costs losses(double[] values) {
    return new Costs(Form.LOSSES, values);
  }

  /** Whether both have the same values, and the same gaps. */
  public boolean sameAs(Costs other) {
    return form == other.form
        && values.length == other.values.length
        && IntStream.range(0, values.length)
            .allMatch(j -> Double.compare(values[j] + 0.0, other.values[j] + 0.0) == 0);
  }
}
