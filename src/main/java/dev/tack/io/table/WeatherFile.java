package dev.tack.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.io.text.Text;
import dev.tack.mdp.InvalidInputException;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads an EnergyPlus weather file, by the data dictionary in EnergyPlus's Auxiliary Programs, as a
 * table with a row for each interval.
 */
public final class WeatherFile {
  /**
   * A field's place in a record, its header, and the value from which on it means that it is
   * missing.
   */
  private record Column(int place, String header, double missing) {}

  private static final List<Column> COLUMNS =
      List.of(
          new Column(6, "temperature (°C)", 99.9),
          new Column(7, "dew point (°C)", 99.9),
          new Column(8, "humidity (%)", 999),
          new Column(9, "pressure (Pa)", 999_999),
          new Column(13, "global horizontal (W/m2)", 9999),
          new Column(14, "direct normal (W/m2)", 9999),
          new Column(15, "diffuse horizontal (W/m2)", 9999),
          new Column(20, "wind direction (degrees)", 999),
          new Column(21, "wind speed (m/s)", 999),
          new Column(22, "sky cover (tenths)", 99),
          new Column(33, "precipitation (mm)", 999));

  private WeatherFile() {}

  /** Any other text is returned as it is. */
  public static Text orText(Text text, LongConsumer allocating) {
    List<String> head = text.reader().lines().limit(8).toList();
    if (head.size() < 8
        || !head.get(0).startsWith("LOCATION,")
        || !head.get(7).startsWith("DATA PERIODS,")) {
      return text;
    }
    allocating.accept(16L * text.bytes().length);
    try {
      String[] place = head.get(0).split(",+$", 2)[0].split(",", -1);
      return table(
          text.reader()
              .lines()
              .skip(8)
              .filter(line -> !line.isBlank())
              .map(line -> line.split(",", -1))
              .toList(),
          ZoneOffset.ofTotalSeconds((int) (3600 * Double.parseDouble(place[place.length - 2]))),
          Integer.parseInt(head.get(7).split(",", -1)[2].strip()));
    } catch (IndexOutOfBoundsException
        | IllegalArgumentException
        | DateTimeException
        | ArithmeticException broken) {
      throw new InvalidInputException(
          "The EnergyPlus weather file is cut short or damaged. Download it again.");
    }
  }

  private static Text table(List<String[]> records, ZoneOffset offset, int perHour) {
    // The months of a typical year come from different years, which change at other times than New
    // Year.
    boolean typical =
        IntStream.range(1, records.size())
            .anyMatch(
                i ->
                    whole(records.get(i), 0)
                        != whole(records.get(i - 1), 0)
                            + (whole(records.get(i), 1) < whole(records.get(i - 1), 1) ? 1 : 0));
    int year =
        records.stream().anyMatch(fields -> whole(fields, 1) == 2 && whole(fields, 2) == 29)
            ? 2024
            : 2023;
    StringBuilder table =
        new StringBuilder(
            COLUMNS.stream()
                .map(Column::header)
                .collect(Collectors.joining(",", "start time,", "\n")));
    for (int i = 0; i < records.size(); i++) {
      String[] fields = records.get(i);
      // Hour 1 is the one that ends at 1:00.
      table.append(
          LocalDateTime.of(
                  typical ? year : whole(fields, 0),
                  whole(fields, 1),
                  whole(fields, 2),
                  whole(fields, 3) - 1,
                  i % perHour * 60 / perHour)
              .atOffset(offset));
      for (Column column : COLUMNS) {
        String cell = column.place < fields.length ? fields[column.place].strip() : "";
        table
            .append(',')
            .append(cell.isEmpty() || Double.parseDouble(cell) >= column.missing ? "" : cell);
      }
      table.append('\n');
    }
    return new Text(
        table.toString().getBytes(UTF_8),
        0,
        UTF_8,
        List.of(
            "The file is EnergyPlus weather, in standard time."
                + (typical
                    ? " It is a typical year, whose months come from different years. They keep"
                        + " their order, as those of "
                        + year
                        + "."
                    : "")));
  }

  private static int whole(String[] fields, int place) {
    return Integer.parseInt(fields[place].strip());
  }
}
