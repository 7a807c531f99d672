package dev.tack.io.table;

import dev.tack.io.text.Text;
import dev.tack.io.text.UnreadableException;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import dev.tack.numeric.Checkup;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * A CSV file as people save them. It finds the delimiter and the header, which may stand below a
 * title, and skips blank rows.
 */
public final class CsvTable {
  /**
   * One row of trimmed cells, with the line of the file on which it ends.
   *
   * @param untrimmed the cells with the spaces that their quotes hold
   */
  public record Row(long line, List<String> cells, List<String> untrimmed) {
    public Row(long line, List<String> cells) {
      this(line, cells, cells);
    }

    /** A cell that holds a name: with its spaces if that is known, and else without. */
    public String name(int column, Predicate<String> known) {
      String whole = column >= 0 && column < untrimmed.size() ? untrimmed.get(column) : "";
      return !whole.equals(cell(column)) && known.test(whole) ? whole : cell(column);
    }

    public String cell(int column) {
      return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    public InvalidInputException fault(String complaint) {
      return new InvalidInputException("CSV line " + line + ": " + complaint);
    }
  }

  private static final String DELIMITERS = ",;\t|";
  private static final int HEADER_WITHIN = 30;
  private static final int LONGEST_QUOTED_HEADER = 4 << 20;
  private static final Pattern FIRST_LINE = Pattern.compile("^[^\\r\\n]*+(\\r\\n?|\\n)?");
  private static final Pattern PADDING = Pattern.compile("^[\\s\\h\\uFEFF]+|[\\s\\h\\x1A]+$");

  private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\h_.-]");

  private final Text text;
  private final char delimiter;
  private final int skipped;
  private final Row header;
  private final boolean headerIsData;

  /** The header and the rows as readers see them, which need not be as the file has them. */
  private final Row shownHeader;

  private final Function<Row, List<Row>> shape;

  private CsvTable(
      Text text,
      char delimiter,
      int skipped,
      Row header,
      boolean headerIsData,
      Row shownHeader,
      Function<Row, List<Row>> shape) {
    this.headerIsData = headerIsData;
    this.text = text;
    this.delimiter = delimiter;
    this.skipped = skipped;
    this.header = header;
    this.shownHeader = shownHeader;
    this.shape = shape;
  }

  /**
   * Takes as the header the first of the top lines, under any delimiter, that scores highest.
   *
   * @param widest the most cells that a line can usefully have
   */
  public static CsvTable open(Text text, long widest, ToIntFunction<List<String>> score) {
    refuseWideLines(text, widest);
    return open(text, 0, score);
  }

  /**
   * Opens the table that has the best header, in a file that may have several, or any number of
   * notes above it.
   */
  public static CsvTable find(Text text, long widest, ToIntFunction<List<String>> score) {
    refuseWideLines(text, widest);
    Sections found =
        Sections.of(
            text,
            line ->
                DELIMITERS
                    .chars()
                    .map(delimiter -> score.applyAsInt(firstRow(line, 0, (char) delimiter).cells))
                    .max()
                    .orElse(0),
            HEADER_WITHIN);
    return open(found.text(), found.above(), score);
  }

  private static CsvTable open(Text text, int above, ToIntFunction<List<String>> score) {
    CsvTable best = null;
    int bestScore = -1;
    String rest = top(text, above);
    for (int i = above;
        i < above + HEADER_WITHIN && !rest.isEmpty();
        i++, rest = FIRST_LINE.matcher(rest).replaceFirst("")) {
      for (int d = 0; d < DELIMITERS.length(); d++) {
        char delimiter = DELIMITERS.charAt(d);
        Row row = firstRow(rest, i, delimiter);
        if (row.cell(0).startsWith("#")) {
          // NumPy puts a comment mark before its header. A name may begin with one too.
          Row unmarked = firstRow(rest.replaceFirst("#+ *", ""), i, delimiter);
          row = score.applyAsInt(unmarked.cells) > score.applyAsInt(row.cells) ? unmarked : row;
        }
        int points = row.cells.isEmpty() ? -1 : score.applyAsInt(row.cells);
        if (points > bestScore) {
          bestScore = points;
          best = new CsvTable(text, delimiter, i, row, false, row, List::of);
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

  /** The lines that may be the header, with their ends, and as many more as a quote is open for. */
  private static String top(Text text, int above) {
    StringBuilder top = new StringBuilder();
    int lines = 0;
    boolean quoted = false;
    try (BufferedReader reader = text.reader()) {
      for (int i = 0; i < above; i++) {
        reader.readLine();
      }
      for (int next = reader.read(), last = 0;
          next >= 0 && lines < HEADER_WITHIN;
          last = next, next = reader.read()) {
        top.append((char) next);
        quoted ^= next == '"';
        boolean ends = next == '\r' || (next == '\n' && last != '\r');
        lines += ends && (!quoted || top.length() > LONGEST_QUOTED_HEADER) ? 1 : 0;
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return top.toString();
  }

  /**
   * The row at the start of a text that has so many lines above it. It is empty if it cannot be
   * read.
   */
  private static Row firstRow(String text, int above, char delimiter) {
    try (CSVParser parser =
        format(delimiter)
            .builder()
            .setIgnoreEmptyLines(false)
            .get()
            .parse(new StringReader(text))) {
      return parser.stream()
          .findFirst()
          .map(record -> row(above + parser.getCurrentLineNumber(), record))
          .orElse(new Row(0, List.of()));
    } catch (IOException | UncheckedIOException notThisDelimiter) {
      return new Row(0, List.of());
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
  private static Row row(long line, CSVRecord record) {
    List<String> cells = new ArrayList<>(record.size());
    for (String cell : record) {
      boolean plain =
          !cell.isEmpty() && isPlain(cell.charAt(0)) && isPlain(cell.charAt(cell.length() - 1));
      cells.add(plain || cell.length() > 10_000 ? cell : trimmed(cell));
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return new Row(line, cells, Arrays.asList(record.values()));
  }

  private static boolean isPlain(char character) {
    return character > ' ' && character < 127;
  }

  /** This table, where what was taken for its header is its first row. */
  public CsvTable withoutHeader() {
    return new CsvTable(text, delimiter, skipped, header, true, header, shape);
  }

  /** A table with other columns, in which each row gives way to any number of others. */
  public CsvTable reshaped(List<String> columns, Function<Row, List<Row>> change) {
    return new CsvTable(
        text,
        delimiter,
        skipped,
        header,
        headerIsData,
        new Row(header.line, columns),
        row -> shape.apply(row).stream().flatMap(one -> change.apply(one).stream()).toList());
  }

  char delimiter() {
    return delimiter;
  }

  /** A name in a cell, made safe for spreadsheets, which take some texts for formulas. */
  public static String safe(String name) {
    return "=+-@'".indexOf(name.charAt(0)) >= 0 || !trimmed(name + ".").equals(name + ".")
        ? "'" + name
        : name;
  }

  /**
   * A cell for a printer. That quotes a plain space at the end, and any other only if it comes from
   * a reader.
   */
  public static Object printed(String cell) {
    return trimmed(cell).equals(cell) ? cell : new StringReader(cell);
  }

  /** Undoes {@link #safe}. */
  public static String unsafe(String cell) {
    return cell.length() > 1 && cell.equals(safe(cell.substring(1))) ? cell.substring(1) : cell;
  }

  public static String trimmed(String cell) {
    return PADDING.matcher(cell).replaceAll("");
  }

  /** A header as it is compared with known ones: without case, spaces or marks between words. */
  public static String plain(String header) {
    return BETWEEN_WORDS.matcher(Words.key(header).toLowerCase(Locale.ROOT)).replaceAll("");
  }

  public Row header() {
    return shownHeader;
  }

  /** The lines above the header that are not blank. */
  public List<String> title() {
    return text.reader()
        .lines()
        .limit(skipped)
        .filter(line -> !line.matches("[\\s,;|\"]*|```.*|(?i)\"?sep=.\"?"))
        .toList();
  }

  /** Says what was skipped above the header, if anything was. */
  public List<String> warnings() {
    List<String> title = title();
    return title.isEmpty()
        ? List.of()
        : List.of("The lines above the header were left out: " + Words.quote(title) + ".");
  }

  /** The text that it is read from, which may be less than the file. */
  public Text text() {
    return text;
  }

  public static String leftOut(List<String> columns) {
    return "These unknown columns were left out: " + Words.quote(columns) + ".";
  }

  /** Whether a row's label is a word for a total and nothing more, as no product's name is. */
  public static boolean isTotal(String label) {
    return label.matches("(?i)(grand )?(totals?|sum|summe|gesamt):?");
  }

  /** Whether a header names the row numbers that pandas and R write. */
  public static boolean isIndex(String name) {
    return name.matches("(?i)|index|unnamed: ?\\d+");
  }

  /** Visits the rows below the header, and the header's own line if that is data. */
  public void forEachRow(Consumer<Row> visitor) {
    visitWhile(
        row -> {
          visitor.accept(row);
          return true;
        });
  }

  /** The first few of those rows. */
  public List<Row> firstRows(int count) {
    List<Row> rows = new ArrayList<>();
    visitWhile(row -> rows.add(row) && rows.size() < count);
    return rows;
  }

  /** Visits those rows until the visitor says to stop. */
  public void visitWhile(Predicate<Row> visitor) {
    BufferedReader reader = text.reader();
    long above = headerIsData ? skipped : header.line;
    long line = above;
    try {
      for (long i = 0; i < above; i++) {
        reader.readLine();
      }
      CSVParser parser = format(delimiter).parse(reader);
      for (CSVRecord record : parser) {
        line = above + parser.getCurrentLineNumber();
        Checkup.run();
        Row row = row(line, record);
        if (row.cells.size() > header.cells.size()) {
          throw row.fault(
              String.format(
                  "it has %s cells, and the header has %s. Put quotes around a name or a decimal"
                      + " comma that holds the delimiter.",
                  row.cells.size(), header.cells.size()));
        }
        boolean blank =
            row.cells.isEmpty() || (row.cells.size() == 1 && row.cell(0).startsWith("```"));
        for (Row shown : blank ? List.<Row>of() : shape.apply(row)) {
          if (!visitor.test(shown)) {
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

  /** The first few different values of a column. */
  public Set<String> values(int column, int most) {
    return values(List.of(column), most).get(0);
  }

  /** The first few different values of each of some columns, from one pass. */
  public List<Set<String>> values(List<Integer> columns, int most) {
    List<Set<String>> values =
        columns.stream().<Set<String>>map(any -> new LinkedHashSet<>()).toList();
    visitWhile(
        row -> {
          for (int i = 0; i < columns.size(); i++) {
            if (!row.cell(columns.get(i)).isEmpty() && values.get(i).size() < most) {
              values.get(i).add(row.cell(columns.get(i)));
            }
          }
          return values.stream().anyMatch(own -> own.size() < most);
        });
    return values;
  }
}
