package dev.tack.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;

class WorkbookLimitsTest {
  private static void check(String row) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry("picture.png"));
      zip.write(new byte[] {-119, 'P', 'N', 'G', 0, 0});
      zip.putNextEntry(new ZipEntry("any name"));
      zip.write(
          ("<worksheet><sheetData><row>" + row + "</row></sheetData></worksheet>").getBytes(UTF_8));
    }
    WorkbookLimits.check(bytes.toByteArray(), 1 << 26, any -> {});
  }

  @Test
  void excelsOwnLimitsHold() throws IOException {
    check("<c r='XFD1'><is><t>" + "я".repeat(32_767) + "</t></is></c>");
    check("<c/>".repeat(16_384));
    Map.of(
            "<c r='XFE1'/>",
            "16384 columns",
            "<c r='FXSHRX3'/>",
            "16384 columns",
            "<c/>".repeat(16_385),
            "16384 columns",
            "<c><is><t>" + "x".repeat(70_000) + "</t></is></c>",
            "32767 characters",
            "<c><is>" + "<r><t>xx</t></r>".repeat(40_000) + "</is></c>",
            "32767 characters",
            "<c t='" + "x".repeat(2_000_000) + "'/>",
            "32767 characters",
            "<!--" + "x".repeat(2_000_000) + "-->",
            "32767 characters",
            "<a>".repeat(200),
            "nested")
        .forEach((row, words) -> assertThatThrownBy(() -> check(row)).hasMessageContaining(words));
  }
}
