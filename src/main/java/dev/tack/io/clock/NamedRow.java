package dev.tack.io.clock;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.io.table.CsvTable;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.annotation.JsonSerialize;

/**
 * A flat row whose fields have the model's own names: texts, such as a time and keys, and then
 * numbers. A NaN is left out of JSON, and is blank in CSV.
 */
@JsonSerialize(using = NamedRow.Output.class)
public record NamedRow(Map<String, String> texts, Map<String, Double> numbers) {
  /** The field that marks a lower bound. It is the one number that is written as a truth value. */
  public static final String AT_LEAST = "atLeast";

  /** Writes the row as one object. */
  public static final class Output extends ValueSerializer<NamedRow> {
    @Override
    public void serialize(NamedRow row, JsonGenerator out, SerializationContext context) {
      out.writeStartObject();
      row.texts.forEach(out::writeStringProperty);
      row.numbers.forEach(
          (name, value) -> {
            if (name.equals(AT_LEAST) && value == 1) {
              out.writeBooleanProperty(name, true);
            } else if (!value.isNaN()) {
              out.writeNumberProperty(name, value);
            }
          });
      out.writeEndObject();
    }
  }

  /** Writes rows that have the same fields. The header is theirs, or for no rows the one given. */
  public static void writeCsv(OutputStream out, Stream<NamedRow> rows, List<String> header)
      throws IOException {
    CSVPrinter csv =
        CSVFormat.RFC4180.print(new BufferedWriter(new OutputStreamWriter(out, UTF_8)));
    Iterator<NamedRow> all = rows.iterator();
    NamedRow row = all.hasNext() ? all.next() : null;
    csv.printRecord(
        (row == null
                ? header.stream()
                : Stream.concat(row.texts.keySet().stream(), row.numbers.keySet().stream()))
            .map(NamedRow::cell));
    for (; row != null; row = all.hasNext() ? all.next() : null) {
      csv.printRecord(
          Stream.concat(
              row.texts.values().stream().map(NamedRow::cell),
              row.numbers.values().stream()
                  .map(
                      value ->
                          value.isNaN()
                              ? ""
                              : value == Math.rint(value) && Math.abs(value) < 1e15
                                  ? Long.toString(value.longValue())
                                  : value.toString())));
    }
    csv.flush();
  }

  private static Object cell(String text) {
    return text.isEmpty() ? text : CsvTable.printed(CsvTable.safe(text));
  }
}
