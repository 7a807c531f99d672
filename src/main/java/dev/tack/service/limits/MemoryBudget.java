package dev.tack.service.limits;

import static java.util.Objects.requireNonNull;

import dev.tack.mdp.LimitException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Counts the memory of all requests and of the cache. Work reserves what it needs before it
 * allocates; idle cache entries make way, least recently used first; and what still does not fit
 * waits for other work to end, or is refused.
 */
@Component
public class MemoryBudget {
  /** Something that stays in memory between requests, and can be let go while none uses it. */
  public interface Cached {
    long bytes();

    /** Drops the last reference to it. */
    void evict();
  }

  /** What one thread holds. Closing gives back all that was reserved since it was opened. */
  public final class Scope implements AutoCloseable {
    private final @Nullable Scope outer;
    private final Scope root;
    private final Set<Cached> used = new LinkedHashSet<>();
    private long reserved;

    /** Of the root: all that the thread holds, with what it shares with others. */
    private long total;

    private Scope(@Nullable Scope outer) {
      this.outer = outer;
      root = outer == null ? this : outer.root;
    }

    @Override
    public void close() {
      if (outer == null) {
        scopes.remove();
      } else {
        scopes.set(outer);
      }
      release(this);
    }
  }

  @SuppressWarnings("ThreadLocalUsage") // Each service in a JVM has a budget of its own.
  private final ThreadLocal<Scope> scopes = new ThreadLocal<>();

  private final Limits limits;
  private final Map<Cached, Integer> users = new HashMap<>();
  private final Set<Cached> idle = new LinkedHashSet<>();
  private final Set<Cached> discarded = new HashSet<>();

  /** The threads that hold memory and are not waiting for more. */
  private final Set<Scope> working = new HashSet<>();

  private long reservedBytes;
  private long usedBytes;
  private long idleBytes;
  private long evictions;

  MemoryBudget(Limits limits) {
    this.limits = limits;
  }

  /** Opens a scope on this thread, inside any that is open. */
  public Scope open() {
    Scope scope = new Scope(scopes.get());
    scopes.set(scope);
    return scope;
  }

  /** Holds memory until the thread's innermost scope closes. */
  public synchronized void reserve(long bytes) {
    Scope scope = requireNonNull(scopes.get());
    makeRoom(scope.root, () -> bytes);
    reservedBytes += bytes;
    scope.reserved += bytes;
    scope.root.total += bytes;
  }

  /** Keeps an entry in memory until the thread's outermost scope closes. It is counted once. */
  public synchronized void use(Cached entry) {
    Scope root = requireNonNull(scopes.get()).root;
    if (root.used.contains(entry)) {
      return;
    }
    if (!idle.contains(entry)) {
      makeRoom(root, () -> users.containsKey(entry) || idle.contains(entry) ? 0 : entry.bytes());
    }
    idleBytes -= idle.remove(entry) ? entry.bytes() : 0;
    usedBytes += users.merge(entry, 1, Integer::sum) == 1 ? entry.bytes() : 0;
    root.used.add(entry);
    root.total += entry.bytes();
    working.add(root);
  }

  /**
   * Counts an entry in another's place, for memory that is taken already. So it neither waits nor
   * fails.
   */
  public synchronized void replace(Cached old, Cached entry) {
    Scope root = requireNonNull(scopes.get()).root;
    discard(old);
    users.put(entry, 1);
    usedBytes += entry.bytes();
    root.used.add(entry);
    root.total += entry.bytes() - old.bytes();
  }

  /** Stops counting an entry that has left the cache, once its last user is done. */
  public synchronized void discard(Cached entry) {
    if (users.containsKey(entry)) {
      discarded.add(entry);
    } else if (idle.remove(entry)) {
      idleBytes -= entry.bytes();
    }
  }

  private void makeRoom(Scope root, LongSupplier wanted) {
    long limit = limits.memoryBytes();
    if (root.total + wanted.getAsLong() > limit) {
      throw new LimitException(
          "The request would take about " + (root.total + wanted.getAsLong()) + " bytes of memory",
          limit,
          "memory");
    }
    long deadline = System.nanoTime() + limits.sessionWait().toNanos();
    working.remove(root);
    try {
      while (reservedBytes + usedBytes + wanted.getAsLong() > limit) {
        // If all the others wait too, giving up is what lets them go on.
        if (working.isEmpty() || deadline - System.nanoTime() <= 0) {
          throw new Refusal(
              Refusal.Reason.UNAVAILABLE,
              "Other requests are taking the memory that this one needs. Try again.");
        }
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
    } catch (InterruptedException stopping) {
      throw Refusal.interrupted();
    } finally {
      working.add(root);
    }
    evictDownTo(limit - reservedBytes - usedBytes - wanted.getAsLong());
  }

  private void evictDownTo(long bytes) {
    for (Iterator<Cached> oldest = idle.iterator(); idleBytes > bytes && oldest.hasNext(); ) {
      Cached entry = oldest.next();
      oldest.remove();
      idleBytes -= entry.bytes();
      evictions++;
      entry.evict();
    }
  }

  private synchronized void release(Scope scope) {
    reservedBytes -= scope.reserved;
    scope.root.total -= scope.reserved;
    // Last used, first idle: a session then leaves before the MDP that it refers to.
    List<Cached> entries = new ArrayList<>(scope.used);
    Collections.reverse(entries);
    for (Cached entry : entries) {
      if (users.compute(entry, (same, count) -> count == null || count == 1 ? null : count - 1)
          == null) {
        usedBytes -= entry.bytes();
        idleBytes += !discarded.remove(entry) && idle.add(entry) ? entry.bytes() : 0;
      }
    }
    working.remove(scope);
    evictDownTo(limits.cacheBytes() - usedBytes);
    notifyAll();
  }

  public synchronized long cachedBytes() {
    return usedBytes + idleBytes;
  }

  public synchronized long evictions() {
    return evictions;
  }
}
