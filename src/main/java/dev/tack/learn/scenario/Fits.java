package dev.tack.learn.scenario;

import dev.tack.numeric.Lazy;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

/**
 * Keeps the regressions that were last fitted, by a hash of all that they were fitted to. It saves
 * time, and changes no result. Threads may share it.
 */
public final class Fits {
  private final Map<Long, Supplier<LeadRegressions>> known = new ConcurrentHashMap<>();
  private final IntSupplier series;

  /** Takes how many series there are to be fitted. */
  public Fits(IntSupplier series) {
    this.series = series;
  }

  LeadRegressions get(long hash, Supplier<LeadRegressions> fit) {
    if (known.size() > 8 + 4 * series.getAsInt()) {
      known.clear();
    }
    Supplier<LeadRegressions> once = known.computeIfAbsent(hash, any -> new Lazy<>(fit));
    LeadRegressions fitted = once.get();
    // The work holds the whole window, which is far larger than its result.
    known.replace(hash, once, () -> fitted);
    return fitted;
  }
}
