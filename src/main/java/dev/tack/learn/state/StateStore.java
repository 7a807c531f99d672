package dev.tack.learn.state;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * All the state of a learner, in named {@link Slot}s. As their arrays are never written to, a mark
 * copies references only. The names are part of the stored format, and their order is not.
 *
 * <p>Slots that are {@link #ofRound} hold what was decided for the open round. While a round waits
 * for its loss, their arrays are parked in their rows, and are swapped back in to learn from it.
 */
public final class StateStore {
  /** The state at one moment, for {@link #reset} on a store that was built in the same way. */
  public static final class Mark {
    private final double[][] values;
    private final double[][][] rows;

    private Mark(int slots) {
      values = new double[slots][];
      rows = new double[slots][][];
    }
  }

  private final List<Slot> slots;
  private final List<Slot> roundSlots;
  private final String prefix;
  private final boolean ofRound;

  public StateStore() {
    this(new ArrayList<>(), new ArrayList<>(), "", false);
  }

  private StateStore(List<Slot> slots, List<Slot> roundSlots, String prefix, boolean ofRound) {
    this.slots = slots;
    this.roundSlots = roundSlots;
    this.prefix = prefix;
    this.ofRound = ofRound;
  }

  /** This store, with {@code name/} in front of the names of the slots that it hands out. */
  public StateStore scope(String name) {
    return new StateStore(slots, roundSlots, prefix + name + "/", ofRound);
  }

  /** This store, handing out slots that stay with the open round if it has to wait. */
  public StateStore ofRound() {
    return new StateStore(slots, roundSlots, prefix, true);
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
    if (ofRound) {
      roundSlots.add(slot);
    }
    return slot;
  }

  /** Keeps the open round's slots at a place after those that are parked already. */
  public void park(int place) {
    roundSlots.forEach(slot -> slot.setRow(place, slot.get()));
  }

  /** Does some work with a parked round in the open one's place, and then forgets that round. */
  public <T> T unpark(int place, Supplier<T> work) {
    List<double[]> open = roundSlots.stream().map(Slot::get).toList();
    for (Slot slot : roundSlots) {
      slot.set(slot.row(place));
      slot.removeRow(place);
    }
    T result = work.get();
    for (int i = 0; i < open.size(); i++) {
      roundSlots.get(i).set(open.get(i));
    }
    return result;
  }

  /** The memory of all rows, which come and go. An array counts once for each place that has it. */
  public long rowBytes() {
    long bytes = 0;
    for (Slot slot : slots) {
      for (double[] row : slot.rows()) {
        bytes += 8L * row.length + 8;
      }
    }
    return bytes;
  }

  public Mark mark() {
    Mark mark = new Mark(slots.size());
    for (int i = 0; i < slots.size(); i++) {
      mark.values[i] = slots.get(i).get();
      mark.rows[i] = slots.get(i).rows();
    }
    return mark;
  }

  public void reset(Mark mark) {
    for (int i = 0; i < slots.size(); i++) {
      slots.get(i).set(mark.values[i]);
      slots.get(i).resetRows(mark.rows[i]);
    }
  }

  public SavedState save() {
    return new SavedState(slots.stream().flatMap(Slot::save).toList());
  }

  public void load(SavedState saved) {
    Map<String, List<SavedState.Entry>> bySlot =
        saved.entries().stream().collect(Collectors.groupingBy(SavedState.Entry::slot));
    slots.forEach(slot -> slot.load(bySlot.getOrDefault(slot.name(), List.of())));
  }
}
