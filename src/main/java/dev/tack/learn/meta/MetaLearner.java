package dev.tack.learn.meta;

/** Weighs base learners by their losses h and their predicted losses M. */
public interface MetaLearner {
  void start();

  /**
   * The weights for a round.
   *
   * @param hintError V, the summed squared errors of the hints so far
   */
  double[] weights(long round, double hintError, double[] predicted);

  void update(double[] losses, double[] predicted);
}
