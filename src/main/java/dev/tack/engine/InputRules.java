package dev.tack.engine;

import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Model;
import java.util.List;

/** What a session takes. Every input passes here once, before it is applied or stored. */
public final class InputRules {
  /** Larger losses are refused, because sums of them over episodes and rounds could overflow. */
  public static final double LARGEST_LOSS = 1e250;

  /** Inputs that have passed. */
  public static final class Checked {
    private final List<Input> inputs;

    private Checked(List<Input> inputs) {
      this.inputs = inputs;
    }

    public List<Input> inputs() {
      return inputs;
    }
  }

  private final Model model;
  private final Settings settings;

  public InputRules(Model model, Settings settings) {
    this.model = model;
    this.settings = settings;
  }

  /** Throws {@link InvalidInputException} for the first input that cannot be taken. */
  public Checked check(List<Input> inputs) {
    for (Input input : inputs) {
      if (input instanceof Input.Feedback feedback) {
        checkLoss(feedback.costs());
      } else if (input instanceof Input.Context context) {
        checkHint(context.hint());
      }
    }
    return new Checked(inputs);
  }

  /** Another session's inputs, without the advice that this algorithm has no use for. */
  public List<Input> usable(List<Input> inputs) {
    return inputs.stream()
        .filter(input -> !(input instanceof Input.Context) || settings.algorithm().takesHints())
        .toList();
  }

  private void checkLoss(Costs costs) {
    double[] loss = numbers("loss", costs);
    if (settings.algorithm().fromPaper()) {
      settings.range().require(model, "loss", loss, 0);
    }
    model.requireBounded("loss", loss);
  }

  private void checkHint(Costs costs) {
    settings.algorithm().require(Algorithm.Option.HINT);
    double[] hint = numbers("hint", costs);
    if (settings.algorithm().fromPaper()) {
      settings.range().require(model, "hint", hint, 1);
    } else {
      model.requireBounded("hint", hint);
    }
  }

  private double[] numbers(String field, Costs costs) {
    double[] values = costs.values();
    if (values.length != model.mdp().pairs()) {
      throw new InvalidInputException(
          field
              + " has "
              + values.length
              + " numbers, and the MDP has "
              + model.mdp().pairs()
              + " pairs.");
    }
    for (int j = 0; j < values.length; j++) {
      if (!(Math.abs(values[j]) <= LARGEST_LOSS)) {
        throw new InvalidInputException(
            field
                + " of "
                + model.mdp().describe(j)
                + " is "
                + values[j]
                + ". It must be finite and within ±1e250, so that sums cannot overflow.");
      }
    }
    return values;
  }
}
