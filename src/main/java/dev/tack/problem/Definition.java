package dev.tack.problem;

import static java.util.Objects.requireNonNull;

import dev.tack.formula.FormulaModel;
import dev.tack.formula.Parameters;
import dev.tack.formula.Unit;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.MdpBuilder;
import dev.tack.mdp.Model;
import dev.tack.mdp.SizeLimits;
import dev.tack.mdp.TransitionPrior;
import dev.tack.projection.Polytope;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A model as its user gave it.
 *
 * @param listed its table; for a model with signals that move the state, only its names and sizes;
 *     on a clock, null
 * @param formulas those that the table was made from, if any
 * @param prior how far the table is believed, if its transitions are learnt
 */
public record Definition(
    @Nullable Mdp listed, @Nullable FormulaModel formulas, @Nullable TransitionPrior prior) {
  /** A model of formulas, with other values for some of its parameters. A refusal names those. */
  public static Definition of(String source, Map<String, Double> set, SizeLimits limits) {
    if (set.isEmpty()) {
      return of(source, limits);
    }
    String changed = FormulaModel.sourceWith(source, set);
    return Parameters.blame(
        set,
        () -> {
          Definition made = of(changed, limits);
          requireNonNull(made.formulas)
              .formulas()
              .requireNoNewFailure(() -> FormulaModel.parse(source, SizeLimits.NONE).formulas());
          return made;
        });
  }

  public static Definition of(String source, SizeLimits limits) {
    FormulaModel model = FormulaModel.parse(source, limits);
    if (model.formulas().cadence != null) {
      return new Definition(null, model, null);
    }
    Mdp mdp = model.declare(limits);
    Double certainty = model.formulas().certainty;
    return new Definition(
        mdp, model, certainty == null ? null : TransitionPrior.of(mdp, certainty));
  }

  public static Definition of(MdpBuilder rows) {
    MdpBuilder.Built built = rows.buildWithPrior();
    return new Definition(built.mdp(), null, built.prior());
  }

  /** The table, or the names and sizes, of a model that has rounds. */
  public Mdp mdp() {
    return requireNonNull(listed);
  }

  /** Whether signals move its state, which may then lie between the declared ones. */
  private boolean hasScenarios() {
    return formulas != null && !formulas.signals().isEmpty();
  }

  /** Its MDP, for one who needs the transitions. */
  public Mdp table() {
    if (hasScenarios()) {
      throw new InvalidInputException(
          "The signals move this model's state, so it has no fixed transitions. Its formulas are in"
              + " its source.");
    }
    return mdp();
  }

  /** Its formulas as they were written; null if it has none. */
  public @Nullable String source() {
    return formulas == null ? null : formulas.source();
  }

  /** The name that its formulas give it, if any. */
  public @Nullable String name() {
    return formulas == null ? null : formulas.name();
  }

  public Map<String, Double> parameters() {
    return formulas == null ? Map.of() : formulas.parameters();
  }

  /** The table that {@link #analyse} must work through, if it has one. */
  public Optional<Mdp> analysed() {
    return hasScenarios() || prior != null ? Optional.empty() : Optional.of(mdp());
  }

  /** Analyses it, as the kind of model that it is. */
  public DecisionProblem analyse(SizeLimits limits) {
    if (listed == null) {
      return new ClockProblem(requireNonNull(formulas));
    }
    if (prior != null) {
      return new LearntProblem(this, limits);
    }
    return hasScenarios()
        ? new ScenarioProblem(this)
        : new TabularProblem(new Polytope(Model.of(listed, limits), limits.allocating()), formulas);
  }

  /** The units of those signals that have one. */
  public Map<String, Unit> units() {
    return formulas == null ? Map.of() : formulas.formulas().units;
  }
}
