package dev.tack.formula;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.SizeLimits;
import dev.tack.mdp.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * A user's policy as a formula for each action variable, such as {@code reserve: if(step < 12, 3,
 * 0)}. It serves one thread.
 */
public final class Rule {
  private static final int LONGEST_MEAN = 10_000;

  private final Formulas model;
  private final List<SourceNode> sources;
  private final List<Term> terms;
  private final Frame frame;

  private final FormulaModel given;
  private final SourceNode source;
  private final List<Mean> means = new ArrayList<>();

  /** The mean of a signal over so many steps before the present one. */
  public record Mean(int signal, int steps) {}

  private Rule(FormulaModel given, SourceNode source, double[] parameters) {
    this.given = given;
    this.source = source;
    // Its terms go into a copy, as the model is shared.
    model = given.under(parameters, SizeLimits.NONE).formulas();
    List<String> names = model.actions.names();
    sources = names.stream().map(source.only(names.toArray(String[]::new))::get).toList();
    model.scope.mean = model.cadence == null ? null : this::mean;
    terms = sources.stream().map(model.scope::formula).toList();
    for (int v = 0; v < terms.size(); v++) {
      if (!model.isKnownAhead(terms.get(v))
          || terms.get(v).uses(model.firstAction(), model.firstDraw())) {
        throw sources
            .get(v)
            .fault(
                "a rule may use the state, "
                    + (model.cadence == null ? "step" : "the calendar, mean(signal, steps)")
                    + " and the known signals. The action is chosen before the others are seen.");
      }
    }
    frame = new Frame(terms, model.inputs + means.size(), new BitSet(), 1);
  }

  private Term mean(List<Term> arguments, Function<String, InvalidInputException> fault) {
    Term of = arguments.get(0);
    Term last = arguments.get(arguments.size() - 1);
    int signal = of.operation == null ? of.inputs.nextSetBit(0) - model.firstSignal() : -1;
    double steps = arguments.size() == 2 && last.isNumber() ? last.numbers[0] : 0;
    if (signal < 0
        || signal >= model.signals.size()
        || steps < 1
        || steps > LONGEST_MEAN
        || steps != Math.rint(steps)) {
      throw fault.apply(
          "must be mean(signal, steps), with a whole number of steps from 1 to "
              + LONGEST_MEAN
              + ".");
    }
    means.add(new Mean(signal, (int) steps));
    return model.scope.terms.input(model.inputs + means.size() - 1);
  }

  /** The means that it uses. {@link #action} takes their values after those of the step. */
  public List<Mean> means() {
    return means;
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
    frame.set(model.firstSignal(), signals, step * model.width, model.width + means.size());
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
