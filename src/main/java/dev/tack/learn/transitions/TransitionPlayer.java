package dev.tack.learn.transitions;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.learn.engine.Learnt;
import dev.tack.learn.engine.Player;
import dev.tack.learn.engine.PlayerView;
import dev.tack.learn.partial.HintRecord;
import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.TransitionPrior;
import dev.tack.mdp.Words;
import dev.tack.numeric.Vectors;
import dev.tack.round.Charge;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import dev.tack.round.Report;
import dev.tack.round.Round;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plays a model with a horizon whose transitions are learnt. It plans on the counts: hopefully, to
 * find out what is not known, or warily, to act on what is.
 */
public final class TransitionPlayer implements Player, PlayerView {
  /** How many observations the imagined one counts as, where it is hopeful. Set by trial. */
  private static final double HOPE = 0.25;

  /**
   * It counts that much more for so many rounds in which its pair is not tried, or as many as there
   * are pairs. So a way that has opened is found.
   */
  private static final double IDLE = 100;

  private final Mdp mdp;
  private final TransitionPrior prior;
  private final double @Nullable [] range;
  private final boolean explores;
  private final OutcomeCounts counts;
  private final StepLosses losses;
  private final HintRecord hints;

  /** The policy and the start of a round. */
  private final Slot policy;

  private final Slot start;

  /** The occupancy of the round that was settled last. */
  private final Slot settled;

  /** How many steps led where rows that are facts cannot lead, and the first one's pair. */
  private final Slot contradictions;

  private Round open = new Round(1);

  /**
   * Makes one with no state yet.
   *
   * @param range the least and the largest loss of an untried pair; null to go by what is seen
   */
  public TransitionPlayer(
      Mdp mdp,
      TransitionPrior prior,
      double @Nullable [] range,
      boolean explores,
      StateStore state) {
    this.mdp = mdp;
    this.prior = prior;
    this.range = range;
    this.explores = explores;
    counts = new OutcomeCounts(mdp, prior, state.scope("counts"));
    losses = new StepLosses(mdp, state.scope("losses"));
    hints = new HintRecord(state);
    policy = state.ofRound().slot("policy");
    start = state.ofRound().slot("start");
    settled = state.slot("settled");
    contradictions = state.slot("contradictions");
  }

  @Override
  public void check(List<Input> step) {
    step.forEach(input -> input.handle(new MoveRules(mdp)));
  }

  @Override
  public void start() {}

  @Override
  public void decide(Round round, Input.Context known, boolean replayed) {
    open = round;

    hints.give(known.hint() == null ? new double[0] : known.hint().values());
    boolean hinted = known.hint() != null && (known.certain() || hints.areSound());
    double[] loss = hinted ? requireNonNull(known.hint()).values() : losses.estimate(round);
    Learnt learnt = counts.learnt(loss);
    policy.set(
        new CountPlanner(learnt.believed(), loss, learnt.counts().worth())
            .plan(imagined(loss, hinted), known.closedIn(mdp))
            .policy());
    start.set(known.startOver(mdp));
    for (int x = 0; x < mdp.states().size(); x++) {
      if (start.get()[x] > 0
          && mdp.acts(x)
          && Arrays.stream(policy.get(), mdp.firstPair()[x], mdp.firstPair()[x + 1]).sum() == 0) {
        throw new InvalidInputException(
            "closed leaves no way on from "
                + Words.quote(mdp.states().get(x))
                + ". Leave one open.");
      }
    }
  }

  /**
   * Where the losses are told, by a hint or the rows, only where a pair leads is left to imagine.
   */
  private CountPlanner.Imagined imagined(double[] loss, boolean hinted) {
    boolean told = hinted || (range == null && mdp.baseLoss() != null);
    double extreme = requireNonNullElse(range, losses.range())[explores ? 0 : 1];
    double[] idle = counts.idle(open);
    double daring = losses.daring(open);
    double[] weights = new double[mdp.pairs()];
    double[] edge = new double[mdp.pairs()];
    for (int j = 0; j < edge.length; j++) {
      weights[j] = explores ? HOPE * (1 + idle[j] / Math.max(IDLE, mdp.pairs())) : 1;
      edge[j] =
          told
              ? 0
              : explores
                  ? Math.max(0, loss[j] - extreme) * (range == null && idle[j] == 0 ? daring : 1)
                  : Math.min(0, loss[j] - extreme);
    }
    return new CountPlanner.Imagined(weights, edge, explores);
  }

  @Override
  public void play() {}

  /** The open round's policy is in a slot of its own. */
  @Override
  public void holdDecision() {}

  @Override
  public Charge learn(Round round, Costs costs) {
    List<Costs.Sighting> steps = ((Costs.Observed) costs).sightings();
    hints.judge(() -> costs.declared(mdp), () -> losses.estimate(round));
    steps.stream()
        .filter(this::contradicts)
        .forEach(
            step ->
                contradictions.set(
                    contradictions.scalar() + 1,
                    contradictions.isEmpty() ? step.pair() : contradictions.get()[1]));
    counts.see(round, steps);
    losses.see(round, steps);
    CountPlanner.Flow flow = follow(losses.estimate(round));
    double moved = settled.isEmpty() ? 0 : Vectors.distance(settled.get(), flow.occupancy());
    settled.set(flow.occupancy());
    return new Charge(flow.expectedLoss(), flow.expectedLoss(), moved);
  }

  private boolean contradicts(Costs.Sighting step) {
    return prior.isCertain(step.pair())
        && step.next() != Costs.Sighting.UNSEEN
        && Arrays.stream(
                mdp.next(), mdp.firstOutcome()[step.pair()], mdp.firstOutcome()[step.pair() + 1])
            .noneMatch(next -> next == step.next());
  }

  private CountPlanner.Flow follow(double[] loss) {
    Learnt learnt = counts.learnt(loss);
    return new CountPlanner(learnt.believed(), loss, learnt.counts().worth())
        .follow(policy.get(), start.get());
  }

  @Override
  public void restored(Round round, Input.Context known) {
    open = round;
  }

  @Override
  public PlayerView view() {
    return this;
  }

  @Override
  public double[] policy() {
    return policy.get();
  }

  @Override
  public double[] origin() {
    return start.get();
  }

  @Override
  public double[] visits(int step) {
    double[] occupancy = follow(new double[mdp.pairs()]).occupancy();
    int offset = step * mdp.pairs();
    return IntStream.range(0, mdp.states().size())
        .mapToDouble(
            x ->
                Arrays.stream(
                        occupancy, offset + mdp.firstPair()[x], offset + mdp.firstPair()[x + 1])
                    .sum())
        .toArray();
  }

  @Override
  public double wouldLose(Costs costs) {
    return follow(costs.declared(mdp)).expectedLoss();
  }

  @Override
  public double[] estimate() {
    return losses.estimate(open);
  }

  @Override
  public double[] sightings() {
    return losses.sightings();
  }

  @Override
  public double[] weights() {
    return new double[] {1};
  }

  @Override
  public Learnt learnt() {
    return counts.learnt(estimate());
  }

  @Override
  public Report report() {
    Report.Member own =
        explores
            ? new Report.Member(
                "counts",
                "plan hopefully on counts",
                "Counts where each action led, and tries those that may be better than they seem.",
                true)
            : new Report.Member(
                "counts",
                "plan warily on counts",
                "Counts where each action led, and prefers those that were seen often.",
                true);
    Report report =
        new Report(
            () -> List.of(own), Map.of(), losses.warning().stream().toList(), Optional::empty);
    return contradictions.isEmpty()
        ? report
        : report.withWarning(
            String.format(
                "%s steps led where the MDP's rows cannot lead, the first from %s. Those rows are"
                    + " taken as facts. Give the MDP a certainty to have them learnt.",
                (long) contradictions.scalar(), mdp.describe((int) contradictions.get()[1])));
  }

  @Override
  public Memory memory() {
    long table = 8L * mdp.pairs() * mdp.horizon();
    // A pair that is tried has about 1,000 bytes of filters, and is taken to have a dozen outcomes.
    return new Memory(
        3 * table + 100L * mdp.pairs() + 4096,
        1300L * mdp.pairs(),
        2 * table + 8L * mdp.states().size() + 4096);
  }
}
