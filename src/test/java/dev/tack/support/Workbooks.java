package dev.tack.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.io.table.Workbook;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes the smallest workbooks. */
public final class Workbooks {
  private Workbooks() {}

  /** Takes the XML of the rows of its one sheet. */
  public static byte[] of(String rows) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    String main = " xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part :
          Map.of(
                  "[Content_Types].xml",
                  "<Types><Override PartName='/xl/workbook.xml' ContentType='"
                      + Workbook.MEDIA_TYPE
                      + ".main+xml'/><Override PartName='/xl/styles.xml'"
                      + " ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml'/></Types>",
                  "xl/_rels/workbook.xml.rels",
                  "<Relationships><Relationship Id='r1'"
                      + " Target='worksheets/sheet1.xml'/></Relationships>",
                  "xl/workbook.xml",
                  "<workbook"
                      + main
                      + " xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets><sheet"
                      + " name='A' sheetId='1' r:id='r1'/></sheets></workbook>",
                  "xl/styles.xml",
                  "<styleSheet"
                      + main
                      + "><numFmts><numFmt numFmtId='164' formatCode='0.00"
                      + " \"days\"'/></numFmts><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf"
                      + " numFmtId='20'/><xf numFmtId='164'/></cellXfs></styleSheet>",
                  "xl/worksheets/sheet1.xml",
                  "<worksheet" + main + "><sheetData>" + rows + "</sheetData></worksheet>")
              .entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }
}
