package dev.tack.simulation;

import java.util.SplittableRandom;

/** Losses that depend on the round alone, so that a client can take up a stream anywhere. */
@FunctionalInterface
public interface LossStream {
  /** The declared loss of a round, from 1. */
  double[] at(long round);

  /** A generator of its own for one numbered draw of one purpose. */
  static SplittableRandom random(long seed, int purpose, long number) {
    return new SplittableRandom(
            new SplittableRandom(new SplittableRandom(seed).nextLong() + purpose).nextLong()
                + number)
        .split();
  }
}
