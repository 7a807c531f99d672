package dev.tack.learn.scenario;

import dev.tack.learn.engine.PlayerView;
import dev.tack.round.Forecast;
import dev.tack.round.Report;
import dev.tack.round.Round;
import dev.tack.round.Scenarios;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a learner expects of the signals: a set of scenarios for each of its experts. */
public interface ScenarioSource {
  List<Report.Member> experts();

  /**
   * Each expert's scenarios for the open round; null for one that sleeps. The first never does.
   *
   * @param hint empty, or with NaN where it says nothing
   * @param features empty, or step by step
   * @param most how many each may have
   */
  List<@Nullable Scenarios> scenarios(Round round, double[] hint, double[] features, int most);

  /** After how many rounds an expert's scenarios come round again; 1 if it has no season. */
  default int period(int expert) {
    return 1;
  }

  /**
   * Whether hints have lately been so good that all experts plan on them. Those then differ only in
   * what they take a state to be worth after the round.
   */
  default boolean trustsHint() {
    return false;
  }

  /** Takes a round's signals, step by step. */
  void learn(Round round, double[] signals);

  default Optional<Forecast> forecast() {
    return Optional.empty();
  }

  /** Its memory, and the most that its rows add. */
  PlayerView.Memory memory();
}
