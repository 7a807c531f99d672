package dev.tack.web;

import dev.tack.format.UnreadableException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** A gzip body, unpacked. Damage is reported as such, and not as a broken connection. */
final class Unzipped extends GZIPInputStream {
  private static final int BUFFER = 1 << 16;

  private Unzipped(InputStream in) throws IOException {
    super(in, BUFFER);
  }

  static InputStream of(InputStream packed) throws IOException {
    try {
      // The JDK looks for a further gzip member only if bytes are said to be available.
      return new Unzipped(
          new BufferedInputStream(packed) {
            @Override
            public synchronized int available() {
              return 1;
            }
          });
    } catch (ZipException | EOFException damaged) {
      throw unreadable();
    }
  }

  @Override
  public int read(byte[] bytes, int from, int length) throws IOException {
    try {
      return super.read(bytes, from, length);
    } catch (ZipException | EOFException damaged) {
      throw unreadable();
    }
  }

  private static UnreadableException unreadable() {
    return new UnreadableException(
        "The body is not valid gzip: it is damaged, cut short or not packed at all. Send it again,"
            + " with --data-binary if by curl.");
  }
}
