package dev.tack.learn.transitions;

import dev.tack.learn.state.Slot;
import dev.tack.numeric.Vectors;
import dev.tack.round.Costs;
import dev.tack.round.Round;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * Holds back one loss that is far above all others, as it may be mistyped, and would keep the
 * learner from ever trying that pair again. It counts once a second of its size has come.
 */
final class LoneSpike {
  /** A spike is more than this many times the size of every other loss. */
  private static final double FAR = 30;

  /** After so many rounds, a spike that has stayed alone is dropped. */
  private static final int PATIENCE = 1000;

  /** The round, step, pair and loss of the sighting that is held back. */
  private final Slot held;

  LoneSpike(Slot held) {
    this.held = held;
  }

  /**
   * The sightings to learn from now. A session's very first is held back too, until there is
   * another to compare it with.
   *
   * @param learnt the least and the largest loss that were learnt from so far; empty if none was
   */
  List<Costs.Sighting> filter(Round round, List<Costs.Sighting> steps, double[] learnt) {
    List<Costs.Sighting> all = new ArrayList<>(steps);
    get()
        .filter(old -> (double) round.number() - held.scalar() < PATIENCE)
        .ifPresent(old -> all.add(0, old));
    boolean hadOne = all.size() > steps.size();
    double since = held.scalar();
    held.clear();
    if (!all.isEmpty()) {
      int top = Vectors.argMax(all.stream().mapToDouble(Costs.Sighting::loss).toArray());
      Costs.Sighting largest = all.remove(top);
      double[] others =
          DoubleStream.concat(Arrays.stream(learnt), all.stream().mapToDouble(Costs.Sighting::loss))
              .toArray();
      double size = Vectors.maxAbs(others);
      if (largest.loss() > FAR * size && (size > 0 || others.length == 0)) {
        held.set(
            hadOne && top == 0 ? since : (double) round.number(),
            largest.step(),
            largest.pair(),
            largest.loss());
      } else {
        all.add(top, largest);
      }
    }
    return all;
  }

  Optional<Costs.Sighting> get() {
    double[] own = held.get();
    return held.isEmpty()
        ? Optional.empty()
        : Optional.of(new Costs.Sighting((int) own[1], (int) own[2], own[3]));
  }
}
