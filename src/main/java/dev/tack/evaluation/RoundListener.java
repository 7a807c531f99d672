package dev.tack.evaluation;

import dev.tack.round.Charge;
import dev.tack.round.Trace;
import java.util.function.Supplier;

/** Is told of each round that a comparator plays. */
public interface RoundListener {
  RoundListener NONE = (charge, way) -> {};

  /** The way is worked out on demand, during the call only. It is for models with episodes. */
  void played(Charge charge, Supplier<Trace> way);
}
