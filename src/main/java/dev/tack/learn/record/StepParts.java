package dev.tack.learn.record;

import dev.tack.learn.state.Slot;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/**
 * One series' readings that are finer than a step, by their minute within it. The step's value is
 * their mean, so it comes out the same in whatever calls and order they arrive. A step whose one
 * reading is at its start has no parts.
 */
final class StepParts {
  /** More than the minutes of a week. */
  private static final int MINUTES = 1 << 14;

  /** For each block of the lane, a key and a value for each part, in the order of the keys. */
  private final Slot slot;

  private final Lane means;
  private final Map<Integer, NavigableMap<Long, Double>> changed = new HashMap<>();

  StepParts(Slot slot, Lane means) {
    this.slot = slot;
    this.means = means;
  }

  private long key(int member, int step, int minute) {
    return (long) means.cellOf(member, step) * MINUTES + minute;
  }

  /** The place in a block of the first part whose key is not below one. */
  private static int search(double[] block, long key) {
    int low = 0;
    for (int high = block.length / 2; low < high; ) {
      int middle = (low + high) >>> 1;
      if (block[2 * middle] < (double) key) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return 2 * low;
  }

  boolean has(int member, int step) {
    double[] block = slot.row(means.rowOf(step));
    return block.length > 0
        && search(block, key(member, step, 0)) < search(block, key(member, step, MINUTES));
  }

  /** What was read at a minute of a step; NaN if nothing was. */
  double at(int member, int step, int minute) {
    if (!has(member, step)) {
      return minute == 0 ? means.get(member, step) : Double.NaN;
    }
    double[] block = slot.row(means.rowOf(step));
    int at = search(block, key(member, step, minute));
    return at < block.length && (long) block[at] == key(member, step, minute)
        ? block[at + 1]
        : Double.NaN;
  }

  /**
   * Takes a reading, and returns the step's value. A call's readings of one step come in the order
   * of their minutes.
   *
   * @param minute negative for a reading that replaces all of the step's
   */
  double put(int member, int step, int minute, double value, double before) {
    int row = means.rowOf(step);
    if (minute <= 0 && !changed.containsKey(row) && !has(member, step)) {
      return value;
    }
    NavigableMap<Long, Double> parts =
        changed
            .computeIfAbsent(row, this::open)
            .subMap(key(member, step, 0), true, key(member, step, MINUTES), false);
    if (minute < 0 || (minute == 0 && parts.isEmpty())) {
      parts.clear();
      return value;
    }
    if (parts.isEmpty() && !Double.isNaN(before)) {
      parts.put(key(member, step, 0), before);
    }
    parts.put(key(member, step, minute), value);
    return parts.values().stream().reduce(0.0, Double::sum) / parts.size();
  }

  private NavigableMap<Long, Double> open(int row) {
    NavigableMap<Long, Double> parts = new TreeMap<>();
    double[] block = slot.row(row);
    for (int at = 0; at < block.length; at += 2) {
      parts.put((long) block[at], block[at + 1]);
    }
    return parts;
  }

  void commit() {
    changed.forEach(
        (row, parts) ->
            slot.setRow(
                row,
                parts.entrySet().stream()
                    .flatMapToDouble(
                        part -> DoubleStream.of((double) part.getKey(), part.getValue()))
                    .toArray()));
    changed.clear();
  }

  void abandon() {
    changed.clear();
  }
}
