package dev.tack.learn.clock;

import dev.tack.learn.control.Controller;
import dev.tack.learn.control.Stepper;
import dev.tack.learn.record.RecordView;
import dev.tack.learn.scenario.ClockForecasts;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** Plans one step for any of a session's members. Threads may share it. */
public final class Decider {
  /**
   * One step of a plan, as it is expected to go.
   *
   * @param low what each signal stays above in nine scenarios of ten; likewise below {@code high}
   */
  public record PlannedStep(
      int step, double[] signals, double[] low, double[] high, double[] state, double[] action) {}

  /** An action, whether {@code allow} permits it, and the plan behind it. */
  public record Plan(double[] action, boolean allowed, Supplier<List<PlannedStep>> steps) {}

  private final RecordView view;
  private final int signals;
  private final ClockForecasts forecasts;

  public Decider(ClockEngine engine, RecordView view) {
    this.view = view;
    signals = engine.record.signals;
    forecasts = new ClockForecasts(view, engine.fits);
  }

  /** The scenarios that a controller wants for a member. */
  public ClockForecasts.Prospect prospect(int member, Controller controller) {
    return forecasts.of(member, controller.reaches());
  }

  /** With {@code spread} false, its steps have no {@code low} and {@code high}. */
  public Plan plan(int member, Controller controller, double[] state, boolean spread) {
    ClockForecasts.Prospect prospect = prospect(member, controller);
    Controller.Choice choice =
        controller.prepare(prospect.scenarios(), prospect.mean()).apply(state);
    return new Plan(
        choice.action(),
        choice.allowed(),
        () -> {
          int width = controller.model().width;
          Stepper.Path path =
              new Stepper(controller.model(), false)
                  .path(choice.later(), state, 0, prospect.mean(), null);
          return IntStream.range(0, path.actions().size())
              .mapToObj(
                  lead ->
                      new PlannedStep(
                          view.now() + lead,
                          Arrays.copyOfRange(prospect.mean(), lead * width, lead * width + signals),
                          quantiles(prospect, lead * width, spread ? signals : 0, 10),
                          quantiles(prospect, lead * width, spread ? signals : 0, 90),
                          path.states().get(lead),
                          path.actions().get(lead)))
              .toList();
        });
  }

  private static double[] quantiles(
      ClockForecasts.Prospect prospect, int at, int count, double percent) {
    double[] quantiles = new double[count];
    Arrays.setAll(
        quantiles,
        of ->
            StatUtils.percentile(
                prospect.scenarios().signals().stream()
                    .filter(one -> one.length > at)
                    .mapToDouble(one -> one[at + of])
                    .toArray(),
                percent));
    return quantiles;
  }
}
