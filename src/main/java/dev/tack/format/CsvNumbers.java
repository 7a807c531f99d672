package dev.tack.format;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads one file's numbers, with decimal points or decimal commas, and refuses what could be
 * either.
 */
final class CsvNumbers {
  private static final Pattern NUMBER =
      Pattern.compile("[-+−]?(\\d++[.,]?+\\d*+|[.,]\\d++)([eE][-+]?\\d++)?");
  private static final Pattern GROUPED = Pattern.compile("[-+−]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern INFINITY = Pattern.compile("(?i)[-+−]?(inf|infinity|∞)");
  private static final int LONGEST = 400;

  private final char delimiter;
  private @Nullable String point;
  private @Nullable String comma;
  private @Nullable InvalidInputException doubt;
  private boolean markIsDecimal;

  CsvNumbers(char delimiter) {
    this.delimiter = delimiter;
  }

  static boolean isNumber(String cell) {
    return cell.length() <= LONGEST && NUMBER.matcher(cell).matches();
  }

  /** The infinity that a text spells, or else 0. */
  static double infinity(String text) {
    if (!INFINITY.matcher(text).matches()) {
      return 0;
    }
    return "-−".indexOf(text.charAt(0)) >= 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
  }

  /** A loss or a reward of an MDP, which may be infinite. */
  double readUnbounded(CsvTable.Row row, int column, String name) {
    double infinity = infinity(row.cell(column));
    return infinity != 0 ? infinity : read(row, column, name);
  }

  double read(CsvTable.Row row, int column, String name) {
    String cell = row.cell(column);
    double value =
        isNumber(cell) ? Double.parseDouble(cell.replace(',', '.').replace('−', '-')) : Double.NaN;
    if (!Double.isFinite(value)) {
      throw row.fault(
          "column "
              + Words.quote(name)
              + " is "
              + (cell.isEmpty() ? "empty" : Words.quote(cell))
              + ". It must be a finite number, without a unit or a thousands separator.");
    }
    boolean hasComma = cell.indexOf(',') >= 0;
    if (hasComma || cell.indexOf('.') >= 0) {
      comma = hasComma ? cell : comma;
      point = hasComma ? point : cell;
      if (comma != null && point != null) {
        throw row.fault(
            "the file has both "
                + Words.quote(comma)
                + " and "
                + Words.quote(point)
                + ", so one mark may be a thousands separator. Use one decimal mark, and no"
                + " separators.");
      }
      // A semicolon goes with decimal commas, and other delimiters go with decimal points.
      if (hasComma == (delimiter == ';') || !GROUPED.matcher(cell).matches()) {
        markIsDecimal = true;
      } else if (doubt == null) {
        doubt =
            row.fault(
                "the mark in "
                    + Words.quote(cell)
                    + " may be a decimal mark or a thousands separator. Write it without"
                    + " separators, or with a fourth decimal.");
      }
    }
    return value + 0.0;
  }

  /** Call after the last number. */
  void finish() {
    if (doubt != null && !markIsDecimal) {
      throw doubt;
    }
  }
}
