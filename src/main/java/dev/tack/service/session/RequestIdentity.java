package dev.tack.service.session;

import dev.tack.mdp.InvalidInputException;
import dev.tack.service.limits.Refusal;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * The identity of a request that changes something. With an idempotency key the id follows from the
 * key, so the database's primary key lets only one of several attempts through.
 *
 * @param requestHash tells a retry from another request under the same key; null without a key
 */
public record RequestIdentity(UUID id, @Nullable String requestHash) {
  /** The identity of a request to a session that has no key. */
  public static final RequestIdentity NONE = new RequestIdentity(new UUID(0, 0), null);

  /** The scope keeps apart the keys of different routes. The hash is asked for only with a key. */
  public static RequestIdentity of(
      String scope, @Nullable String key, Supplier<String> requestHash) {
    if (key == null) {
      return new RequestIdentity(UUID.randomUUID(), null);
    }
    if (key.isBlank()) {
      throw new InvalidInputException(
          "The Idempotency-Key header is empty. Give it a unique text, or leave it out.");
    }
    ByteBuffer digest = ByteBuffer.wrap(DigestUtils.sha256(scope + "\n" + key));
    return new RequestIdentity(new UUID(digest.getLong(), digest.getLong()), requestHash.get());
  }

  /**
   * Whether an earlier attempt has created what this request asks for. Refuses another request
   * under the same key.
   */
  public boolean repeats(Function<UUID, Optional<String>> storedHash) {
    Optional<String> stored = requestHash == null ? Optional.empty() : storedHash.apply(id);
    if (stored.isPresent() && !stored.get().equals(requestHash)) {
      throw new Refusal(
          Refusal.Reason.CONFLICT,
          "This Idempotency-Key already created " + id + " from another request. Use a new key.");
    }
    return stored.isPresent();
  }
}
