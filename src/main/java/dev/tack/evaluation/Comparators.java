package dev.tack.evaluation;

import java.util.List;

/** Scores policies that are chosen in hindsight, or by the user, on a series of closed rounds. */
public interface Comparators {
  /** The best policy for each window of so many rounds; with all the rounds, the best fixed one. */
  Benchmark bestPerWindow(long window);

  /** The user's own policies. The first piece starts at round 1, and the others follow in order. */
  Benchmark of(List<Hindsight.Piece> pieces);
}
