package dev.tack.io.table;

import dev.tack.io.text.InfinitySpelling;
import dev.tack.mdp.Words;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads one file's numbers, with decimal points or decimal commas and with grouped digits. A mark
 * that could be either is settled by the file's other numbers, or refused.
 */
public final class CsvNumbers {
  private static final Pattern NUMBER =
      Pattern.compile("[-+−]?(\\d++[.,]?+\\d*+|[.,]\\d++)([eE][-+]?\\d++)?");
  private static final Pattern DOUBTFUL = Pattern.compile("[-+−]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile("[-+−]?[1-9]\\d{0,2}([.,'’\\h])\\d{3}(\\1\\d{3})*+(?:(?!\\1)([.,])\\d*+)?");
  private static final Pattern GAP =
      Pattern.compile(
          "(?i)|#?n/?a|<na>|n/e|nan|null|none|nat|missing|unavailable|unknown|[-–—?]+|\\.");
  private static final int LONGEST = 400;
  private static final char UNKNOWN = 0;

  /**
   * How far ahead a decimal mark is looked for. A later number that contradicts the choice is
   * refused.
   */
  private static final int LINES_SEARCHED = 100_000;

  private final CsvTable table;
  private final int[] columns;
  private char decimal = UNKNOWN;
  private String witness = "";
  private boolean scanned;
  private @Nullable String regrouped;

  /** The columns are those that hold numbers. */
  public CsvNumbers(CsvTable table, int... columns) {
    this.table = table;
    this.columns = columns;
  }

  public static boolean isNumber(String cell) {
    return cell.length() <= LONGEST
        && (NUMBER.matcher(cell).matches() || GROUPED.matcher(cell).matches());
  }

  /** Whether a cell says that its value is missing. */
  public static boolean isGap(String cell) {
    return (cell.isEmpty() || !Character.isDigit(cell.charAt(cell.length() - 1)))
        && GAP.matcher(cell).matches();
  }

  /** A loss or a reward of an MDP, which may be infinite. */
  double readUnbounded(CsvTable.Row row, int column, String name) {
    double infinity = InfinitySpelling.spelt(row.cell(column));
    return infinity != 0 ? infinity : read(row, column, name);
  }

  /** NaN for a value that is missing. */
  public double readOrGap(CsvTable.Row row, int column, String name) {
    return isGap(row.cell(column)) ? Double.NaN : read(row, column, name);
  }

  public double read(CsvTable.Row row, int column, String name) {
    String cell = row.cell(column);
    double value = isNumber(cell) ? parse(row, cell) : Double.NaN;
    if (!Double.isFinite(value)) {
      throw row.fault(
          String.format(
              "column %s is %s. It must be a finite number, without a unit.",
              Words.quote(name), cell.isEmpty() ? "empty" : Words.quote(cell)));
    }
    return value + 0.0;
  }

  private double parse(CsvTable.Row row, String cell) {
    if (DOUBTFUL.matcher(cell).matches()) {
      settle(row, cell);
    } else {
      learn(row, cell);
    }
    StringBuilder plain = new StringBuilder(cell.length());
    for (int i = 0; i < cell.length(); i++) {
      char next = cell.charAt(i);
      if (next == decimal) {
        plain.append('.');
      } else if (next == '−') {
        plain.append('-');
      } else if (Character.isLetterOrDigit(next) || next == '-' || next == '+') {
        plain.append(next);
      }
    }
    return Double.parseDouble(plain.toString());
  }

  /** Takes the decimal mark that a number shows beyond doubt. */
  private void learn(CsvTable.Row row, String cell) {
    char shown = cell.indexOf('.') >= 0 ? '.' : cell.indexOf(',') >= 0 ? ',' : UNKNOWN;
    if (shown != UNKNOWN && !NUMBER.matcher(cell).matches()) {
      Matcher grouped = GROUPED.matcher(cell);
      shown =
          grouped.matches() && grouped.group(3) != null
              ? grouped.group(3).charAt(0)
              : shown == '.' ? ',' : '.';
    }
    if (shown != UNKNOWN && decimal != UNKNOWN && shown != decimal) {
      throw row.fault(
          String.format(
              "the file has both %s and %s, so one mark may be a thousands separator. Use one"
                  + " decimal mark throughout.",
              Words.quote(witness), Words.quote(cell)));
    }
    if (shown != UNKNOWN) {
      decimal = shown;
      witness = cell;
    }
  }

  /** For a number such as 1.500. */
  private void settle(CsvTable.Row row, String cell) {
    if (decimal == UNKNOWN && !scanned) {
      scanned = true;
      table.visitWhile(
          other -> {
            Arrays.stream(columns)
                .mapToObj(other::cell)
                .filter(one -> isNumber(one) && !DOUBTFUL.matcher(one).matches())
                .forEach(one -> learn(other, one));
            return decimal == UNKNOWN && other.line() < LINES_SEARCHED;
          });
    }
    char mark = cell.charAt(cell.length() - 4);
    // A semicolon goes with decimal commas, and other delimiters go with decimal points.
    if (decimal == UNKNOWN && (mark == ',') == (table.delimiter() == ';')) {
      decimal = mark;
      witness = cell;
    }
    if (decimal == UNKNOWN || (mark != decimal && DOUBTFUL.matcher(witness).matches())) {
      throw row.fault(
          "the mark in "
              + Words.quote(cell)
              + " may be a decimal mark or a thousands separator. Write it without separators, or"
              + " with a fourth decimal.");
    }
    if (mark != decimal && regrouped == null) {
      regrouped =
          String.format(
              "The mark in %s, on line %s, was read as a thousands separator, as the file also has"
                  + " %s.",
              Words.quote(cell), row.line(), Words.quote(witness));
    }
  }

  public List<String> warnings() {
    return Stream.ofNullable(regrouped).toList();
  }
}
