package dev.tack.service.format;

import java.nio.ByteBuffer;

/** The vectors in a stored event. A gap is NaN, and stays one. */
public final class PackedNumbers {

  private PackedNumbers() {}

  /**
   * One byte for the width, then each number in the narrowest of 1, 4 and 8 bytes that keeps all
   * exact.
   */
  static byte[] packVector(double[] values) {
    int width = Byte.BYTES;
    for (int j = 0; j < values.length && width < Double.BYTES; j++) {
      width =
          Math.max(
              width,
              (byte) values[j] == values[j]
                  ? Byte.BYTES
                  : (float) values[j] == values[j] || Double.isNaN(values[j])
                      ? Float.BYTES
                      : Double.BYTES);
    }
    ByteBuffer buffer = ByteBuffer.allocate(1 + width * values.length).put((byte) width);
    for (double value : values) {
      switch (width) {
        case Byte.BYTES -> buffer.put((byte) value);
        case Float.BYTES -> buffer.putFloat((float) value);
        default -> buffer.putDouble(value);
      }
    }
    return buffer.array();
  }

  public static double[] unpackVector(byte[] bytes) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    int width = buffer.get();
    double[] values = new double[buffer.remaining() / width];
    for (int j = 0; j < values.length; j++) {
      values[j] =
          width == Byte.BYTES
              ? buffer.get()
              : width == Float.BYTES ? buffer.getFloat() : buffer.getDouble();
    }
    return values;
  }
}
