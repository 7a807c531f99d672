package dev.tack.io.json;

import dev.tack.numeric.DoubleList;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.annotation.JsonSerialize;

/** A list of numbers with gaps, which are NaN here and null in JSON. */
@JsonSerialize(using = Numbers.Output.class)
public record Numbers(double[] values) implements JsonValue {
  public static @Nullable Numbers of(double @Nullable [] values) {
    return values == null ? null : new Numbers(values);
  }

  public static double @Nullable [] valuesOf(@Nullable Numbers numbers) {
    return numbers == null ? null : numbers.values;
  }

  public static Numbers read(JsonInput input) {
    input.list("a list of numbers");
    DoubleList values = new DoubleList();
    while (input.nextItem()) {
      input.keep(1);
      values.add(input.numberOrGap());
    }
    return new Numbers(values.toArray());
  }

  /** Writes the list. */
  public static final class Output extends ValueSerializer<Numbers> {
    @Override
    public void serialize(Numbers numbers, JsonGenerator out, SerializationContext context) {
      out.writeStartArray();
      for (double value : numbers.values) {
        if (Double.isNaN(value)) {
          out.writeNull();
        } else {
          out.writeNumber(value);
        }
      }
      out.writeEndArray();
    }
  }
}
