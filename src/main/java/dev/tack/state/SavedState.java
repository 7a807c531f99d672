package dev.tack.state;

import java.util.List;

/**
 * A learner's state by name, as checkpoints and exports hold it. A later release reads the names
 * that it knows, and starts the others empty.
 */
public record SavedState(List<Entry> entries) {
  /**
   * One named array.
   *
   * @param labels for an array with a number for each expert, their ids; else empty
   */
  public record Entry(String name, List<String> labels, double[] values) {}
}
