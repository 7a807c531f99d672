package dev.tack.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.io.text.Text;
import dev.tack.mdp.InvalidInputException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Finds the table that is wanted in a file that has several below each other, or many lines of
 * notes first.
 *
 * @param text the file, up to the table's end
 * @param above how many lines to skip before looking for the header
 */
record Sections(Text text, int above) {
  /** A header with at least this score names a column that is wanted. */
  private static final int NAMED = 1000;

  private static final Pattern BLANK = Pattern.compile("[\\s,;|\"]*");

  /** A header, and the lines of data below it. */
  private static final class Section {
    final int line;
    final String header;
    final int score;

    /** The first line after the data before it. */
    final int begins;

    int rows;

    Section(int line, String header, int score, int begins) {
      this.line = line;
      this.header = header;
      this.score = score;
      this.begins = begins;
    }
  }

  /** Takes the score of a line as a header, and how many lines the search for a header looks at. */
  static Sections of(Text text, ToIntFunction<String> score, int within) {
    List<Section> all = find(text, score);
    int best = all.stream().mapToInt(one -> one.score).max().orElse(0);
    int rows = all.stream().mapToInt(one -> one.rows).sum();
    List<Section> fitting =
        all.stream()
            .filter(
                one ->
                    best >= NAMED ? one.score == best : one.line >= within && one.rows > 0.8 * rows)
            .toList();
    // A few lines of settings may name a signal too.
    List<Section> wanted =
        fitting.stream().filter(one -> one.rows > 1 || fitting.size() == 1).toList();
    if (wanted.size() > 1) {
      throw new InvalidInputException(
          String.format(
              "The file has several tables below each other, and those on lines %s and %s both have"
                  + " the columns that are needed. Keep one.",
              wanted.get(0).line + 1, wanted.get(1).line + 1));
    }
    if (wanted.isEmpty()) {
      List<Section> tables =
          all.stream().filter(one -> one.rows > 0.2 * rows && one.rows > 2).toList();
      if (tables.size() > 1 && tables.get(0).header.split("[,;\t|]", -1).length > 1) {
        throw new InvalidInputException(
            String.format(
                "The file has several tables below each other, on lines %s and %s, and none has a"
                    + " column that is needed. Map one with column=NAME=HEADER.",
                tables.get(0).line + 1, tables.get(1).line + 1));
      }
      return new Sections(text, 0);
    }
    Section table = wanted.get(0);
    int next = all.indexOf(table) + 1;
    return new Sections(
        next == all.size() ? text : cut(text, all.get(next).begins),
        table.line < within && next == 1 ? 0 : table.line);
  }

  private static Text cut(Text text, int lines) {
    return new Text(
        text.reader().lines().limit(lines).collect(Collectors.joining("\n")).getBytes(UTF_8),
        0,
        UTF_8,
        List.of(
            "The file has several tables below each other. Those from line "
                + (lines + 1)
                + " on were left out."));
  }

  private static List<Section> find(Text text, ToIntFunction<String> score) {
    List<Section> all = new ArrayList<>();
    Section candidate = null;
    boolean parted = true;
    boolean quoted = false;
    int begins = 0;
    int number = 0;
    for (Iterator<String> lines = text.reader().lines().iterator();
        lines.hasNext() && all.size() < 100;
        number++) {
      String line = lines.next();
      boolean goesOn = quoted;
      quoted = endsInQuotes(line, quoted);
      if (goesOn) {
        continue;
      }
      if (isData(line)) {
        if (candidate != null
            && (all.isEmpty() || !candidate.header.equals(all.get(all.size() - 1).header))) {
          all.add(candidate);
        }
        if (!all.isEmpty()) {
          all.get(all.size() - 1).rows++;
        }
        candidate = null;
        parted = false;
        begins = number + 1;
      } else if (BLANK.matcher(line).matches()) {
        parted = true;
      } else if (number - begins < 1000 && line.length() < 100_000 && (parted || number < 1000)) {
        int points = score.applyAsInt(line);
        if ((points >= NAMED || (parted && points > 1))
            && (candidate == null || points >= candidate.score)) {
          candidate = new Section(number, line.strip(), points, begins);
        }
      }
    }
    return all;
  }

  /**
   * Takes whether the line begins within a quoted cell. A quote opens one only at a cell's start.
   */
  private static boolean endsInQuotes(String line, boolean within) {
    boolean quoted = within;
    int closed = -2;
    for (int at = line.indexOf('"'); at >= 0; at = line.indexOf('"', at + 1)) {
      if (quoted) {
        closed = at;
        quoted = false;
      } else {
        quoted = at == 0 || at == closed + 1 || ",;\t|".indexOf(line.charAt(at - 1)) >= 0;
      }
    }
    return quoted;
  }

  /** Whether a cell of a line begins with a number. */
  private static boolean isData(String line) {
    boolean begins = true;
    for (int i = 0; i < line.length(); i++) {
      char next = line.charAt(i);
      if (begins && next >= '0' && next <= '9') {
        return true;
      }
      begins = ",;\t|".indexOf(next) >= 0 || (begins && "\" -+".indexOf(next) >= 0);
    }
    return false;
  }
}
