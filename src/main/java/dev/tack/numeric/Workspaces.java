package dev.tack.numeric;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Lends out scratch objects. Of large ones at most one per processor ever exists, so memory does
 * not grow with the number of callers; further callers wait their turn.
 */
public final class Workspaces<T> {
  /** How many threads share one piece of work, and how many large workspaces a pool creates. */
  public static final int MOST = Math.min(8, Runtime.getRuntime().availableProcessors());

  private static final long SMALL_POOL_BYTES = 256 << 10;

  private final Supplier<T> source;
  private final Deque<T> idle = new ArrayDeque<>();
  private final Semaphore permits;

  /** Takes the source of workspaces, and the size of one. */
  public Workspaces(Supplier<T> source, long bytes) {
    this.source = source;
    permits = new Semaphore((int) (poolBytes(bytes + 1) / (bytes + 1)), true);
  }

  /** The most memory that a pool of workspaces of this size takes. */
  public static long poolBytes(long bytes) {
    return Math.max(MOST * bytes, Math.min(SMALL_POOL_BYTES, 16 * bytes));
  }

  /** Runs the work with a workspace of its own. The work must not borrow from this pool again. */
  public <R> R with(Function<T, R> work) {
    permits.acquireUninterruptibly();
    try {
      T workspace;
      synchronized (idle) {
        workspace = idle.pollFirst();
      }
      if (workspace == null) {
        workspace = source.get();
      }
      R result = work.apply(workspace);
      synchronized (idle) {
        idle.addFirst(workspace);
      }
      return result;
    } finally {
      permits.release();
    }
  }
}
