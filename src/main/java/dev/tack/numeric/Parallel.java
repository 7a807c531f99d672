package dev.tack.numeric;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Runs independent tasks, on several cores where they are large enough to repay the hand-over. */
public final class Parallel {
  /** The least cost of a task, in multiplications of one Newton iteration, that is shared out. */
  private static final double LEAST_SHARED_COST = 5_000;

  /**
   * A thread that has run out of tasks stays awake this long. The last task often ends, and a
   * batch's next round begins, sooner than a sleeping thread would wake.
   */
  private static final long PATIENCE_NANOS = 100_000;

  /** The newest work that still has tasks, for the helpers that are awake and idle. */
  private static final AtomicReference<@Nullable Runnable> OFFERED = new AtomicReference<>();

  private static final AtomicInteger IDLE_HELPERS = new AtomicInteger();

  private Parallel() {}

  /**
   * Starts the tasks from the last to the first. If any fail, the first one's failure is thrown.
   */
  public static void run(int tasks, double costOfEach, IntConsumer task) {
    int helpers = Math.min(Workspaces.MOST, tasks) - 1;
    if (helpers <= 0 || costOfEach < LEAST_SHARED_COST) {
      for (int i = 0; i < tasks; i++) {
        task.accept(i);
      }
      return;
    }
    AtomicInteger left = new AtomicInteger(tasks);
    Semaphore done = new Semaphore(0);
    Throwable[] failures = new Throwable[tasks];
    Runnable worker =
        () -> {
          for (int i = left.decrementAndGet(); i >= 0; i = left.decrementAndGet()) {
            try {
              task.accept(i);
            } catch (RuntimeException | Error failure) {
              failures[i] = failure;
            }
            done.release();
          }
        };
    OFFERED.set(worker);
    for (int helper = IDLE_HELPERS.get(); helper < helpers; helper++) {
      ForkJoinPool.commonPool().execute(() -> help(worker));
    }
    finish(worker);
    spinUntil(() -> done.availablePermits() == tasks);
    done.acquireUninterruptibly(tasks);
    for (Throwable failure : failures) {
      if (failure instanceof RuntimeException exception) {
        throw exception;
      }
      if (failure instanceof Error error) {
        throw error;
      }
    }
  }

  private static void help(Runnable first) {
    for (Runnable worker = first; worker != null; worker = OFFERED.get()) {
      finish(worker);
      IDLE_HELPERS.incrementAndGet();
      spinUntil(() -> OFFERED.get() != null);
      IDLE_HELPERS.decrementAndGet();
    }
  }

  private static void finish(Runnable worker) {
    worker.run();
    OFFERED.compareAndSet(worker, null);
  }

  private static void spinUntil(BooleanSupplier condition) {
    long began = System.nanoTime();
    while (!condition.getAsBoolean() && System.nanoTime() - began < PATIENCE_NANOS) {
      Thread.onSpinWait();
    }
  }

  /**
   * Runs large tasks, the first of them alone, so that all cores can help with what it prepares for
   * the others.
   */
  public static void runAfterFirst(int tasks, IntConsumer task) {
    if (tasks > 0) {
      task.accept(0);
      run(tasks - 1, LEAST_SHARED_COST, i -> task.accept(i + 1));
    }
  }
}
