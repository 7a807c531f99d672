package dev.tack.session;

import static java.util.Objects.requireNonNullElse;

import dev.tack.format.InputLimits;
import dev.tack.mdp.SizeLimits;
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
    @DefaultValue("128") int requests,
    @DefaultValue("64") int sessionQueue,
    @DefaultValue("30s") Duration sessionWait,
    @DefaultValue("16") int replayQueue) {
  private static final long HEAP = Runtime.getRuntime().maxMemory();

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
            requireNonNullElse(unrolled, rows)),
        nesting,
        batchRounds,
        requireNonNullElse(numbers, HEAP / 100));
  }

  long sessionBytes() {
    return sessionMemory != null ? sessionMemory.toBytes() : HEAP / 2;
  }

  long cacheBytes() {
    return cache != null ? cache.toBytes() : Math.max(sessionBytes(), HEAP / 2);
  }
}
