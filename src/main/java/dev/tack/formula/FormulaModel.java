package dev.tack.formula;

import dev.tack.api.Internal;
import dev.tack.api.PublicApi;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.SizeLimits;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A model that is written as formulas, in YAML or JSON. docs/formulas.md has the form. It never
 * changes, and may be shared between threads.
 */
@PublicApi
public final class FormulaModel {
  private final String source;
  private final Formulas formulas;

  private final Syntax syntax;

  private FormulaModel(
      String source,
      SourceNode root,
      Syntax syntax,
      SizeLimits limits,
      UnaryOperator<Variable> change,
      double[] values) {
    this.source = source;
    this.syntax = syntax;
    Formulas plain = new Formulas(root, syntax, limits, false, change, values);
    // An MDP's transitions are the same in every step.
    formulas =
        plain.signals.isEmpty() && plain.movesByStep()
            ? new Formulas(root, syntax, limits, true, change, values)
            : plain;
  }

  /** Throws {@link InvalidInputException}, with the field and the place in its formula. */
  public static FormulaModel parse(String source) {
    return parse(source, SizeLimits.ofHeap());
  }

  @Internal
  public static FormulaModel parse(String source, SizeLimits limits) {
    return new FormulaModel(
        source,
        SourceNode.parse(source),
        new Syntax(),
        limits,
        UnaryOperator.identity(),
        new double[0]);
  }

  /** A model whose source has other values for some of its parameters. A refusal names them. */
  public FormulaModel with(Map<String, Double> parameters) {
    String changed = sourceWith(source, parameters);
    return Parameters.blame(
        parameters,
        () -> {
          FormulaModel other = parse(changed);
          other.formulas.requireNoNewFailure(() -> formulas);
          return other;
        });
  }

  /**
   * A source with other values for some of its parameters, which may not be usable with its own.
   */
  @Internal
  public static String sourceWith(String source, Map<String, Double> parameters) {
    Parameters own =
        new Parameters(SourceNode.parse(source), new double[0], new Scope(new Syntax()));
    return own.writtenInto(source, own.read(parameters));
  }

  /**
   * The model under a session's values of its parameters: see {@link Parameters}. Its source stays.
   */
  @Internal
  public FormulaModel under(double[] values, SizeLimits limits) {
    FormulaModel other =
        new FormulaModel(source, formulas.source, syntax, limits, UnaryOperator.identity(), values);
    if (other.formulas.horizon != formulas.horizon
        || (other.formulas.draws.size() > 1) != (formulas.draws.size() > 1)) {
      throw new InvalidInputException(
          "The horizon, or whether there is chance, would change. That takes a new model.");
    }
    other.formulas.requireNoNewFailure(() -> formulas);
    return other;
  }

  /** The value of each parameter. */
  public Map<String, Double> parameters() {
    return formulas.parameters.values();
  }

  /** Whether a model with a field of this name is one of formulas, and not one of rows. */
  @Internal
  public static boolean isOwnField(String name) {
    return List.of(Formulas.FIELDS).contains(name)
        && !List.of("name", "horizon", "discount", "endLoss", "certainty").contains(name);
  }

  /** As it was written. */
  public String source() {
    return source;
  }

  /** The names of its signals, in the order in which a round gives them. */
  public List<String> signals() {
    return formulas.signals;
  }

  /** The ordinary MDP that a model without signals is. */
  public Mdp toMdp() {
    if (formulas.cadence != null) {
      throw new InvalidInputException("A model on a clock is no MDP. Play it with ClockLearner.");
    }
    if (!signals().isEmpty()) {
      throw new InvalidInputException(
          "A model with signals has no fixed transitions, so it is no MDP. Play it with"
              + " SignalLearner.");
    }
    if (formulas.certainty != null) {
      throw new InvalidInputException(
          "A model with a certainty has its transitions learnt, which a session of the service"
              + " does. Leave it out to take them as facts.");
    }
    return declare(SizeLimits.ofHeap());
  }

  /** Its MDP; with signals, one that has only its names and sizes. */
  @Internal
  public Mdp declare(SizeLimits limits) {
    if (formulas.cadence != null) {
      throw new InvalidInputException(
          "A model on a clock has no rounds. Play it with ClockLearner.");
    }
    return Tabulation.of(formulas, limits);
  }

  @Internal
  public Formulas formulas() {
    return formulas;
  }

  @Internal
  public @Nullable String name() {
    return formulas.source.find("name").map(SourceNode::scalar).orElse(null);
  }

  /**
   * This model with half the spacing, but for variables in steps of 1 that only count. It may be
   * refused as any model is.
   */
  @Internal
  public FormulaModel finer(boolean statesCount) {
    return new FormulaModel(
        source,
        formulas.source,
        syntax,
        SizeLimits.NONE,
        own ->
            own.by() == 1 && (statesCount || !formulas.states.variables().contains(own))
                ? own
                : new Variable(own.name(), own.from(), own.to(), 2 * own.points() - 1, own.start()),
        formulas.parameters.changed());
  }
}
