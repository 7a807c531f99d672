package dev.tack.session;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Format 1 of the vectors in a stored round. */
final class Packing {
  private static final int WEIGHT_STEPS = 0xffff;

  private Packing() {}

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
                  : (float) values[j] == values[j] ? Float.BYTES : Double.BYTES);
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

  static double[] unpackVector(byte[] bytes) {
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

  /** Each weight that shows at 16 bits, after its 16-bit index. */
  static byte[] packWeights(double[] weights) {
    ByteBuffer buffer = ByteBuffer.allocate(4 * weights.length);
    for (int i = 0; i < weights.length; i++) {
      long steps = Math.round(weights[i] * WEIGHT_STEPS);
      if (steps > 0) {
        buffer.putChar((char) i).putChar((char) steps);
      }
    }
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  static double[] unpackWeights(byte[] bytes, int experts) {
    double[] weights = new double[experts];
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    while (buffer.remaining() >= 4) {
      int expert = buffer.getChar();
      double weight = (double) buffer.getChar() / WEIGHT_STEPS;
      if (expert < experts) {
        weights[expert] = weight;
      }
    }
    return weights;
  }
}
