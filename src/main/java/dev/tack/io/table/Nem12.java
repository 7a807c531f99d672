package dev.tack.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.io.text.Text;
import dev.tack.mdp.InvalidInputException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads NEM12, the interval data of Australian meters, by AEMO's Meter Data File Format
 * Specification. The table has a row for each meter and interval, and a column for each data
 * stream, such as {@code E1 (kWh)}.
 */
public final class Nem12 {
  private static final Pattern BEGINS =
      Pattern.compile("(?is)\"?100\"?,\"?NEM12.*|200,\\w+,\\w*,\\w*,\\w+,\\w*,[^,]*,\\w+,\\d+.*");

  /** For each meter and time, each stream's value. */
  private final Map<String, Map<String, String>> rows = new TreeMap<>();

  private final Set<String> streams = new LinkedHashSet<>();
  private String meter = "";
  private String stream = "";
  private int minutes;
  private LocalDate day = LocalDate.EPOCH;

  private Nem12() {}

  /** Any other text is returned as it is. */
  public static Text orText(Text text, LongConsumer allocating) {
    if (!BEGINS.matcher(text.reader().lines().findFirst().orElse("")).matches()) {
      return text;
    }
    allocating.accept(60L * text.bytes().length);
    Nem12 file = new Nem12();
    int number = 0;
    for (Iterator<String> lines = text.reader().lines().iterator(); lines.hasNext(); ) {
      number++;
      try {
        file.take(lines.next().replace("\"", "").strip().split(",", -1));
      } catch (IndexOutOfBoundsException
          | IllegalArgumentException
          | DateTimeException
          | ArithmeticException broken) {
        throw new InvalidInputException(
            "NEM12 line "
                + number
                + ": the record is cut short or out of place. Download the file again.");
      }
    }
    return new Text(
        file.table().getBytes(UTF_8),
        0,
        UTF_8,
        List.of(
            "The file is NEM12. Its times are market time, UTC+10. Streams that begin with E are"
                + " drawn from the grid, and those with B are fed in."));
  }

  private void take(String[] fields) {
    switch (fields[0]) {
      case "200" -> {
        meter = fields[1];
        stream =
            fields[4]
                + " ("
                + fields[7].toLowerCase(Locale.ROOT).replace('w', 'W').replace("mW", "MW")
                + ")";
        minutes = Integer.parseUnsignedInt(fields[8]);
        streams.add(stream);
      }
      case "300" -> {
        day = LocalDate.parse(fields[1], DateTimeFormatter.BASIC_ISO_DATE);
        int count = 1440 / minutes;
        if (!fields[2 + count].matches("[AEFNSV]\\d*")) {
          throw new IllegalArgumentException();
        }
        IntStream.range(0, count)
            .forEach(k -> put(k, fields[2 + count].startsWith("N") ? "" : fields[2 + k]));
      }
      // The quality N marks intervals that have no data.
      case "400" ->
          IntStream.range(
                  Integer.parseInt(fields[1]) - 1,
                  Math.min(1440 / minutes, Integer.parseInt(fields[2])))
              .filter(any -> fields[3].startsWith("N"))
              .forEach(k -> put(k, ""));
      default -> {}
    }
  }

  private void put(int interval, String value) {
    rows.computeIfAbsent(
            day.atStartOfDay().plusMinutes((long) interval * minutes) + "+10:00," + meter,
            any -> new HashMap<>())
        .put(stream, value);
  }

  private String table() {
    return rows.entrySet().stream()
        .map(
            row ->
                row.getKey()
                    + streams.stream()
                        .map(one -> "," + row.getValue().getOrDefault(one, ""))
                        .collect(Collectors.joining()))
        .collect(
            Collectors.joining("\n", "start time,NMI," + String.join(",", streams) + "\n", "\n"));
  }
}
