package dev.tack.io.steps;

/**
 * Even steps that rows are gathered into. Times are seconds, on whichever clock the steps go by.
 */
public interface Steps {
  /** The number of the step that holds a time. */
  long at(long time);

  long start(long step);

  default long seconds(long step) {
    return start(step + 1) - start(step);
  }

  /** Steps of one length, of which step 0 begins at an origin. */
  static Steps of(long length, long origin) {
    return new Steps() {
      @Override
      public long at(long time) {
        return Math.floorDiv(time - origin, length);
      }

      @Override
      public long start(long step) {
        return origin + step * length;
      }
    };
  }
}
