package dev.tack.numeric;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Keeps the results of a function for the arrays that it was last asked for. Threads may share it.
 */
public final class Memo<T> {
  private final int most;
  private final Map<List<Double>, T> results = new LinkedHashMap<>(16, 0.75f, true);

  public Memo(int most) {
    this.most = most;
  }

  /** The work may run twice for one key, if two threads ask at once. */
  public T get(double[] key, Supplier<T> work) {
    List<Double> boxed = Arrays.stream(key).boxed().toList();
    synchronized (results) {
      T known = results.get(boxed);
      if (known != null) {
        return known;
      }
    }
    T result = work.get();
    synchronized (results) {
      results.put(boxed, result);
      if (results.size() > most) {
        results.remove(results.keySet().iterator().next());
      }
    }
    return result;
  }
}
