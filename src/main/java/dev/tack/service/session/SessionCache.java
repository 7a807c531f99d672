package dev.tack.service.session;

import static java.util.Objects.requireNonNull;

import dev.tack.service.limits.MemoryBudget;
import dev.tack.service.storage.MdpSummary;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * The MDPs and sessions that are in memory. Nothing here is the only copy: what {@link
 * MemoryBudget} evicts comes back from the database exactly as it was. What it hands out is kept
 * until the caller's scope closes.
 */
@Component
class SessionCache {
  private final Map<UUID, Entry<LoadedMdp>> mdps = new ConcurrentHashMap<>();
  private final Map<UUID, Entry<LiveSession>> sessions = new ConcurrentHashMap<>();
  private final MemoryBudget budget;
  private final Counter hits;
  private final Counter misses;

  /** A session's entry names its MDP's, which it keeps in memory. */
  private static final class Entry<T> implements MemoryBudget.Cached {
    final T value;
    final @Nullable Entry<LoadedMdp> mdp;
    private final long bytes;
    private final Consumer<Entry<T>> removal;

    Entry(T value, @Nullable Entry<LoadedMdp> mdp, long bytes, Consumer<Entry<T>> removal) {
      this.value = value;
      this.mdp = mdp;
      this.bytes = bytes;
      this.removal = removal;
    }

    @Override
    public long bytes() {
      return bytes;
    }

    @Override
    public void evict() {
      removal.accept(this);
    }
  }

  SessionCache(MemoryBudget budget, MeterRegistry meters) {
    this.budget = budget;
    hits = meters.counter("cache.gets", "cache", "tack", "result", "hit");
    misses = meters.counter("cache.gets", "cache", "tack", "result", "miss");
    FunctionCounter.builder("cache.evictions", budget, MemoryBudget::evictions)
        .tag("cache", "tack")
        .register(meters);
    Gauge.builder("cache.size", () -> mdps.size() + sessions.size())
        .tag("cache", "tack")
        .register(meters);
    Gauge.builder("tack.cache.used", budget, MemoryBudget::cachedBytes)
        .baseUnit("bytes")
        .description("Estimated memory of the MDPs and learners in the cache")
        .register(meters);
  }

  /** Null unless it is this very MDP, and not an earlier one that a reused key gave the same id. */
  @Nullable LoadedMdp mdp(MdpSummary stored) {
    Entry<LoadedMdp> entry = mdps.get(stored.id());
    if (entry != null && !entry.value.summary().createdAt().equals(stored.createdAt())) {
      forgetMdp(stored.id());
      return null;
    }
    return use(entry, mdps, stored.id());
  }

  @Nullable LiveSession session(UUID id) {
    return use(sessions.get(id), sessions, id);
  }

  /** The cached session, for a look that needs no memory. */
  @Nullable LiveSession peek(UUID id) {
    Entry<LiveSession> entry = sessions.get(id);
    return entry == null ? null : entry.value;
  }

  private <T> @Nullable T use(@Nullable Entry<T> entry, Map<UUID, Entry<T>> map, UUID id) {
    (entry == null ? misses : hits).increment();
    if (entry == null) {
      return null;
    }
    if (entry.mdp != null) {
      budget.use(entry.mdp);
    }
    budget.use(entry);
    if (map.get(id) != entry) {
      // It was evicted or forgotten a moment ago.
      budget.discard(entry);
    }
    return entry.value;
  }

  LoadedMdp add(LoadedMdp mdp) {
    return entryOf(mdp).value;
  }

  private Entry<LoadedMdp> entryOf(LoadedMdp mdp) {
    UUID id = mdp.summary().id();
    Entry<LoadedMdp> entry = mdps.get(id);
    boolean fresh = entry == null || entry.value.problem() != mdp.problem();
    if (entry == null || fresh) {
      entry = new Entry<>(mdp, null, mdp.bytes(), gone -> mdps.remove(id, gone));
    }
    budget.use(entry);
    if (fresh && mdps.putIfAbsent(id, entry) != null) {
      budget.discard(entry);
    }
    return entry;
  }

  /**
   * Returns the session that the cache has under that id, which is an earlier one if it won a race.
   */
  LiveSession add(LiveSession session) {
    UUID id = session.info().id();
    Entry<LiveSession> entry =
        new Entry<>(
            session, entryOf(session.mdp()), session.bytes(), gone -> sessions.remove(id, gone));
    budget.use(entry);
    Entry<LiveSession> earlier = sessions.putIfAbsent(id, entry);
    if (earlier == null) {
      return session;
    }
    budget.discard(entry);
    return requireNonNull(use(earlier, sessions, id));
  }

  /**
   * Counts a session anew once it has outgrown its entry, as seasons and waiting rounds make it do.
   */
  void reweigh(LiveSession session) {
    UUID id = session.info().id();
    Entry<LiveSession> old = sessions.get(id);
    long bytes = session.bytes();
    if (old != null && old.value == session && (bytes > old.bytes() || 2 * bytes < old.bytes())) {
      Entry<LiveSession> entry =
          new Entry<>(session, old.mdp, bytes + bytes / 8, gone -> sessions.remove(id, gone));
      budget.replace(old, entry);
      if (!sessions.replace(id, old, entry)) {
        budget.discard(entry);
      }
    }
  }

  void forgetMdp(UUID id) {
    Optional.ofNullable(mdps.remove(id)).ifPresent(budget::discard);
  }

  void forgetSession(UUID id) {
    Optional.ofNullable(sessions.remove(id)).ifPresent(budget::discard);
  }

  Set<UUID> sessionIds() {
    return Set.copyOf(sessions.keySet());
  }
}
