package dev.tack.numeric;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** A growing list of unboxed ints. */
public final class IntList {
  private int[] values = new int[4];
  private int size;

  public void add(int value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, size + size / 2);
    }
    values[size++] = value;
  }

  public int get(int index) {
    return values[index];
  }

  public int size() {
    return size;
  }

  public int[] toArray() {
    return Arrays.copyOf(values, size);
  }

  public void keep(IntPredicate wanted) {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (wanted.test(values[i])) {
        values[kept++] = values[i];
      }
    }
    size = kept;
  }

  public void release() {
    values = new int[4];
    size = 0;
  }
}
