package dev.tack.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tack.io.text.Stamp;
import dev.tack.io.text.Text;
import dev.tack.io.text.UnreadableException;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.LimitException;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;
import java.util.NoSuchElementException;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Reads one sheet of an {@code .xlsx} workbook as CSV, with each row on the line of its number. */
public final class Workbook {
  public static final String MEDIA_TYPE =
      "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

  /**
   * What a number format has that is no part of a date: quoted text, colours and escaped letters.
   */
  private static final Pattern DECORATION =
      Pattern.compile("\"[^\"]*\"|\\[(?![hH]+])[^]]*]|[\\\\_*].|(?i:general)");

  /** The rows that a sheet can have. */
  private static final int MOST_ROWS = 1 << 20;

  /** Memory is asked for in pieces of this many bytes. */
  private static final int PIECE = 1 << 16;

  private final ByteArrayOutputStream csv = new ByteArrayOutputStream();
  private final long mostBytes;
  private final LongConsumer allocating;
  private int line = 1;
  private long announced;

  private Workbook(long mostBytes, LongConsumer allocating) {
    this.mostBytes = mostBytes;
    this.allocating = allocating;
  }

  /** A file's text, which for a workbook is its first sheet. */
  public static Text orText(
      byte[] bytes, @Nullable Charset declared, long mostBytes, LongConsumer allocating) {
    return orText(bytes, declared, null, mostBytes, allocating);
  }

  /**
   * A file's text, which for a workbook or a meter's or a weather file is its table. Neither that
   * nor the unzipped workbook may have more than so many bytes.
   */
  public static Text orText(
      byte[] bytes,
      @Nullable Charset declared,
      @Nullable String sheet,
      long mostBytes,
      LongConsumer allocating) {
    if (bytes.length < 8 || !ReadableWorkbook.isOOXMLZipHeader(bytes)) {
      if (sheet != null) {
        throw new InvalidInputException(
            "sheet is for an .xlsx workbook, and this file is none. Leave it out.");
      }
      return WeatherFile.orText(Nem12.orText(Text.of(bytes, declared), allocating), allocating);
    }
    try {
      return new Workbook(mostBytes, allocating).read(bytes, sheet);
    } catch (LimitException | UnreadableException | InvalidInputException own) {
      throw own;
    } catch (IOException
        | ExcelReaderException
        | IllegalArgumentException
        | IllegalStateException
        | IndexOutOfBoundsException
        | NoSuchElementException
        | DateTimeException
        | ArithmeticException
        | NullPointerException damaged) {
      throw new UnreadableException(
          "The body is a zip file, and no readable .xlsx workbook. Save the table as .xlsx again,"
              + " or as CSV.");
    }
  }

  private Text read(byte[] bytes, @Nullable String wanted) throws IOException {
    boolean styled = WorkbookLimits.check(bytes, mostBytes, allocating);
    try (ReadableWorkbook book =
        new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(styled, false))) {
      List<Sheet> sheets =
          book.getSheets()
              .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
              .toList();
      List<String> names = sheets.stream().map(Sheet::getName).toList();
      int chosen =
          wanted == null
              ? 0
              : names.contains(wanted)
                  ? names.indexOf(wanted)
                  : names.stream().map(CsvTable::plain).toList().indexOf(CsvTable.plain(wanted));
      if (wanted != null && chosen < 0) {
        throw new InvalidInputException(
            "The workbook has no sheet "
                + Words.quote(wanted)
                + ". "
                + Suggestions.advice(wanted, names));
      }
      try (Stream<Row> rows = sheets.get(chosen).openStream()) {
        rows.forEachOrdered(this::add);
      }
      return new Text(
          csv.toByteArray(),
          0,
          UTF_8,
          sheets.size() == 1 || wanted != null
              ? List.of()
              : List.of(
                  String.format(
                      "Only the first sheet, %s, of %s was read. Choose another with sheet=NAME:"
                          + " %s.",
                      Words.quote(names.get(0)),
                      sheets.size(),
                      Words.quote(names.subList(1, names.size())))),
          true);
    }
  }

  private void add(Row row) {
    for (; line < Math.min(MOST_ROWS, row.getRowNum()); line++) {
      write("\n");
    }
    for (Cell cell : row) {
      String text = cell == null ? "" : text(cell);
      write(text.isEmpty() ? "," : '"' + text.replace("\"", "\"\"").replaceAll("\\R", " ") + "\",");
    }
    write("\n");
    line++;
  }

  /** The buffer doubles as it grows, and is copied at the end, so a byte takes up to three. */
  private void write(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    long size = (long) csv.size() + bytes.length;
    WorkbookLimits.requireWithin(size, mostBytes);
    if (size > announced) {
      allocating.accept(3 * (size + PIECE - announced));
      announced = size + PIECE;
    }
    csv.writeBytes(bytes);
  }

  private static String text(Cell cell) {
    if (!(cell.getValue() instanceof BigDecimal number)) {
      return cell.getValue() == null
          ? requireNonNullElse(cell.getRawValue(), "")
          : cell.getValue().toString();
    }
    int id = requireNonNullElse(cell.getDataFormatId(), 0);
    String format =
        DECORATION
            .matcher(requireNonNullElse(cell.getDataFormatString(), ""))
            .replaceAll("")
            .toLowerCase(Locale.ROOT);
    // 14 to 22 and 45 to 47 are the built-in formats of dates and times.
    boolean clock = (id >= 18 && id <= 22) || (id >= 45 && id <= 47) || format.matches(".*[hs].*");
    boolean date = (id >= 14 && id <= 17) || id == 22 || format.matches(".*[dy].*");
    if (!clock && !date) {
      return cell.getRawValue();
    }
    long seconds = Math.round(number.doubleValue() * 86_400);
    if (!date && seconds <= 86_400) {
      return String.format(
          Locale.ROOT, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    LocalDateTime moment = cell.asDate().plusNanos(500_000_000).withNano(0);
    return Stamp.iso(moment, clock || seconds % 86_400 != 0, null);
  }
}
