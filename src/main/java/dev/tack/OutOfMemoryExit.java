package dev.tack;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.turbo.TurboFilter;
import ch.qos.logback.core.spi.FilterReply;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.Marker;

/**
 * Ends the process once any thread has run out of memory, so that a supervisor starts it afresh.
 * The error may have killed a thread that the server needs, and every acknowledged round is on the
 * disk. Libraries catch such errors and log them, so this watches the log as well.
 */
final class OutOfMemoryExit extends TurboFilter {
  /** The exit code of the JVM's own -XX:+ExitOnOutOfMemoryError. */
  private static final int STATUS = 3;

  private static final int DEEPEST_CAUSE = 20;
  private static final byte[] LAST_WORDS =
      "Tack ran out of memory (OutOfMemoryError), and exits. Give it a larger heap, or lower tack.limits.memory.\n"
          .getBytes(UTF_8);

  private OutOfMemoryExit() {}

  /** Call it once logging is set up, which would remove the filter. */
  static void install() {
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          exitIfOutOfMemory(failure);
          LoggerFactory.getLogger(Tack.class)
              .error("The thread {} died.", thread.getName(), failure);
        });
    if (LoggerFactory.getILoggerFactory() instanceof LoggerContext logs) {
      OutOfMemoryExit filter = new OutOfMemoryExit();
      filter.start();
      logs.addTurboFilter(filter);
    }
  }

  @Override
  public FilterReply decide(
      @Nullable Marker marker,
      Logger logger,
      Level level,
      @Nullable String format,
      Object @Nullable [] arguments,
      @Nullable Throwable failure) {
    exitIfOutOfMemory(failure);
    if (arguments != null
        && arguments.length > 0
        && arguments[arguments.length - 1] instanceof Throwable last) {
      exitIfOutOfMemory(last);
    }
    return FilterReply.NEUTRAL;
  }

  /** It allocates nothing. */
  private static void exitIfOutOfMemory(@Nullable Throwable failure) {
    Throwable cause = failure;
    for (int depth = 0; cause != null && depth < DEEPEST_CAUSE; depth++) {
      if (cause instanceof OutOfMemoryError) {
        try {
          System.err.write(LAST_WORDS, 0, LAST_WORDS.length);
        } finally {
          Runtime.getRuntime().halt(STATUS);
        }
      }
      cause = cause.getCause();
    }
  }
}
