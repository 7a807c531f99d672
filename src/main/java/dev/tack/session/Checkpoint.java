package dev.tack.session;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.zip.CRC32C;

/**
 * A run's state before one event of its log.
 *
 * <p>Format 1, big-endian: "TACK", the version, the part, the number of arrays; for each array its
 * length and its doubles, or −1 − i if it equals array i; then the CRC-32C of all that. The bytes
 * are cut into pieces, so that a large state never needs one large block of the heap.
 */
record Checkpoint(int part, double[][] state) {
  private static final int MAGIC = 0x5441434b;
  private static final int VERSION = 1;
  private static final int PIECE_BYTES = 250 << 10;

  /** Hands out the pieces one by one. No number is split between two. */
  void write(Consumer<byte[]> sink) {
    CRC32C crc = new CRC32C();
    ByteBuffer buffer = ByteBuffer.allocate(PIECE_BYTES);
    Supplier<ByteBuffer> room =
        () -> {
          if (buffer.remaining() < Double.BYTES) {
            crc.update(buffer.array(), 0, buffer.position());
            sink.accept(Arrays.copyOf(buffer.array(), buffer.position()));
            buffer.clear();
          }
          return buffer;
        };
    buffer.putInt(MAGIC).putInt(VERSION).putInt(part).putInt(state.length);
    for (int i = 0; i < state.length; i++) {
      int twin = state[i].length == 0 ? i : 0;
      while (!Arrays.equals(state[twin], state[i])) {
        twin++;
      }
      room.get().putInt(twin == i ? state[i].length : -1 - twin);
      for (int j = 0; twin == i && j < state[i].length; j++) {
        room.get().putDouble(state[i][j]);
      }
    }
    crc.update(room.get().array(), 0, buffer.position());
    sink.accept(Arrays.copyOf(buffer.putInt((int) crc.getValue()).array(), buffer.position()));
  }

  List<byte[]> toPieces() {
    List<byte[]> pieces = new ArrayList<>();
    write(pieces::add);
    return pieces;
  }

  /** Empty if the pieces are damaged, or of a version that this release does not know. */
  static Optional<Checkpoint> fromPieces(List<byte[]> pieces) {
    try {
      return isIntact(pieces) ? read(pieces) : Optional.empty();
    } catch (BufferUnderflowException | IndexOutOfBoundsException damaged) {
      return Optional.empty();
    }
  }

  private static boolean isIntact(List<byte[]> pieces) {
    byte[] last = pieces.get(pieces.size() - 1);
    CRC32C crc = new CRC32C();
    pieces.subList(0, pieces.size() - 1).forEach(crc::update);
    crc.update(last, 0, last.length - Integer.BYTES);
    return ByteBuffer.wrap(last).getInt(last.length - Integer.BYTES) == (int) crc.getValue();
  }

  private static Optional<Checkpoint> read(List<byte[]> pieces) {
    Deque<ByteBuffer> buffers =
        pieces.stream().map(ByteBuffer::wrap).collect(Collectors.toCollection(ArrayDeque::new));
    Supplier<ByteBuffer> in =
        () -> {
          if (buffers.size() > 1 && !buffers.getFirst().hasRemaining()) {
            buffers.removeFirst();
          }
          return buffers.getFirst();
        };
    if (in.get().getInt() != MAGIC || in.get().getInt() != VERSION) {
      return Optional.empty();
    }
    long most = pieces.stream().mapToLong(piece -> piece.length).sum() / Double.BYTES;
    int part = in.get().getInt();
    List<double[]> state = new ArrayList<>();
    for (int arrays = in.get().getInt(); state.size() < arrays; ) {
      int length = in.get().getInt();
      if (length > most) {
        return Optional.empty();
      }
      double[] array = length < 0 ? state.get(-1 - length) : new double[length];
      for (int j = 0; j < length; j++) {
        array[j] = in.get().getDouble();
      }
      state.add(array);
    }
    return Optional.of(new Checkpoint(part, state.toArray(double[][]::new)));
  }
}
