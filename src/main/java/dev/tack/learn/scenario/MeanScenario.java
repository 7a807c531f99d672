package dev.tack.learn.scenario;

import dev.tack.learn.engine.PlayerView;
import dev.tack.learn.forecast.SeriesShape;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.FadingMean;
import dev.tack.round.Report;
import dev.tack.round.Round;
import dev.tack.round.Scenarios;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Greedy, follow-the-leader and fading-leader: one scenario, which is a fading mean of the signals,
 * or the hint.
 */
public final class MeanScenario implements ScenarioSource {
  private final int length;
  private final FadingMean mean;

  public MeanScenario(SeriesShape shape, double span, StateStore state) {
    length = shape.size();
    mean = new FadingMean(span, state.slot("mean"));
  }

  @Override
  public List<Report.Member> experts() {
    return List.of(mean.describePlanner());
  }

  @Override
  public List<@Nullable Scenarios> scenarios(
      Round round, double[] hint, double[] features, int most) {
    return List.of(Scenarios.of(Arrays.copyOf(mean.get(), length)).given(hint));
  }

  @Override
  public void learn(Round round, double[] signals) {
    mean.add((double) round.place(), signals, round);
  }

  @Override
  public PlayerView.Memory memory() {
    return new PlayerView.Memory(8L * length, 0, 0);
  }
}
