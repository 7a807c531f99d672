package dev.tack.learn.transitions;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.round.Costs;
import dev.tack.round.Input;

/** What a {@link TransitionPlayer} takes. */
record MoveRules(Mdp mdp) implements Input.Handler<Input> {
  @Override
  public Input context(Input.Context context) {
    context.requireFits(mdp);
    Costs hint = context.hint();
    if (context.features() != null
        || (hint != null
            && (!(hint instanceof Costs.Losses)
                || (hint.values().length != mdp.pairs()
                    && hint.values().length != mdp.pairs() * mdp.horizon())))) {
      throw new InvalidInputException(
          "Where transitions are learnt, a hint has a loss for each pair, and there are no"
              + " features.");
    }
    if (hint != null) {
      Costs.requireInRange(hint.values(), false, j -> "hint of " + mdp.describe(j));
    }
    return context;
  }

  @Override
  public Input feedback(Input.Feedback feedback) {
    if (!(feedback.costs() instanceof Costs.Observed observed)) {
      throw new InvalidInputException(
          "This MDP's transitions are learnt, so report a round as observed: each step's state,"
              + " action, next and loss.");
    }
    observed.requireFits(mdp);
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
}
