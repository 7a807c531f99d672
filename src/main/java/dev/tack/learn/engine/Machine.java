package dev.tack.learn.engine;

import dev.tack.learn.state.SavedState;
import dev.tack.learn.state.StateStore;
import dev.tack.round.Charge;
import dev.tack.round.FlatForm;
import dev.tack.round.Input;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A session's state, and the inputs that change it. The log, retries, checkpoints, export and the
 * budget of memory know a session as this alone, whether it has rounds or runs on a clock.
 *
 * <p>The same inputs, in the same steps, give the same bits on any machine and with any number of
 * threads. One thread at a time may change one; several may read one that no longer changes.
 */
public abstract class Machine {
  /** The inputs of one step, which have passed the checks. */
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

  /** Holds all the state, so that taking it back, saving it and loading it need no more code. */
  protected final StateStore state = new StateStore();

  /** Sets up the state of a session that has had no input. */
  public abstract Machine start();

  /** Throws {@link InvalidInputException} for the first input that cannot be taken in any state. */
  protected abstract void require(List<Input> inputs);

  /**
   * Applies the inputs of one step. If it throws, {@link #reset} it to an earlier mark.
   *
   * @return what came of the feedback, if the step has any
   */
  public abstract @Nullable Settlement apply(Step step);

  /** Applies a stored step, which is not refused. What a round was charged is taken as recorded. */
  public abstract void replay(List<Input> inputs, Charge recorded);

  /** Is called once the slots have been replaced by those of another moment. */
  protected abstract void restored();

  /** Throws any exception if a state that was loaded is not one that it can go on from. */
  public abstract void tryOut(double usualLoss);

  /** Notes that an earlier release applied the step that was just replayed. */
  public abstract void noteRedecided();

  /** This machine as one that has rounds. One that has none refuses, and names what it takes. */
  public abstract Engine withRounds();

  /** The open round, from 1. Without rounds it stays 1. */
  public abstract long round();

  /** The sums of all that was charged. */
  public abstract Charge total();

  /** The values of the model's parameters that were changed; empty if none was. */
  public abstract double[] parameters();

  public abstract FlatForm flatForm();

  /** About the most numbers in one of its steps so far. */
  public abstract long numbersPerStep();

  /** An estimate of the memory of its state. */
  public abstract long bytes();

  /** About the most that can be added to {@link #bytes}. */
  public abstract long mostGrowth();

  /** Throws {@link InvalidInputException} for the first input that cannot be taken. */
  public final Step check(List<Input> inputs) {
    require(inputs);
    return new Step(inputs);
  }

  /** Checks and applies one step. If it throws, nothing has changed. */
  public final @Nullable Settlement take(List<Input> inputs) {
    Step step = check(inputs);
    StateStore.Mark before = mark();
    try {
      return apply(step);
    } catch (RuntimeException | Error failure) {
      reset(before);
      throw failure;
    }
  }

  /** The present state, at almost no cost, for {@link #reset} on a machine like this one. */
  public final StateStore.Mark mark() {
    return state.mark();
  }

  public final Machine reset(StateStore.Mark mark) {
    state.reset(mark);
    restored();
    return this;
  }

  /** The present state by name, for {@link #load} in this or a later release. */
  public final SavedState save() {
    return state.save();
  }

  public final Machine load(SavedState saved) {
    state.load(saved);
    restored();
    return this;
  }
}
