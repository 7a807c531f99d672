package dev.tack.service.storage;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.UUID;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * A place in a session's log. The hash runs over all inputs up to there, from a random start. So it
 * tells this log from one that a failover has rewritten, and from a new session's under the same
 * id.
 */
public record LogPosition(long seq, long hash) {
  static LogPosition first() {
    return new LogPosition(0, UUID.randomUUID().getLeastSignificantBits());
  }

  LogPosition after(byte[] inputs) {
    MessageDigest digest = DigestUtils.getSha256Digest();
    digest.update(ByteBuffer.allocate(Long.BYTES).putLong(hash).array());
    return new LogPosition(seq + 1, ByteBuffer.wrap(digest.digest(inputs)).getLong());
  }
}
