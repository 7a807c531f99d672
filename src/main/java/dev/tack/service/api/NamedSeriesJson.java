package dev.tack.service.api;

import dev.tack.io.json.Numbers;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.List;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.annotation.JsonSerialize;

/** Signals or features on their way out, in the form in which they are taken. A gap is null. */
@JsonSerialize(using = NamedSeriesJson.Output.class)
public record NamedSeriesJson(List<String> names, double[] values) {
  /** Writes {@code {name: number}}, or {@code {name: [numbers]}}. */
  public static final class Output extends ValueSerializer<NamedSeriesJson> {
    @Override
    public void serialize(NamedSeriesJson series, JsonGenerator out, SerializationContext context) {
      int steps = series.values.length / series.names.size();
      double[] byName = Vectors.transposed(series.values, series.names.size());
      out.writeStartObject();
      for (int i = 0; i < series.names.size(); i++) {
        out.writeName(series.names.get(i));
        if (steps > 1) {
          out.writePOJO(new Numbers(Arrays.copyOfRange(byName, i * steps, (i + 1) * steps)));
        } else if (Double.isNaN(series.values[i])) {
          out.writeNull();
        } else {
          out.writeNumber(series.values[i]);
        }
      }
      out.writeEndObject();
    }
  }
}
