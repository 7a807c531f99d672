package dev.tack.learn.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.numeric.Lazy;
import dev.tack.numeric.Vectors;
import dev.tack.round.Batch;
import dev.tack.round.Charge;
import dev.tack.round.Costs;
import dev.tack.round.FeedbackForms;
import dev.tack.round.FlatForm;
import dev.tack.round.Input;
import dev.tack.round.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Applies {@link Input}s to a {@link Player}, and keeps the account of what it has lost. The
 * library, the server, replays, imports and the commands all run this one loop.
 */
public final class Engine extends Machine {
  /** Stored with each step. Raise it in each release that changes what a learner decides. */
  public static final int RELEASE = 4;

  private final Slot total = state.slot("ledger/total");
  private final Slot forms = state.slot("forms");

  /** The last round that was handed out by an earlier release, and then decided by this one. */
  private final Slot redecided = state.slot("redecided");

  /** How many rounds cost something else than their certain hints said. */
  private final Slot broken = state.slot("brokenHints");

  private final Mdp mdp;
  private final FlatForm flatForm;
  private final Player player;
  private final Rounds rounds;
  private final OpenRound known;
  private final Supplier<List<String>> expertIds;

  /** An engine with no state. Call {@link #start}, {@link #load} or {@link #reset} next. */
  public Engine(Mdp mdp, int features, Function<StateStore, Player> players) {
    this.mdp = mdp;
    flatForm = FlatForm.of(mdp, features);
    player = players.apply(state);
    rounds = new Rounds(state, () -> view().memory().waitingRound());
    known = new OpenRound(flatForm, state.scope("round").ofRound());
    expertIds =
        new Lazy<>(() -> view().report().experts().get().stream().map(Report.Member::id).toList());
  }

  /** Opens round 1. */
  @Override
  public Engine start() {
    player.start();
    player.decide(rounds.opened(), known.get(1), false);
    return this;
  }

  @Override
  protected void require(List<Input> inputs) {
    player.check(inputs);
  }

  /**
   * All of a batch's steps, if its first entry is for the given round. A refusal names the round.
   */
  public List<Step> check(Batch batch, long first) {
    List<Step> steps = new ArrayList<>(batch.entries().size());
    for (int i = 0; i < batch.entries().size(); i++) {
      try {
        steps.add(check(batch.step(first, i)));
      } catch (InvalidInputException refused) {
        throw batch.entries().size() == 1
            ? refused
            : new InvalidInputException(
                String.format(
                    "Round %s, at index %s of the batch: %s",
                    batch.number(first, i), i, refused.getMessage()));
      }
    }
    return steps;
  }

  /** After the inputs it decides the open round, unless they concern a waiting one. */
  @Override
  public @Nullable Settlement apply(Step step) {
    return new Application(null).of(step.inputs());
  }

  /** Takes the usual step with declared vectors, which the caller may write to afterwards. */
  public Charge close(double[] loss, double @Nullable [] nextHint) {
    Costs next = nextHint == null ? null : new Costs.Losses(nextHint.clone());
    return requireNonNull(take(Input.closing(round(), new Costs.Losses(loss.clone()), next)))
        .charge();
  }

  @Override
  public void replay(List<Input> inputs, Charge recorded) {
    new Application(recorded).of(inputs);
  }

  /**
   * One step on its way through the engine. Each method says whether the open round must be decided
   * anew.
   */
  private final class Application implements Input.Handler<Boolean> {
    private final @Nullable Charge recorded;
    private @Nullable Settlement settlement;
    private boolean openRoundSettled;

    Application(@Nullable Charge recorded) {
      this.recorded = recorded;
    }

    @Nullable Settlement of(List<Input> inputs) {
      boolean decides = false;
      for (Input input : inputs) {
        decides |= input.handle(this);
      }
      if (decides) {
        player.decide(rounds.opened(), known.get(round()), recorded != null);
      }
      return settlement;
    }

    @Override
    public Boolean context(Input.Context context) {
      known.merge(context);
      return true;
    }

    @Override
    public Boolean feedback(Input.Feedback feedback) {
      openRoundSettled = feedback.round() == round();
      if (openRoundSettled) {
        player.play();
        settlement = settle(feedback);
      } else {
        player.holdDecision();
        settlement = rounds.resume(feedback.round(), () -> settle(feedback));
      }
      return false;
    }

    @Override
    public Boolean open(Input.Open open) {
      if (!openRoundSettled) {
        if (recorded == null) {
          rounds.requireRoom();
        }
        player.play();
      }
      rounds.openNext(openRoundSettled);
      known.clear();
      return true;
    }

    @Override
    public Boolean giveUp(Input.GiveUp giveUp) {
      rounds.giveUp(giveUp.round());
      return false;
    }

    private Settlement settle(Input.Feedback feedback) {
      double[] weights = view().weights();
      Charge charge =
          player.learn(rounds.arrived(feedback.round(), feedback.time()), feedback.costs());
      Charge sum = total().plus(requireNonNullElse(recorded, charge));
      total.set(sum.expectedLoss(), sum.stationaryLoss(), sum.moved());
      forms.set(feedbackForms().with(feedback, mdp).toNumbers());
      Input.Context facts = known.get(feedback.round());
      Costs promised = facts.certainPart();
      if (promised != null && promised.contradicts(feedback.costs())) {
        broken.set(broken.scalar() + 1);
      }
      return new Settlement(charge, weights, facts.withoutHint());
    }
  }

  /** Notes that the open round and those that wait may not be decided as they were handed out. */
  @Override
  public void noteRedecided() {
    redecided.set((double) round());
  }

  /** The player's report, with a warning while any such round is unsettled. */
  public Report report() {
    Report report =
        broken.isEmpty()
            ? view().report()
            : view()
                .report()
                .withWarning(
                    (long) broken.scalar()
                        + " rounds cost something else than their certain hints said. Leave certain"
                        + " out of a hint that may be wrong.");
    report = rounds.doubt().map(report::withWarning).orElse(report);
    long last = (long) redecided.scalar();
    return last > 0
            && (last == round() || rounds.waiting().stream().anyMatch(round -> round <= last))
        ? report.withWarning(
            "An earlier release of Tack handed out round "
                + last
                + ". This release has decided it afresh, with the rounds that were waiting then,"
                + " and charges its own policies for them. Get the policy again.")
        : report;
  }

  public PlayerView view() {
    return player.view();
  }

  /** The open round's declared policy. It must not be written to. */
  public double[] policy() {
    return view().policy();
  }

  /**
   * In the order of the weights, also of those that join later. They are the same in every release.
   */
  public List<String> expertIds() {
    return expertIds.get();
  }

  public Mdp mdp() {
    return mdp;
  }

  @Override
  public FlatForm flatForm() {
    return flatForm;
  }

  /** What is known of the open round. */
  public Input.Context known() {
    return known.get(round());
  }

  public FeedbackForms feedbackForms() {
    return FeedbackForms.of(forms.get());
  }

  @Override
  public long round() {
    return rounds.open();
  }

  public Rounds rounds() {
    return rounds;
  }

  @Override
  public Charge total() {
    double[] sums = total.get();
    return total.isEmpty() ? Charge.ZERO : new Charge(sums[0], sums[1], sums[2]);
  }

  @Override
  public long bytes() {
    return view().memory().fixed() + state.rowBytes();
  }

  /** Seasons and waiting rounds make it grow. */
  @Override
  public long mostGrowth() {
    return view().memory().mostRows() + rounds.mostWaiting() * view().memory().waitingRound();
  }

  @Override
  protected void restored() {
    player.restored(rounds.opened(), known());
  }

  @Override
  public void tryOut(double usualLoss) {
    var unused = report().experts().get();
    policy();
    close(Vectors.filled(mdp.pairs(), usualLoss), null);
  }

  @Override
  public Engine withRounds() {
    return this;
  }

  @Override
  public double[] parameters() {
    return known().changedParameters();
  }

  @Override
  public long numbersPerStep() {
    return Math.max(
        (long) Math.max(mdp.pairs(), mdp.pricing().signals().size()) * mdp.steps(),
        feedbackForms().longestWalk());
  }
}
