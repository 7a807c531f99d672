package dev.tack.learn.record;

import dev.tack.learn.state.Slot;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * One number for each member and step, or NaN. It is kept in blocks of steps, which are the rows of
 * a slot. So a change copies one block, however long the session is. Blocks before step 0 take the
 * odd rows.
 */
public final class Lane {
  private final Slot slot;

  /** A block has 2 to this power steps. */
  private final int shift;

  private final Map<Integer, double[]> changed = new HashMap<>();

  /** A fleet's blocks have few steps, as each holds all the members. */
  Lane(Slot slot, boolean fleet) {
    this.slot = slot;
    shift = fleet ? 3 : 8;
  }

  int blockSteps() {
    return 1 << shift;
  }

  int rowOf(int step) {
    int block = step >> shift;
    return (block << 1) ^ (block >> 31);
  }

  private int firstStepOf(int row) {
    return ((row >>> 1) ^ -(row & 1)) << shift;
  }

  int cellOf(int member, int step) {
    return (member << shift) + (step & (blockSteps() - 1));
  }

  public double get(int member, int step) {
    double[] block = slot.row(rowOf(step));
    int cell = cellOf(member, step);
    return cell < block.length ? block[cell] : Double.NaN;
  }

  /** Whether it has never had a number. */
  public boolean isUnused() {
    return slot.rowCount() == 0;
  }

  /** Whether a step's block has any number. */
  boolean mayHave(int step) {
    return slot.row(rowOf(step)).length > 0;
  }

  /** The first step of its first block; or the largest int. */
  public int from() {
    return blockStarts().min().orElse(Integer.MAX_VALUE);
  }

  /** The step after its last block; or the least int. */
  public int to() {
    return blockStarts().map(start -> start + blockSteps()).max().orElse(Integer.MIN_VALUE);
  }

  private IntStream blockStarts() {
    return IntStream.range(0, slot.rowCount())
        .filter(row -> slot.row(row).length > 0)
        .map(this::firstStepOf);
  }

  /**
   * The last step before a given one in which a member, or with -1 any member, has a number; else
   * the least int.
   */
  public int lastBefore(int member, int step) {
    int lowest = -((slot.rowCount() / 2) << shift);
    for (int at = Math.min(step, ((slot.rowCount() + 1) / 2) << shift) - 1; at >= lowest; at--) {
      double[] block = slot.row(rowOf(at));
      for (int cell = cellOf(Math.max(0, member), at);
          cell < block.length;
          cell += member < 0 ? blockSteps() : block.length) {
        if (!Double.isNaN(block[cell])) {
          return at;
        }
      }
      at = block.length == 0 ? at & -blockSteps() : at;
    }
    return Integer.MIN_VALUE;
  }

  /**
   * Sets a number, which shows once {@link #commit} is called.
   *
   * @param members how many members a new block makes room for
   */
  void set(int member, int step, double value, int members) {
    int row = rowOf(step);
    int cell = cellOf(member, step);
    double[] own = changed.isEmpty() ? null : changed.get(row);
    double[] block = own != null ? own : slot.row(row);
    if (Double.compare(value, cell < block.length ? block[cell] : Double.NaN) == 0) {
      return;
    }
    if (own == null || cell >= block.length) {
      own = Arrays.copyOf(block, Math.max(block.length, (member == 0 ? 1 : members) << shift));
      Arrays.fill(own, block.length, own.length, Double.NaN);
      changed.put(row, own);
    }
    own[cell] = value;
  }

  /** Stores what was set, and returns the blocks that changed, by their rows. */
  Map<Integer, double[]> commit() {
    if (changed.isEmpty()) {
      return Map.of();
    }
    changed.replaceAll(
        (row, block) -> Arrays.stream(block).allMatch(Double::isNaN) ? new double[0] : block);
    Map<Integer, double[]> stored = Map.copyOf(changed);
    slot.setRows(stored);
    changed.clear();
    return stored;
  }

  /** Forgets what was set since the last commit. */
  void abandon() {
    changed.clear();
  }
}
