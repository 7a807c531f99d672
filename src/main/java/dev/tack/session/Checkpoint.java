package dev.tack.session;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;

/**
 * A run's state before one event of its log.
 *
 * <p>Format 1, big-endian: "TACK", the version, the part, the number of arrays; for each array its
 * length and its doubles, or −1 − i if it equals array i; then the CRC-32C of all that.
 */
record Checkpoint(int part, double[][] state) {
  private static final int MAGIC = 0x5441434b;
  private static final int VERSION = 1;
  private static final int HEADER = 16;

  byte[] toBytes() {
    int[] twin = new int[state.length];
    int size = HEADER + Integer.BYTES;
    for (int i = 0; i < state.length; i++) {
      twin[i] = state[i].length == 0 ? i : 0;
      while (!Arrays.equals(state[twin[i]], state[i])) {
        twin[i]++;
      }
      size =
          Math.addExact(size, Integer.BYTES + (twin[i] == i ? Double.BYTES * state[i].length : 0));
    }
    ByteBuffer buffer =
        ByteBuffer.allocate(size).putInt(MAGIC).putInt(VERSION).putInt(part).putInt(state.length);
    for (int i = 0; i < state.length; i++) {
      buffer.putInt(twin[i] == i ? state[i].length : -1 - twin[i]);
      if (twin[i] == i) {
        buffer.asDoubleBuffer().put(state[i]);
        buffer.position(buffer.position() + Double.BYTES * state[i].length);
      }
    }
    return buffer.putInt(checksum(buffer.array())).array();
  }

  /** Empty if the bytes are damaged, or of a version that this release does not know. */
  static Optional<Checkpoint> fromBytes(byte[] bytes) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    if (bytes.length < HEADER + Integer.BYTES
        || buffer.getInt(bytes.length - Integer.BYTES) != checksum(bytes)
        || buffer.getInt() != MAGIC
        || buffer.getInt() != VERSION) {
      return Optional.empty();
    }
    int part = buffer.getInt();
    int arrays = buffer.getInt();
    List<double[]> state = new ArrayList<>();
    while (state.size() < arrays && buffer.remaining() >= 2 * Integer.BYTES) {
      int length = buffer.getInt();
      if (length < -state.size() || length > (buffer.remaining() - Integer.BYTES) / Double.BYTES) {
        return Optional.empty();
      }
      double[] array = length < 0 ? state.get(-1 - length) : new double[length];
      if (length > 0) {
        buffer.asDoubleBuffer().get(array);
        buffer.position(buffer.position() + Double.BYTES * length);
      }
      state.add(array);
    }
    return state.size() == arrays
        ? Optional.of(new Checkpoint(part, state.toArray(double[][]::new)))
        : Optional.empty();
  }

  private static int checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, bytes.length - Integer.BYTES);
    return (int) crc.getValue();
  }
}
