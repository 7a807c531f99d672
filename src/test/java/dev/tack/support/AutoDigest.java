package dev.tack.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.backtest.ClockBacktest;
import dev.tack.evaluation.Run;
import dev.tack.io.clock.ClockHistory;
import dev.tack.io.clock.ClockOptions;
import dev.tack.io.shape.HistoryOptions;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Records;
import dev.tack.io.text.Text;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.SizeLimits;
import dev.tack.problem.Definition;
import dev.tack.projection.Polytope;
import dev.tack.simulation.Worlds;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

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
    ClockHistory till =
        new ClockHistory(
            Text.of(Examples.text("assortment-synthetic.csv").getBytes(UTF_8), UTF_8),
            Definition.of(Examples.text("assortment.yaml"), SizeLimits.NONE)
                .analyse(SizeLimits.NONE)
                .onClock(),
            Records.construct(
                HistoryOptions.class,
                part ->
                    Map.of("sum", List.of("demand"), "column", List.of("demand=quantity"))
                        .get(part.getName())),
            Records.construct(
                ClockOptions.class,
                part -> Map.of("by", List.of("product"), "from", "2024-04-10").get(part.getName())),
            InputLimits.NONE);
    System.out.println(new ClockBacktest(till, null).run(() -> {}).members());
  }
}
