package dev.tack.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tack.io.text.Stamp;
import dev.tack.io.text.Text;
import dev.tack.io.text.UnreadableException;
import dev.tack.mdp.LimitException;
import dev.tack.mdp.Words;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.NoSuchElementException;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/**
 * Reads the first visible sheet of an {@code .xlsx} workbook as CSV, with each row on the line of
 * its number.
 */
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

  private final StringBuilder csv = new StringBuilder();
  private final long mostBytes;
  private final LongConsumer allocating;
  private int line = 1;

  private Workbook(long mostBytes, LongConsumer allocating) {
    this.mostBytes = mostBytes;
    this.allocating = allocating;
  }

  /**
   * A file's text, which for a workbook is its table. Neither that nor the unzipped workbook may
   * have more than so many bytes.
   */
  public static Text orText(
      byte[] bytes, @Nullable Charset declared, long mostBytes, LongConsumer allocating) {
    if (bytes.length < 8 || !ReadableWorkbook.isOOXMLZipHeader(bytes)) {
      return Text.of(bytes, declared);
    }
    try {
      return new Workbook(mostBytes, allocating).read(bytes);
    } catch (LimitException | UnreadableException own) {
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

  private Text read(byte[] bytes) throws IOException {
    boolean styled = requireSmall(bytes);
    try (ReadableWorkbook book =
        new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(styled, false))) {
      List<Sheet> sheets =
          book.getSheets()
              .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
              .toList();
      try (Stream<Row> rows = sheets.get(0).openStream()) {
        rows.forEachOrdered(this::add);
      }
      return new Text(
          csv.toString().getBytes(UTF_8),
          0,
          UTF_8,
          sheets.size() == 1
              ? List.of()
              : List.of(
                  String.format(
                      "Only the first sheet, %s, of %s was read.",
                      Words.quote(sheets.get(0).getName()), sheets.size())));
    }
  }

  /**
   * Unzips it without keeping it, as a zip file's own sizes can lie. Says whether it has styles,
   * which mark the dates.
   */
  private boolean requireSmall(byte[] bytes) throws IOException {
    long unzipped = 0;
    boolean styled = false;
    try (ZipFile zip = ZipFile.builder().setByteArray(bytes).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        try (InputStream in = zip.getInputStream(entry)) {
          unzipped += IOUtils.skip(in, mostBytes - unzipped + 1);
        }
        requireWithin(unzipped);
        styled |= entry.getName().endsWith("styles.xml");
      }
    }
    allocating.accept(bytes.length + 2 * unzipped);
    return styled;
  }

  private void requireWithin(long bytes) {
    if (bytes > mostBytes) {
      throw new LimitException(
          "Once it is unzipped, the workbook has too many bytes", mostBytes, "body");
    }
  }

  private void add(Row row) {
    for (; line < Math.min(MOST_ROWS, row.getRowNum()); line++) {
      csv.append('\n');
    }
    int capacity = csv.capacity();
    for (Cell cell : row) {
      String text = cell == null ? "" : text(cell);
      csv.append(
              text.isEmpty() ? "" : '"' + text.replace("\"", "\"\"").replaceAll("\\R", " ") + '"')
          .append(',');
      requireWithin(csv.length());
    }
    allocating.accept(2L * (csv.capacity() - capacity));
    csv.append('\n');
    line++;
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
