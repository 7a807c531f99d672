package dev.tack.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.LimitException;
import dev.tack.mdp.Words;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The identity of a request that creates something. With an idempotency key the id follows from the
 * key, so the database's primary key lets only one of several attempts through.
 *
 * @param requestHash tells a retry from another request under the same key; null without a key
 */
public record Creation(UUID id, @Nullable String requestHash) {
  private static final int LONGEST_NAME = 1000;

  /** What was created, and whether an earlier attempt had already done it. */
  public record Result<T>(T value, boolean repeated) {}

  /** The scope keeps apart the keys of different routes. The hash is asked for only with a key. */
  public static Creation of(String scope, @Nullable String key, Supplier<String> requestHash) {
    if (key == null) {
      return fresh();
    }
    if (key.isBlank()) {
      throw new InvalidInputException(
          "The Idempotency-Key header is empty. Give it a unique text, or leave it out.");
    }
    ByteBuffer digest = ByteBuffer.wrap(sha256().digest((scope + "\n" + key).getBytes(UTF_8)));
    return new Creation(new UUID(digest.getLong(), digest.getLong()), requestHash.get());
  }

  static Creation fresh() {
    return new Creation(UUID.randomUUID(), null);
  }

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  /**
   * Whether the stored hashes show an earlier attempt. Refuses another request under the same key.
   */
  boolean repeats(List<String> storedHashes) {
    if (!storedHashes.isEmpty() && !storedHashes.contains(requestHash)) {
      throw new Refusal(
          Refusal.Reason.CONFLICT,
          "This Idempotency-Key already created " + id + " from another request. Use a new key.");
    }
    return !storedHashes.isEmpty();
  }

  /** The time as the database keeps it. */
  static Instant now() {
    return Instant.now().truncatedTo(ChronoUnit.MICROS);
  }

  static @Nullable String checkName(@Nullable String name, Limits limits) {
    int longest = Math.min(LONGEST_NAME, limits.nameLength());
    if (name != null && name.length() > longest) {
      throw new LimitException("name has " + name.length() + " characters", longest, "name-length");
    }
    Words.requireText("name", requireNonNullElse(name, ""));
    return name;
  }
}
