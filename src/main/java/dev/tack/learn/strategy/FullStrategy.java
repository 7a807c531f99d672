package dev.tack.learn.strategy;

import dev.tack.round.Round;

/** An algorithm for rounds whose whole loss is seen. */
public interface FullStrategy extends Strategy {
  /** Takes the loss of a round that was played. The slots that are of a round hold that round's. */
  void learn(Round round, Loss loss);
}
