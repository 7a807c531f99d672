package dev.tack.learn.strategy;

import dev.tack.learn.state.StateStore;
import dev.tack.mdp.Model;
import dev.tack.round.Report;
import dev.tack.round.Round;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Plans on a fading mean of the losses: greedy, follow-the-leader and fading-leader. */
public final class Leader extends PlanningStrategy implements FullStrategy {
  private final double span;
  private final FadingMean mean;
  private final OutsideMean outside;

  public Leader(Model model, double span, StateStore state) {
    super(model, state);
    this.span = span;
    mean = new FadingMean(span, state.slot("mean"));
    outside = new OutsideMean(model, span, state);
  }

  @Override
  public void decide(Round round, KnownAhead ahead) {
    play(ahead.conditions().areUsual() ? null : planner.propose(ahead.conditions(), mean::get));
  }

  @Override
  public void learn(Round round, Loss loss) {
    mean.add((double) round.place(), loss.live(), round);
    outside.add(round, loss);
    planner.plan(mean.get(), Integer.MAX_VALUE);
  }

  @Override
  public @Nullable OutsideGuide guide() {
    return planner.guide(outside.get());
  }

  @Override
  public int vectors() {
    return 6;
  }

  @Override
  public Report report(Round open) {
    return new Report(() -> List.of(mean.describePlanner()), memory(span));
  }
}
