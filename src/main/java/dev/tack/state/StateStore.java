package dev.tack.state;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * All the state of a learner, in named {@link Slot}s. As their arrays are never written to, a mark
 * copies references only. The names are part of the stored format, and their order is not.
 */
public final class StateStore {
  private final List<Slot> slots;
  private final String prefix;

  public StateStore() {
    this(new ArrayList<>(), "");
  }

  private StateStore(List<Slot> slots, String prefix) {
    this.slots = slots;
    this.prefix = prefix;
  }

  /** The same store, with {@code name/} in front of the names of the slots that it hands out. */
  public StateStore scope(String name) {
    return new StateStore(slots, prefix + name + "/");
  }

  public Slot slot(String name) {
    return slot(name, List.of(), 0);
  }

  /**
   * A slot with a number for each expert. One that joins in a later release gets the given number.
   */
  public Slot slot(String name, List<String> expertIds, double newcomer) {
    Slot slot = new Slot(prefix + name, expertIds, newcomer);
    slots.add(slot);
    return slot;
  }

  /**
   * The present arrays, for {@link #reset} on this store or on one that was built in the same way.
   */
  public double[][] mark() {
    double[][] mark = new double[slots.size()][];
    for (int i = 0; i < mark.length; i++) {
      mark[i] = slots.get(i).get();
    }
    return mark;
  }

  public void reset(double[][] mark) {
    for (int i = 0; i < slots.size(); i++) {
      slots.get(i).set(mark[i]);
    }
  }

  /** Every slot, in the order of a {@link #mark}. */
  public SavedState save() {
    return new SavedState(slots.stream().map(Slot::save).toList());
  }

  public void load(SavedState saved) {
    Map<String, SavedState.Entry> byName = new HashMap<>();
    saved.entries().forEach(entry -> byName.put(entry.name(), entry));
    for (Slot slot : slots) {
      SavedState.Entry entry = byName.get(slot.name());
      if (entry == null) {
        slot.clear();
      } else {
        slot.load(entry);
      }
    }
  }
}
