package dev.tack.learn.signals;

import dev.tack.formula.Formulas;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import dev.tack.numeric.Vectors;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import java.util.Arrays;

/** What a {@link ScenarioPlayer} takes. */
public record SignalRules(Formulas model, int features) implements Input.Handler<Input> {
  @Override
  public Input context(Input.Context context) {
    if (context.closed() != null) {
      throw new InvalidInputException(
          "closed is for models without signals. Rule actions out with allow, which may use a known"
              + " signal.");
    }
    if (context.start() != null
        && !context.start().stream()
            .allMatch(one -> one.state() < model.states.size() && one.probability() >= 0)) {
      throw new InvalidInputException("start names what the model does not have.");
    }
    if ((context.point() != null && context.point().length != model.next.size())
        || (context.parameters() != null
            && context.parameters().length != model.parameters.names().size())) {
      throw new InvalidInputException("start or parameters names what the model does not have.");
    }
    if (context.hint() != null) {
      require(context.hint(), true);
    }
    if (context.features() != null) {
      require("features", context.features(), features, true);
    }
    return context;
  }

  @Override
  public Input feedback(Input.Feedback feedback) {
    require(feedback.costs(), false);
    return feedback;
  }

  @Override
  public Input open(Input.Open open) {
    return open;
  }

  @Override
  public Input giveUp(Input.GiveUp giveUp) {
    return giveUp;
  }

  public void require(Costs costs, boolean gaps) {
    if (!(costs instanceof Costs.Signals)) {
      throw new InvalidInputException(
          "This model's losses and states follow from its formulas, so give its signals: "
              + Words.quote(model.signals)
              + ".");
    }
    require("signals", costs.values(), model.signals.size(), gaps);
  }

  private void require(String field, double[] values, int each, boolean gaps) {
    if (each == 0 || (values.length != each && values.length != each * model.horizon)) {
      throw new InvalidInputException(
          String.format(
              "%s has %s numbers. Give %s, or that many for each step.",
              field, values.length, each));
    }
    if (!Arrays.stream(values)
        .allMatch(value -> Math.abs(value) <= 1e100 || (gaps && Double.isNaN(value)))) {
      throw new InvalidInputException(
          field + " must be numbers within ±1e100, so that formulas and sums cannot overflow.");
    }
  }

  /** Signals that have passed, with a value for each step. */
  public double[] bySteps(Costs costs) {
    return Vectors.repeat(costs.values(), model.horizon * model.signals.size());
  }
}
