package dev.tack.learn.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.learn.state.SavedState;
import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.numeric.Lazy;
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
 *
 * <p>The same inputs, in the same steps, give the same bits on any machine and with any number of
 * threads. One thread at a time may change an engine; several may read one that no longer changes.
 */
public final class Engine {
  /** Stored with each step. Raise it in each release that changes what a learner decides. */
  public static final int RELEASE = 4;

  /** The inputs of one step, which have passed the player's checks. */
  public static final class Step {
    private final List<Input> inputs;

    private Step(List<Input> inputs) {
      this.inputs = inputs;
    }

    public List<Input> inputs() {
      return inputs;
    }

    /** Of a step that closes a round, the feedback alone, for a round that waits. */
    public Step late() {
      return new Step(inputs.subList(0, 1));
    }
  }

  private final StateStore state = new StateStore();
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
  public Engine start() {
    player.start();
    player.decide(rounds.opened(), known.get(1), false);
    return this;
  }

  /** Throws {@link InvalidInputException} for the first input that cannot be taken. */
  public Step check(List<Input> inputs) {
    player.check(inputs);
    return new Step(inputs);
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

  /**
   * Applies the inputs of one step, and then decides the open round, unless they concern a waiting
   * one. If it throws, {@link #reset} it to an earlier mark.
   *
   * @return what came of the feedback, if the step has any
   */
  public @Nullable Settlement apply(Step step) {
    return new Application(null).of(step.inputs);
  }

  /** Checks and applies one step. If it throws, nothing has changed. */
  public @Nullable Settlement take(List<Input> inputs) {
    Step step = check(inputs);
    StateStore.Mark before = mark();
    try {
      return apply(step);
    } catch (RuntimeException | Error failure) {
      reset(before);
      throw failure;
    }
  }

  /** Takes the usual step with declared vectors, which the caller may write to afterwards. */
  public Charge close(double[] loss, double @Nullable [] nextHint) {
    Costs next = nextHint == null ? null : new Costs.Losses(nextHint.clone());
    return requireNonNull(take(Input.closing(round(), new Costs.Losses(loss.clone()), next)))
        .charge();
  }

  /** Applies a stored step. What it was charged is history, and is taken as it was recorded. */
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

  /** The open round, from 1. */
  public long round() {
    return rounds.open();
  }

  public Rounds rounds() {
    return rounds;
  }

  /** The sums over all settled rounds. */
  public Charge total() {
    double[] sums = total.get();
    return total.isEmpty() ? Charge.ZERO : new Charge(sums[0], sums[1], sums[2]);
  }

  /** An estimate of the memory of its state. */
  public long bytes() {
    return view().memory().fixed() + state.rowBytes();
  }

  /** About the most that seasons and waiting rounds add to {@link #bytes}. */
  public long mostGrowth() {
    return view().memory().mostRows() + rounds.mostWaiting() * view().memory().waitingRound();
  }

  /** The present state, at almost no cost, for {@link #reset} on an engine like this one. */
  public StateStore.Mark mark() {
    return state.mark();
  }

  public Engine reset(StateStore.Mark mark) {
    state.reset(mark);
    player.restored(rounds.opened(), known());
    return this;
  }

  /** The present state by name, for {@link #load} in this or a later release. */
  public SavedState save() {
    return state.save();
  }

  public Engine load(SavedState saved) {
    state.load(saved);
    player.restored(rounds.opened(), known());
    return this;
  }
}
