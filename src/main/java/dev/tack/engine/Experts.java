package dev.tack.engine;

import dev.tack.learner.Expert;
import dev.tack.strategy.Strategy;
import java.util.List;
import java.util.stream.IntStream;

/** A view of an engine's experts in its open round. */
public final class Experts {
  private final Strategy strategy;

  Experts(Strategy strategy) {
    this.strategy = strategy;
  }

  /** Those that have come into play. */
  public List<Expert> joined() {
    return IntStream.range(0, ids().size())
        .filter(strategy::joined)
        .mapToObj(strategy::expert)
        .toList();
  }

  /** What each of those does, in plain words. */
  public List<String> explanations() {
    return IntStream.range(0, ids().size())
        .filter(strategy::joined)
        .mapToObj(strategy::explain)
        .toList();
  }

  /** The ids of all, also of those that join later. They are the same in every release. */
  public List<String> ids() {
    return strategy.expertIds();
  }

  /** In the order of the ids. */
  public List<String> names() {
    return IntStream.range(0, ids().size()).mapToObj(i -> strategy.expert(i).name()).toList();
  }

  /** In the order of the ids. They must not be written to. */
  public double[] weights() {
    return strategy.weights();
  }
}
