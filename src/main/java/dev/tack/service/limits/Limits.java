package dev.tack.service.limits;

import static java.util.Objects.requireNonNullElse;

import dev.tack.io.text.InputLimits;
import dev.tack.mdp.LimitException;
import dev.tack.mdp.SizeLimits;
import dev.tack.mdp.Words;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The settings under {@code tack.limits}. A size that is not set follows from the heap, so that
 * what is let in also fits.
 */
@ConfigurationProperties("tack.limits")
public record Limits(
    @Nullable DataSize body,
    @DefaultValue("16") int nesting,
    @DefaultValue("500") int nameLength,
    @Nullable Integer states,
    @Nullable Integer transitions,
    @Nullable Integer unrolled,
    @DefaultValue("100000") int batchRounds,
    @Nullable Long numbers,
    @Nullable DataSize sessionMemory,
    @Nullable DataSize cache,
    @Nullable DataSize memory,
    @DefaultValue("128") int requests,
    @DefaultValue("64") int sessionQueue,
    @DefaultValue("30s") Duration sessionWait,
    @DefaultValue("16") int replayQueue) {
  private static final long HEAP = Runtime.getRuntime().maxMemory();

  /** What the framework, the database's own cache and its write buffers take. */
  private static final long BASELINE = 140 << 20;

  private static final int LONGEST_NAME = 1000;

  public long bodyBytes() {
    return Math.min(1 << 30, body != null ? body.toBytes() : HEAP / 8);
  }

  public InputLimits input() {
    int rows = (int) Math.min(20_000_000, HEAP / 600);
    return new InputLimits(
        new SizeLimits(
            nameLength,
            requireNonNullElse(states, rows / 4),
            requireNonNullElse(transitions, rows),
            requireNonNullElse(unrolled, rows),
            bytes -> {}),
        nesting,
        batchRounds,
        requireNonNullElse(numbers, HEAP / 100),
        bytes -> {});
  }

  /** All that requests and the cache may hold together. */
  long memoryBytes() {
    return memory != null
        ? memory.toBytes()
        : Math.max(HEAP / 4, Math.min(HEAP / 4 * 3, HEAP - BASELINE));
  }

  public long sessionBytes() {
    return sessionMemory != null
        ? sessionMemory.toBytes()
        : Math.min(HEAP / 2, memoryBytes() / 4 * 3);
  }

  long cacheBytes() {
    return cache != null ? cache.toBytes() : Math.max(sessionBytes(), HEAP / 2);
  }

  /** Refuses the name of an MDP or a session that the database could not keep. */
  public void requireName(@Nullable String name) {
    int longest = Math.min(LONGEST_NAME, nameLength);
    if (name != null && name.length() > longest) {
      throw new LimitException("name has " + name.length() + " characters", longest, "name-length");
    }
    Words.requireText("name", requireNonNullElse(name, ""));
  }

  public void requireRoom(String what, long bytes) {
    if (bytes > sessionBytes()) {
      throw new LimitException(
          what + " would take about " + bytes + " bytes", sessionBytes(), "session-memory");
    }
  }

  /** A sixth of the memory is left for the body, the answer and others' requests. */
  public void requireRoomToWork(String what, long bytes) {
    long needed = bytes / 5 * 6;
    if (needed > memoryBytes()) {
      throw new LimitException(
          what + " would take about " + needed + " bytes while it learns", memoryBytes(), "memory");
    }
  }
}
