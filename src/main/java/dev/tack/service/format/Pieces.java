package dev.tack.service.format;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Streams over byte arrays that are handed on, or fetched, one at a time. */
final class Pieces {
  private Pieces() {}

  /** Closing it hands on the last piece. */
  static OutputStream writer(int size, Consumer<byte[]> sink) {
    return new ByteArrayOutputStream() {
      @Override
      public synchronized void write(byte[] bytes, int from, int length) {
        if (count + length > size) {
          close();
        }
        super.write(bytes, from, length);
      }

      @Override
      public void close() {
        byte[] piece = toByteArray();
        reset();
        if (piece.length > 0) {
          sink.accept(piece);
        }
      }
    };
  }

  /** It ends when the source gives null. */
  static InputStream reader(Supplier<byte @Nullable []> source) {
    return new InputStream() {
      private @Nullable ByteBuffer piece = ByteBuffer.allocate(0);

      private @Nullable ByteBuffer filled() {
        while (piece != null && !piece.hasRemaining()) {
          byte[] next = source.get();
          piece = next == null ? null : ByteBuffer.wrap(next);
        }
        return piece;
      }

      @Override
      public int read() {
        ByteBuffer buffer = filled();
        return buffer == null ? -1 : buffer.get() & 0xff;
      }

      @Override
      public int read(byte[] bytes, int from, int length) {
        ByteBuffer buffer = filled();
        if (buffer == null) {
          return -1;
        }
        int count = Math.min(length, buffer.remaining());
        buffer.get(bytes, from, count);
        return count;
      }
    };
  }
}
