package dev.tack.formula;

import dev.tack.api.Internal;
import dev.tack.api.PublicApi;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.SizeLimits;
import java.util.List;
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

  private FormulaModel(String source, SizeLimits limits, UnaryOperator<Variable> change) {
    this.source = source;
    SourceNode root = SourceNode.parse(source);
    Formulas plain = new Formulas(root, limits, false, change);
    // An MDP's transitions are the same in every step.
    formulas =
        plain.signals.isEmpty() && plain.movesByStep()
            ? new Formulas(root, limits, true, change)
            : plain;
  }

  /** Throws {@link InvalidInputException}, with the field and the place in its formula. */
  public static FormulaModel parse(String source) {
    return parse(source, SizeLimits.ofHeap());
  }

  @Internal
  public static FormulaModel parse(String source, SizeLimits limits) {
    return new FormulaModel(source, limits, UnaryOperator.identity());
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
   * The same with half the spacing, but for variables in steps of 1 that only count. It may be
   * refused as any model is.
   */
  @Internal
  public FormulaModel finer(boolean statesCount) {
    return new FormulaModel(
        source,
        SizeLimits.NONE,
        own ->
            own.by() == 1 && (statesCount || !formulas.states.variables().contains(own))
                ? own
                : new Variable(
                    own.name(), own.from(), own.to(), 2 * own.points() - 1, own.start()));
  }
}
