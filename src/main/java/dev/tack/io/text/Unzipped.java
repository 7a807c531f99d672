package dev.tack.io.text;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.input.ProxyInputStream;

/**
 * A gzip stream, unpacked. Damage is reported as such, and not as a broken connection. The JDK's
 * own stream would end in silence at a later member whose header is damaged.
 */
public final class Unzipped extends ProxyInputStream {
  private Unzipped(InputStream in) {
    super(in);
  }

  public static InputStream of(InputStream packed) {
    try {
      return new Unzipped(
          GzipCompressorInputStream.builder()
              .setInputStream(new BufferedInputStream(packed, 1 << 16))
              .setDecompressConcatenated(true)
              .get());
    } catch (IOException damaged) {
      throw unreadable();
    }
  }

  @Override
  protected void handleIOException(IOException damaged) {
    throw unreadable();
  }

  private static UnreadableException unreadable() {
    return new UnreadableException(
        "The body is not valid gzip: it is damaged, cut short or not packed at all. Send it again,"
            + " with --data-binary if by curl.");
  }
}
