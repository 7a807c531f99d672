package dev.tack.support;

import dev.tack.evaluation.Run;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.projection.Polytope;
import dev.tack.simulation.Worlds;
import java.util.Arrays;

/**
 * Prints a hash of all the state of {@code auto} after a run on each model, for other JVMs to
 * match.
 */
public final class AutoDigest {
  private AutoDigest() {}

  public static void main(String[] args) {
    for (ModelKind kind : ModelKind.values()) {
      Model model = Model.of(Worlds.paper(kind, kind == ModelKind.LOOP_FREE ? 45 : 16));
      Run run = Run.start(new Polytope(model), Settings.of(Algorithm.AUTO));
      for (int round = 0; round < 40; round++) {
        run.play(Mdps.loss(model, round), round % 3 == 0 ? Mdps.loss(model, round + 1L) : null);
      }
      System.out.println(Arrays.deepHashCode(run.snapshot()));
    }
  }
}
