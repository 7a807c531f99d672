package dev.tack.learn.strategy;

import static java.util.Objects.requireNonNullElse;

import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.Vectors;
import dev.tack.round.Costs;
import dev.tack.round.Forecast;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A loss, or a forecast of one, in the user's units and with the end losses in it.
 *
 * @param declared over declared pairs, and perhaps their steps
 * @param live the same over live pairs
 * @param signals those that it was worked out from; else empty
 */
public record Loss(double[] declared, double[] live, double[] signals) {
  public static Loss of(Model model, double[] given) {
    return of(model, given, new double[0]);
  }

  public static Loss of(Model model, Costs costs) {
    return costs instanceof Costs.Signals
        ? ofSignals(model, costs.values())
        : of(model, costs.declared(model.mdp()));
  }

  public static Loss ofSignals(Model model, double[] signals) {
    return of(model, model.mdp().pricing().losses(model.mdp(), signals), signals);
  }

  /** For a forecast, in which what could make an SSP's episode endless is raised to 0. */
  public Loss bounded(Model model) {
    if (model.kind() != ModelKind.SSP) {
      return this;
    }
    double[] raised = new double[declared.length];
    Arrays.setAll(
        raised,
        j -> declared[j] < 0 && (model.repeatable(j) || !model.counts(j)) ? 0 : declared[j]);
    return new Loss(raised, model.toLive(raised), signals);
  }

  /** For a declared loss that has the end losses in it already. */
  public static Loss ofWhole(Model model, double[] declared) {
    return new Loss(declared, model.toLive(declared), new double[0]);
  }

  private static Loss of(Model model, double[] given, double[] signals) {
    double[] declared = model.mdp().pricing().withEndLoss(model.mdp(), given);
    return new Loss(declared, model.toLive(declared), signals);
  }

  /**
   * What the MDP's own rows and end losses cost, with every signal at 0; null if that is nothing.
   */
  public static @Nullable Loss ofMdp(Model model) {
    Loss own =
        of(model, requireNonNullElse(model.mdp().baseLoss(), new double[model.mdp().pairs()]));
    return Vectors.maxAbs(own.declared) > 0 ? own : null;
  }

  /**
   * For signals with gaps. Without any forecast, a gap is the mean of its signal's other steps, or
   * 0.
   */
  Loss filled(Model model, @Nullable Forecast forecast) {
    if (forecast != null && forecast.signals().length == 0) {
      return ofWhole(model, Vectors.withoutGaps(declared, forecast.loss())).bounded(model);
    }
    int count = model.mdp().pricing().signals().size();
    double[] usual =
        forecast != null
            ? forecast.signals()
            : IntStream.range(0, count)
                .mapToDouble(
                    signal ->
                        IntStream.range(0, signals.length / count)
                            .mapToDouble(step -> signals[step * count + signal])
                            .filter(value -> !Double.isNaN(value))
                            .average()
                            .orElse(0))
                .toArray();
    return ofSignals(model, Vectors.withoutGaps(signals, usual)).bounded(model);
  }
}
