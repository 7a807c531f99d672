package dev.tack.formula;

import dev.tack.mdp.Mdp;
import dev.tack.mdp.SizeLimits;
import dev.tack.mdp.Words;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * A user's policy as a formula for each action variable, such as {@code reserve: if(step < 12, 3,
 * 0)}. It serves one thread.
 */
public final class Rule {
  private final Formulas model;
  private final List<SourceNode> sources;
  private final List<Term> terms;
  private final Frame frame;

  private final FormulaModel given;
  private final SourceNode source;

  private Rule(FormulaModel given, SourceNode source, double[] parameters) {
    this.given = given;
    this.source = source;
    // Its terms go into a copy, as the model is shared.
    model = given.under(parameters, SizeLimits.NONE).formulas();
    List<String> names = model.actions.variables().stream().map(Variable::name).toList();
    sources = names.stream().map(source.only(names.toArray(String[]::new))::get).toList();
    terms = sources.stream().map(model.scope::formula).toList();
    for (int v = 0; v < terms.size(); v++) {
      if (!model.isKnownAhead(terms.get(v))
          || terms.get(v).uses(model.firstAction(), model.firstDraw())) {
        throw sources
            .get(v)
            .fault(
                "a rule may use the state, step and the known signals. The action is chosen before"
                    + " the others are seen.");
      }
    }
    frame = model.frame(terms, 0, 0, 1);
  }

  /** Whether a text is meant as one, and not as a table of states. */
  public static boolean isOne(String text, FormulaModel model) {
    return Pattern.compile("(?m)(^|[{,])\\s*[\"']?[\\p{L}_][\\p{L}0-9_]*[\"']?\\s*:")
        .matcher(text)
        .results()
        .map(found -> found.group().replaceAll("[^\\p{L}0-9_]", ""))
        .anyMatch(
            name ->
                !name.equals("start")
                    || model.formulas().actions.variables().get(0).name().equals(name));
  }

  public static Rule parse(String text, FormulaModel model) {
    return new Rule(model, SourceNode.parse(text), model.formulas().parameters.changed());
  }

  /** This rule under other values of the model's parameters. */
  public Rule under(double[] parameters) {
    return Arrays.equals(parameters, model.parameters.changed())
        ? this
        : new Rule(given, source, parameters);
  }

  /** What it does, given all of a round's signals. The action may lie between the grid's. */
  public double[] action(int step, double[] state, double[] signals) {
    frame.input(Formulas.STEP)[0] = step;
    frame.set(Formulas.FIRST_STATE, state, 0, state.length);
    frame.set(model.firstSignal(), signals, step * model.signals.size(), model.signals.size());
    frame.run(1);
    Supplier<String> where =
        () -> " in state " + model.states.name(state) + (model.horizon > 0 ? ", step " + step : "");
    double[] action = new double[terms.size()];
    for (int v = 0; v < action.length; v++) {
      Variable variable = model.actions.variables().get(v);
      action[v] = frame.finite(terms.get(v), 0, where);
      if (!variable.holds(action[v])) {
        throw sources
            .get(v)
            .fault(
                String.format(
                    "the rule gives %s%s, and %s goes %s. Use clamp.",
                    Words.number(action[v]), where.get(), variable.name(), variable.bounds()));
      }
    }
    return action;
  }

  /**
   * As a declared policy of the model's MDP. A state in which it names an action that is not
   * allowed gets none.
   */
  public double[] policy(Mdp mdp) {
    double[] policy = new double[mdp.steps() * mdp.pairs()];
    for (int place = 0; place < mdp.steps() * mdp.states().size(); place++) {
      int state = place % mdp.states().size();
      int step = place / mdp.states().size();
      if (mdp.acts(state)) {
        double[] action = action(step, model.states.point(state), new double[0]);
        int index = model.actions.indexOf(action);
        if (index < 0) {
          throw sources
              .get(0)
              .fault(
                  String.format(
                      "the rule gives %s in state %s, which lies between the actions. Use round.",
                      model.actions.name(action), mdp.states().get(state)));
        }
        int pair =
            Arrays.binarySearch(
                mdp.pairAction(), mdp.firstPair()[state], mdp.firstPair()[state + 1], index);
        if (pair >= 0) {
          policy[step * mdp.pairs() + pair] = 1;
        }
      }
    }
    return policy;
  }
}
