package dev.tack.service.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.io.text.Records;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * A CRC-32C of records by value, with the name of each field that is set. So a field that a later
 * release adds is covered at once, and leaves the checksums of earlier files as they are.
 */
public final class ValueChecksum {

  private final CRC32C crc = new CRC32C();
  private final ByteBuffer word = ByteBuffer.allocate(Long.BYTES);

  /** Counts a value in, and returns it. */
  public <T> T add(T value) {
    if (value instanceof Record fields) {
      Records.given(fields)
          .forEach(
              (name, field) -> {
                add(name);
                add(field);
              });
    } else if (value instanceof List<?> list) {
      addBits(list.size());
      list.forEach(this::add);
    } else if (value instanceof double[] numbers) {
      addBits(numbers.length);
      Arrays.stream(numbers).forEach(this::addNumber);
    } else if (value instanceof int[] numbers) {
      addBits(numbers.length);
      Arrays.stream(numbers).forEach(this::addBits);
    } else if (value instanceof byte[] bytes) {
      addBits(bytes.length);
      crc.update(bytes);
    } else if (value instanceof Double number) {
      addNumber(number);
    } else {
      add(String.valueOf(value).getBytes(UTF_8));
    }
    return value;
  }

  private void addNumber(double number) {
    addBits(Double.doubleToLongBits(number + 0.0));
  }

  private void addBits(long bits) {
    crc.update(word.putLong(0, bits).array());
  }

  public String text() {
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }
}
