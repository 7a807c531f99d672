package dev.tack.state;

import java.util.List;

/** One array of state. It is replaced and never written to, and is empty until it is first set. */
public final class Slot {
  static final double[] EMPTY = {};

  private final String name;
  private final List<String> labels;
  private final double newcomer;
  private double[] value = EMPTY;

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

  String name() {
    return name;
  }

  SavedState.Entry save() {
    return new SavedState.Entry(name, labels, value);
  }

  /** Takes a saved array. Labelled entries go to their labels' present places. */
  void load(SavedState.Entry saved) {
    value = saved.values();
    if (value.length > 0 && !saved.labels().equals(labels)) {
      if (value.length != saved.labels().size()) {
        throw new IllegalArgumentException("The state " + name + " does not fit its labels.");
      }
      value =
          labels.stream()
              .mapToInt(saved.labels()::indexOf)
              .mapToDouble(at -> at < 0 ? newcomer : saved.values()[at])
              .toArray();
    }
  }
}
