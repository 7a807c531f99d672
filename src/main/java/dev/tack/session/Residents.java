package dev.tack.session;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.tack.format.StoredMdp;
import dev.tack.mdp.Model;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.cache.CaffeineCacheMetrics;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * The MDPs and sessions that are in memory, within a budget. Nothing here is the only copy: what is
 * evicted comes back from the database exactly as it was.
 */
@Component
class Residents {
  private final Cache<UUID, Resident> cache;
  private final Catalogue catalogue;

  Residents(Catalogue catalogue, Limits limits, MeterRegistry meters) {
    this.catalogue = catalogue;
    cache =
        Caffeine.newBuilder()
            .maximumWeight(limits.cacheBytes() >> 10)
            .weigher(
                (UUID id, Resident resident) ->
                    (int) Math.min(Integer.MAX_VALUE, 1 + (resident.bytes() >> 10)))
            .executor(Runnable::run)
            .<UUID, Resident>removalListener((id, resident, cause) -> dropSessionsOf(resident))
            .recordStats()
            .build();
    CaffeineCacheMetrics.monitor(meters, cache, "tack");
    Gauge.builder(
            "tack.cache.used",
            cache,
            held -> 1024.0 * held.policy().eviction().orElseThrow().weightedSize().orElse(0))
        .baseUnit("bytes")
        .description("Estimated memory of the MDPs and learners in the cache")
        .register(meters);
  }

  /** A session would keep its evicted MDP in memory, uncounted. */
  private void dropSessionsOf(@Nullable Resident gone) {
    if (gone instanceof LoadedMdp mdp) {
      cache
          .asMap()
          .values()
          .removeIf(
              resident ->
                  resident instanceof LiveSession session
                      && session.info().mdpId().equals(mdp.summary().id()));
    }
  }

  LoadedMdp mdp(UUID id) {
    Resident found =
        cache.get(
            id,
            missing -> {
              MdpEntity stored = catalogue.mdp(id);
              return LoadedMdp.of(
                  id, stored.name, stored.createdAt, Model.of(StoredMdp.fromBytes(stored.content)));
            });
    if (found instanceof LoadedMdp mdp) {
      return mdp;
    }
    throw Refusal.notFound("MDP", id);
  }

  LiveSession session(UUID id) {
    if (cache.getIfPresent(id) instanceof LiveSession session) {
      // This marks the session's MDP as in use too.
      if (cache.getIfPresent(session.info().mdpId()) != null) {
        return session;
      }
      cache.asMap().remove(id, session);
    }
    SessionInfo info =
        catalogue.session(id).orElseThrow(() -> Refusal.notFound("session", id)).info();
    LiveSession fresh = new LiveSession(info, mdp(info.mdpId()));
    return cache.asMap().putIfAbsent(id, fresh) instanceof LiveSession other ? other : fresh;
  }

  void admit(UUID id, Resident resident) {
    cache.asMap().putIfAbsent(id, resident);
  }

  void forget(UUID id) {
    cache.invalidate(id);
  }
}
