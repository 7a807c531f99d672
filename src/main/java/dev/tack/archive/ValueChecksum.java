package dev.tack.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.reflect.RecordComponent;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * A CRC-32C of records by value, with the name of each field that is set. So a field that a later
 * release adds is covered at once, and leaves the checksums of earlier files as they are.
 */
final class ValueChecksum {
  private static final ClassValue<List<RecordComponent>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<RecordComponent> computeValue(Class<?> type) {
          List<RecordComponent> fields = List.of(type.getRecordComponents());
          fields.forEach(field -> field.getAccessor().setAccessible(true));
          return fields;
        }
      };

  private final CRC32C crc = new CRC32C();
  private final ByteBuffer word = ByteBuffer.allocate(Long.BYTES);

  /** Counts a value in, and returns it. */
  <T> T add(T value) {
    if (value instanceof Record fields) {
      FIELDS.get(fields.getClass()).forEach(field -> addField(field, fields));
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

  private void addField(RecordComponent field, Record of) {
    try {
      Object value = field.getAccessor().invoke(of);
      if (value != null) {
        add(field.getName());
        add(value);
      }
    } catch (ReflectiveOperationException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  private void addNumber(double number) {
    addBits(Double.doubleToLongBits(number + 0.0));
  }

  private void addBits(long bits) {
    crc.update(word.putLong(0, bits).array());
  }

  String text() {
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }
}
