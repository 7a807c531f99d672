package dev.tack.learn.state;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One array of state, and any number of further rows. Arrays are replaced and never written to, and
 * a slot is empty until it is first set.
 */
public final class Slot {
  static final double[] EMPTY = {};
  static final double[][] NO_ROWS = {};

  private final String name;
  private final List<String> labels;
  private final double newcomer;
  private double[] value = EMPTY;
  private double[][] rows = NO_ROWS;

  Slot(String name, List<String> labels, double newcomer) {
    this.name = name;
    this.labels = labels;
    this.newcomer = newcomer;
  }

  public double[] get() {
    return value;
  }

  public void set(double... newValue) {
    value = newValue;
  }

  public void clear() {
    value = EMPTY;
  }

  public boolean isEmpty() {
    return value.length == 0;
  }

  /** Its one number; 0 while it is empty. */
  public double scalar() {
    return value.length == 0 ? 0 : value[0];
  }

  /** Empty if it has not been set. */
  public double[] row(int index) {
    return index < rows.length ? rows[index] : EMPTY;
  }

  public int rowCount() {
    return rows.length;
  }

  public void setRow(int index, double[] row) {
    setRows(Map.of(index, row));
  }

  /** Replaces several rows at the cost of one. */
  public void setRows(Map<Integer, double[]> changed) {
    int length = changed.keySet().stream().mapToInt(index -> index + 1).max().orElse(0);
    double[][] next = Arrays.copyOf(rows, Math.max(rows.length, length));
    Arrays.fill(next, rows.length, next.length, EMPTY);
    changed.forEach((index, row) -> next[index] = row);
    rows = next;
  }

  public void clearRows() {
    rows = NO_ROWS;
  }

  double[][] rows() {
    return rows;
  }

  void resetRows(double[][] newRows) {
    rows = newRows;
  }

  void removeRow(int index) {
    double[][] old = rows;
    rows =
        IntStream.range(0, old.length)
            .filter(i -> i != index)
            .mapToObj(i -> old[i])
            .toArray(double[][]::new);
  }

  String name() {
    return name;
  }

  /** Its array, and then its rows, as {@code name#0} and so on. */
  Stream<SavedState.Entry> save() {
    return Stream.concat(
        Stream.of(new SavedState.Entry(name, labels, value)),
        IntStream.range(0, rows.length)
            .mapToObj(i -> new SavedState.Entry(name + "#" + i, labels, rows[i])));
  }

  void load(List<SavedState.Entry> saved) {
    value = EMPTY;
    rows = NO_ROWS;
    Map<Integer, double[]> savedRows = new HashMap<>();
    for (SavedState.Entry entry : saved) {
      if (entry.row() < 0) {
        value = placed(entry);
      } else {
        savedRows.put(entry.row(), placed(entry));
      }
    }
    setRows(savedRows);
  }

  /** A saved array, with labelled entries in their labels' present places. */
  private double[] placed(SavedState.Entry saved) {
    if (saved.values().length == 0) {
      return EMPTY;
    }
    if (saved.labels().equals(labels)) {
      return saved.values();
    }
    if (saved.values().length != saved.labels().size()) {
      throw new IllegalArgumentException("The state " + name + " does not fit its labels.");
    }
    return labels.stream()
        .mapToInt(saved.labels()::indexOf)
        .mapToDouble(at -> at < 0 ? newcomer : saved.values()[at])
        .toArray();
  }
}
