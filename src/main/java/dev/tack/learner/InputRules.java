package dev.tack.learner;

import dev.tack.learn.partial.BanditOReps;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.Words;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import java.util.List;

/**
 * What a {@link TabularPlayer} takes. Every input passes here once, before it is applied or stored.
 */
public final class InputRules implements Input.Handler<Input> {

  private final Model model;
  private final Settings settings;

  InputRules(Model model, Settings settings) {
    this.model = model;
    this.settings = settings;
  }

  /** Throws {@link InvalidInputException} for the first input that cannot be taken. */
  void check(List<Input> inputs) {
    if (!inputs.isEmpty()
        && inputs.get(0) instanceof Input.Open
        && settings.algorithm().fromPaper()) {
      throw new InvalidInputException(
          settings.algorithm().id()
              + " needs each round's loss before the next round. These can wait: auto, greedy,"
              + " follow-the-leader, fading-leader.");
    }
    inputs.forEach(input -> input.handle(this));
  }

  @Override
  public Input open(Input.Open open) {
    return open;
  }

  @Override
  public Input giveUp(Input.GiveUp giveUp) {
    return giveUp;
  }

  @Override
  public Input context(Input.Context context) {
    Mdp mdp = model.mdp();
    if (context.hint() != null) {
      checkHint(context.hint());
    }
    if (context.certain() && settings.algorithm().fromPaper()) {
      throw new InvalidInputException(
          settings.algorithm().id()
              + " weighs every hint as a forecast, so it cannot take certain. auto can.");
    }
    if (context.features() != null) {
      requireLength("features", context.features(), settings.features().size(), "features");
      Costs.requireInRange(context.features(), true, i -> "A feature");
    }
    if (context.hasConditions() && settings.algorithm().fromPaper()) {
      throw new InvalidInputException(
          settings.algorithm().id()
              + " cannot take closed or start, as its guarantee is for one fixed MDP. auto, greedy,"
              + " follow-the-leader and fading-leader can.");
    }
    if (context.start() != null && model.kind() == ModelKind.INFINITE_HORIZON) {
      throw new InvalidInputException(
          "start is where an episode starts, and this MDP has none: each round goes on from the"
              + " last. Ask GET /action for the state that you are in.");
    }
    context.requireFits(mdp);
    return context;
  }

  @Override
  public Input feedback(Input.Feedback feedback) {
    Costs costs = feedback.costs();
    if (costs instanceof Costs.Observed observed) {
      checkObserved(observed);
    }
    double[] loss = numbers("loss", costs, settings.partial());
    if (settings.partial() && settings.algorithm().fromPaper()) {
      BanditOReps.requireEpisode(model, costs.seen(model.mdp()));
    }
    if (settings.algorithm().fromPaper()) {
      settings.range().require(model, "loss", loss, 0);
    }
    model.requireBounded("loss", loss);
    return feedback;
  }

  private void checkObserved(Costs.Observed observed) {
    if (!settings.partial()) {
      throw new InvalidInputException(
          "observed is for a session that was created with \"feedback\": \"partial\". This one"
              + " needs every pair's loss.");
    }
    observed.requireFits(model.mdp());
  }

  private void checkHint(Costs costs) {
    settings.algorithm().require(Algorithm.Option.HINT);
    double[] hint =
        numbers("hint", costs, costs instanceof Costs.Signals && !settings.algorithm().fromPaper());
    if (settings.algorithm().fromPaper()) {
      settings.range().require(model, "hint", hint, 1);
    } else {
      model.requireBounded("hint", hint);
    }
  }

  /** The costs as a declared loss with the end losses in it, once they are known to be sound. */
  private double[] numbers(String field, Costs costs, boolean gaps) {
    Mdp mdp = model.mdp();
    if (costs instanceof Costs.Signals) {
      List<String> names = mdp.pricing().signals();
      requireLength(field, costs.values(), names.size(), "signals");
      Costs.requireInRange(
          costs.values(), gaps, i -> "The signal " + Words.quote(names.get(i % names.size())));
    } else if (costs instanceof Costs.Losses) {
      requireLength(field, costs.values(), mdp.pairs(), "pairs");
    }
    double[] loss = mdp.pricing().withEndLoss(mdp, costs.declared(mdp));
    Costs.requireInRange(loss, gaps, j -> field + " of " + mdp.describe(j));
    return loss;
  }

  private void requireLength(String field, double[] values, int each, String noun) {
    if (each == 0
        || (values.length != each && values.length != (long) each * model.mdp().steps())) {
      throw new InvalidInputException(
          field + " has " + values.length + " numbers, and the MDP has " + each + " " + noun + ".");
    }
  }
}
