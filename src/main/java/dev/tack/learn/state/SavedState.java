package dev.tack.learn.state;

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
  public record Entry(String name, List<String> labels, double[] values) {
    /**
     * The name of its slot. A slot's rows are called {@code name#0} and so on, and empty ones may
     * be left out.
     */
    public String slot() {
      return row() < 0 ? name : name.substring(0, name.lastIndexOf('#'));
    }

    /** Which row of its slot it is; −1 for the slot's own array. */
    public int row() {
      int mark = name.lastIndexOf('#');
      return mark < 0 ? -1 : Integer.parseUnsignedInt(name.substring(mark + 1));
    }
  }
}
