package dev.tack.learner;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * All the state of a learner, as numbered slots. A slot's array is replaced and never written to,
 * so a snapshot copies references only, and one mechanism serves for rollback and for checkpoints.
 *
 * <p>The order in which an algorithm takes its slots is part of the stored format.
 */
final class Memory {
  /** One array of state. It is empty until the learner starts. */
  static final class Slot {
    private double[] value = {};

    double[] get() {
      return value;
    }

    void set(double... newValue) {
      value = newValue;
    }

    double scalar() {
      return value.length == 0 ? 0 : value[0];
    }
  }

  private final List<Slot> slots = new ArrayList<>();

  Slot slot() {
    Slot slot = new Slot();
    slots.add(slot);
    return slot;
  }

  Slot[] slots(int count) {
    return Stream.generate(this::slot).limit(count).toArray(Slot[]::new);
  }

  double[][] snapshot() {
    double[][] state = new double[slots.size()][];
    for (int i = 0; i < state.length; i++) {
      state[i] = slots.get(i).value;
    }
    return state;
  }

  void restore(double[][] state) {
    if (state.length != slots.size()) {
      throw new IllegalArgumentException(
          "The state has " + state.length + " arrays, and this learner has " + slots.size() + ".");
    }
    for (int i = 0; i < state.length; i++) {
      slots.get(i).value = state[i];
    }
  }
}
