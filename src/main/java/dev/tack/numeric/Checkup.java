package dev.tack.numeric;

/**
 * Lets a thread's long work be called off. Loops that may take seconds call {@link #run}, which
 * throws whatever the thread's check throws.
 */
public final class Checkup {
  private static final ThreadLocal<Runnable> CHECK = ThreadLocal.withInitial(() -> () -> {});

  /** Ends the time in which a check holds. */
  public interface Scope extends AutoCloseable {
    @Override
    void close();
  }

  private Checkup() {}

  /** Makes a check this thread's, until the scope is closed. It must be cheap. */
  public static Scope of(Runnable check) {
    Runnable before = CHECK.get();
    CHECK.set(check);
    return () -> CHECK.set(before);
  }

  public static void run() {
    CHECK.get().run();
  }
}
