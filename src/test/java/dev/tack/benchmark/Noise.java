package dev.tack.benchmark;

import dev.tack.mdp.Model;
import dev.tack.simulation.LossStream;
import dev.tack.simulation.Streams;
import java.util.Arrays;
import java.util.SplittableRandom;

/** The losses that speed is measured on. Neither kind lets a learner settle. */
public enum Noise {
  /** 0 or 1, with odds that change every 200 rounds. These give the solver its longest steps. */
  COINS,
  /**
   * Anywhere in [0, 1], to all 17 digits, around means that change every 200 rounds. These are the
   * most to parse and store.
   */
  REALS;

  public LossStream on(Model model) {
    Streams streams = new Streams(model, 1);
    if (this == COINS) {
      return streams.noisy(200);
    }
    return round -> {
      SplittableRandom random = LossStream.random(1, 9, round);
      return Arrays.stream(streams.abrupt(200).at(round))
          .map(loss -> 0.2 * loss + 0.8 * random.nextDouble())
          .toArray();
    };
  }
}
