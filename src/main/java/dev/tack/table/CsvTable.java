package dev.tack.table;

import dev.tack.format.Text;
import dev.tack.format.UnreadableException;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * A CSV file as people save them. It finds the delimiter and the header, which may stand below a
 * title, and skips blank rows.
 */
final class CsvTable {
  /** One row of trimmed cells, with the line of the file on which it ends. */
  record Row(long line, List<String> cells) {
    String cell(int column) {
      return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    InvalidInputException fault(String complaint) {
      return new InvalidInputException("CSV line " + line + ": " + complaint);
    }
  }

  private static final String DELIMITERS = ",;\t|";
  private static final int HEADER_WITHIN = 30;
  private static final Pattern PADDING = Pattern.compile("^[\\s\\h\\uFEFF]+|[\\s\\h\\x1A]+$");

  private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\h_.-]");

  private final Text text;
  private final char delimiter;
  private final int skipped;
  private final Row header;
  private final boolean headerIsData;

  private CsvTable(Text text, char delimiter, int skipped, Row header, boolean headerIsData) {
    this.headerIsData = headerIsData;
    this.text = text;
    this.delimiter = delimiter;
    this.skipped = skipped;
    this.header = header;
  }

  /**
   * Takes as the header the first of the top lines, under any delimiter, that scores highest.
   *
   * @param widest the most cells that a line can usefully have
   */
  static CsvTable open(Text text, long widest, ToIntFunction<List<String>> score) {
    refuseWideLines(text, widest);
    CsvTable best = null;
    int bestScore = -1;
    List<String> lines = text.reader().lines().limit(HEADER_WITHIN).toList();
    for (int i = 0; i < lines.size(); i++) {
      for (int d = 0; d < DELIMITERS.length(); d++) {
        char delimiter = DELIMITERS.charAt(d);
        List<String> cells = split(lines.get(i), delimiter);
        if (!cells.isEmpty() && cells.get(0).startsWith("#")) {
          // NumPy puts a comment mark before its header. A name may begin with one too.
          List<String> unmarked = split(lines.get(i).replaceFirst("#+ *", ""), delimiter);
          cells = score.applyAsInt(unmarked) > score.applyAsInt(cells) ? unmarked : cells;
        }
        int points = cells.isEmpty() ? -1 : score.applyAsInt(cells);
        if (points > bestScore) {
          bestScore = points;
          best = new CsvTable(text, delimiter, i, new Row(i + 1L, cells), false);
        }
      }
    }
    if (best == null) {
      throw new UnreadableException("The CSV is empty. Send a header and at least one row.");
    }
    return best;
  }

  /** A line's cells are all held at once, so their number is checked first. */
  private static void refuseWideLines(Text text, long widest) {
    long cells = 0;
    for (byte value : text.bytes()) {
      cells =
          value == '\n' || value == '\r' ? 0 : DELIMITERS.indexOf(value) >= 0 ? cells + 1 : cells;
      if (cells > widest) {
        throw new InvalidInputException(
            "A line of the CSV has more than "
                + widest
                + " cells. Put each row on a line of its own.");
      }
    }
  }

  private static List<String> split(String line, char delimiter) {
    try (CSVParser parser = format(delimiter).parse(new StringReader(line))) {
      return parser.stream().findFirst().map(CsvTable::cells).orElse(List.of());
    } catch (IOException | UncheckedIOException notThisDelimiter) {
      return List.of();
    }
  }

  private static CSVFormat format(char delimiter) {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreSurroundingSpaces(delimiter != '\t')
        .get();
  }

  /** The trimmed cells, without empty ones at the end. */
  private static List<String> cells(CSVRecord record) {
    List<String> cells = new ArrayList<>(record.size());
    for (String cell : record) {
      boolean plain =
          !cell.isEmpty() && isPlain(cell.charAt(0)) && isPlain(cell.charAt(cell.length() - 1));
      cells.add(plain || cell.length() > 10_000 ? cell : PADDING.matcher(cell).replaceAll(""));
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  private static boolean isPlain(char character) {
    return character > ' ' && character < 127;
  }

  /** The same table, where what was taken for its header is its first row. */
  CsvTable withoutHeader() {
    return new CsvTable(text, delimiter, skipped, header, true);
  }

  char delimiter() {
    return delimiter;
  }

  /** A name in a cell, made safe for spreadsheets, which take some texts for formulas. */
  static String safe(String name) {
    return "=+-@'".indexOf(name.charAt(0)) >= 0 || Character.isWhitespace(name.charAt(0))
        ? "'" + name
        : name;
  }

  /** A header as it is compared with known ones: without case, spaces or marks between words. */
  static String plain(String header) {
    return BETWEEN_WORDS.matcher(Words.key(header).toLowerCase(Locale.ROOT)).replaceAll("");
  }

  Row header() {
    return header;
  }

  /** The lines above the header that are not blank. */
  List<String> title() {
    return text.reader()
        .lines()
        .limit(skipped)
        .filter(line -> !line.matches("[\\s,;|\"]*|(?i)\"?sep=.\"?"))
        .toList();
  }

  /** Says what was skipped above the header, if anything was. */
  List<String> warnings() {
    List<String> title = title();
    return title.isEmpty()
        ? List.of()
        : List.of("The lines above the header were left out: " + Words.quote(title) + ".");
  }

  static String leftOut(List<String> columns) {
    return "These unknown columns were left out: " + Words.quote(columns) + ".";
  }

  /** Whether a header names the row numbers that pandas and R write. */
  static boolean isIndex(String name) {
    return name.matches("(?i)|index|unnamed: ?\\d+");
  }

  /** Visits the rows below the header, and the header's own line if that is data. */
  void forEachRow(Consumer<Row> visitor) {
    visitRows(Long.MAX_VALUE, visitor);
  }

  /** The first few of those rows. */
  List<Row> firstRows(int count) {
    List<Row> rows = new ArrayList<>();
    visitRows(count, rows::add);
    return rows;
  }

  private void visitRows(long most, Consumer<Row> visitor) {
    long left = most;
    BufferedReader reader = text.reader();
    long above = skipped + (headerIsData ? 0L : 1L);
    long line = above;
    try {
      for (long i = 0; i < above; i++) {
        reader.readLine();
      }
      CSVParser parser = format(delimiter).parse(reader);
      for (CSVRecord record : parser) {
        line = above + parser.getCurrentLineNumber();
        Row row = new Row(line, cells(record));
        if (row.cells.size() > header.cells.size()) {
          throw row.fault(
              "it has "
                  + row.cells.size()
                  + " cells, and the header has "
                  + header.cells.size()
                  + ". Put quotes around a name or a decimal comma that holds the delimiter.");
        }
        if (!row.cells.isEmpty()) {
          visitor.accept(row);
          if (--left == 0) {
            return;
          }
        }
      }
    } catch (IOException | UncheckedIOException broken) {
      throw new UnreadableException(
          "The CSV has a misplaced or unclosed quote after line "
              + line
              + ". Double a quote that stands inside a quoted cell.");
    }
  }
}
