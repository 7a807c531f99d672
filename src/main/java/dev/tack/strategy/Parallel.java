package dev.tack.strategy;

import dev.tack.sparse.Workspaces;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/** Runs independent tasks, on several cores where they are large enough to repay the hand-over. */
public final class Parallel {
  /** The least cost of a task, in multiplications of one Newton iteration, that is shared out. */
  private static final double LEAST_SHARED_COST = 5_000;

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
    for (int helper = 0; helper < helpers; helper++) {
      ForkJoinPool.commonPool().execute(worker);
    }
    worker.run();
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
}
