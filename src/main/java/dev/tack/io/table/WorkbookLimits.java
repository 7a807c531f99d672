package dev.tack.io.table;

import static java.util.Objects.requireNonNullElse;

import dev.tack.io.text.UnreadableException;
import dev.tack.mdp.LimitException;
import dev.tack.numeric.Checkup;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ProxyInputStream;

/**
 * Goes through a workbook's XML without keeping it, before a reader that would. It holds the file
 * to Excel's own limits, and counts what reading it will take, as a zip file's own sizes can lie.
 */
final class WorkbookLimits {
  private static final int MOST_COLUMNS = 16_384;
  private static final int LONGEST_CELL = 32_767;
  private static final int DEEPEST = 100;

  /** The most bytes of one tag, comment or piece of text. The parser holds each whole. */
  private static final int LONGEST_TOKEN = 1 << 20;

  /**
   * What the reader may keep for an element outside the cells, such as a style or a shared text.
   */
  private static final int ELEMENT_BYTES = 64;

  private static final Set<String> PASSING = Set.of("row", "c", "v", "is", "t");
  private static final Pattern BEYOND_LAST_COLUMN =
      Pattern.compile("(?is)\\$?([A-Z]{4}|[YZ][A-Z]{2}|X[G-Z][A-Z]|XF[E-Z]).*");

  private final long mostBytes;
  private long unzipped;
  private long tokenBegan;
  private long elements;
  private boolean styled;

  private WorkbookLimits(long mostBytes) {
    this.mostBytes = mostBytes;
  }

  /** Refuses a workbook past a limit. Says whether it has styles, which mark the dates. */
  static boolean check(byte[] bytes, long mostBytes, LongConsumer allocating) throws IOException {
    WorkbookLimits limits = new WorkbookLimits(mostBytes);
    try (ZipFile zip = ZipFile.builder().setByteArray(bytes).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        try (InputStream in = zip.getInputStream(entry)) {
          limits.scan(in);
          limits.count(IOUtils.skip(in, mostBytes - limits.unzipped + 1));
        }
        limits.styled |= entry.getName().endsWith("styles.xml");
      }
    }
    allocating.accept(bytes.length + 2 * limits.unzipped + ELEMENT_BYTES * limits.elements);
    return limits.styled;
  }

  static void requireWithin(long bytes, long mostBytes) {
    if (bytes > mostBytes) {
      throw new LimitException(
          "Once it is unzipped, the workbook has too many bytes", mostBytes, "body");
    }
  }

  private void count(long bytes) {
    unzipped += bytes;
    requireWithin(unzipped, mostBytes);
  }

  private void scan(InputStream part) {
    XMLInputFactory factory = XMLInputFactory.newFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    tokenBegan = unzipped;
    try {
      scan(
          factory.createXMLStreamReader(
              new ProxyInputStream(part) {
                @Override
                protected void afterRead(int bytes) {
                  count(Math.max(0, bytes));
                  require(
                      unzipped - tokenBegan <= LONGEST_TOKEN,
                      "a cell or a tag of more than " + LONGEST_CELL + " characters");
                }

                @Override
                public void close() {}
              }));
    } catch (XMLStreamException noXml) {
      // It is a picture or the like. If it is a damaged sheet, the reader stops at the same place.
    }
  }

  private void scan(XMLStreamReader xml) throws XMLStreamException {
    int depth = 0;
    int cells = 0;
    int rowDepth = 0;
    int cellDepth = 0;
    long characters = 0;
    while (xml.hasNext()) {
      int event = xml.next();
      tokenBegan = unzipped;
      if (event == XMLStreamConstants.START_ELEMENT) {
        String name = xml.getLocalName();
        require(++depth <= DEEPEST, "XML that is nested more than " + DEEPEST + " deep");
        elements += PASSING.contains(name) ? 0 : 1;
        if (name.equals("row") && rowDepth == 0) {
          Checkup.run();
          rowDepth = depth;
          cells = 0;
        }
        if (name.equals("c")) {
          String place = requireNonNullElse(xml.getAttributeValue(null, "r"), "");
          require(
              rowDepth == 0
                  || (++cells <= MOST_COLUMNS && !BEYOND_LAST_COLUMN.matcher(place).matches()),
              "more than " + MOST_COLUMNS + " columns");
        }
        if ((name.equals("c") || name.equals("si")) && cellDepth == 0) {
          cellDepth = depth;
          characters = 0;
        }
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        rowDepth = depth == rowDepth ? 0 : rowDepth;
        cellDepth = depth-- == cellDepth ? 0 : cellDepth;
      } else if (cellDepth > 0 && (xml.isCharacters() || event == XMLStreamConstants.CDATA)) {
        // A cell's formula, and the line breaks of indented XML, come on top of its text.
        characters += xml.getTextLength();
        require(
            characters <= 2 * LONGEST_CELL, "a cell of more than " + LONGEST_CELL + " characters");
      }
    }
  }

  private static void require(boolean sound, String excess) {
    if (!sound) {
      throw new UnreadableException(
          "The workbook has "
              + excess
              + ", which no spreadsheet holds. Save the table as .xlsx again, or as CSV.");
    }
  }
}
