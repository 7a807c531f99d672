package dev.tack.io.request;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tack.io.text.Records;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.MdpBuilder;
import dev.tack.mdp.SizeLimits;
import dev.tack.problem.Definition;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An MDP as a client sends it. */
@Schema(
    description =
        "A Markov decision process. Give transitions, P or source, or the fields of a model of"
            + " formulas, of which action is required. docs/formulas.md has those.")
public record MdpRequest(
    @Nullable String name,
    @Nullable TransitionRows transitions,
    @JsonProperty("P") @Nullable TransitionTable P,
    @JsonProperty("R") @Nullable Tensor R,
    @Schema(
            description = "The order of P's dimensions. Required when the shape cannot tell.",
            allowableValues = {"action,state,next", "state,action,next", "state,next,action"})
        @Nullable String axes,
    @Schema(description = "Fixes the order of the states, and makes a misspelt name an error.")
        @Nullable List<String> states,
    @Schema(description = "The same for the actions.") @Nullable List<String> actions,
    @Nullable Start start,
    @Schema(description = "States that end an episode. Their own rows are ignored.")
        @Nullable List<String> goals,
    @Schema(
            description =
                "An episode ends after this many steps. A policy is then a list, one for each"
                    + " step.")
        @Nullable Integer horizon,
    @Schema(description = "An episode ends after each step with probability 1 - discount.")
        @Nullable Double discount,
    @Nullable StateValues endLoss,
    @Schema(description = "A model of formulas, as YAML or JSON text.") @Nullable String source,
    @Schema(
            description =
                "Makes the rows a belief that is worth so many observations of each pair. Sessions"
                    + " then learn the transitions. It needs a horizon.")
        @Nullable Double certainty) {

  /**
   * Checks the request and builds its model, once.
   *
   * @param warnings from reading the body
   * @param set other values for parameters
   */
  public Definition build(SizeLimits limits, List<String> warnings, ParameterOptions set) {
    if (source == null) {
      if (set.set() != null) {
        throw new InvalidInputException(
            "set is for a model of formulas that has parameters. Leave it out.");
      }
      return Definition.of(table(limits, warnings));
    }
    if (!Set.of("name", "source").containsAll(Records.given(this).keySet())) {
      throw new InvalidInputException(
          "source is a whole model. Put all other fields but name into it.");
    }
    return Definition.of(source, set.values(), limits);
  }

  /** Its own name, or else that in its formulas. */
  public @Nullable String nameOf(Definition built) {
    return name != null ? name : built.name();
  }

  private MdpBuilder table(SizeLimits limits, List<String> warnings) {
    if ((transitions == null) == (P == null)) {
      throw new InvalidInputException(
          "Give the MDP either as transitions, with at least one row, or as P.");
    }
    Tensor matrices = P == null ? null : P.matrices();
    if (matrices == null && (R != null || axes != null)) {
      throw new InvalidInputException(
          (R != null ? "R" : "axes") + " goes with P as a list of matrices. Leave it out.");
    }
    MdpBuilder builder;
    if (matrices != null) {
      builder = Matrices.read(matrices, this, limits);
    } else {
      builder =
          transitions != null
              ? transitions.builder()
              : requireNonNull(requireNonNull(P).gymnasium());
      builder
          .states(requireNonNullElse(states, List.of()))
          .actions(requireNonNullElse(actions, List.of()));
    }
    warnings.forEach(builder::warn);
    if (start != null) {
      start.probabilities().forEach(builder::start);
    }
    if (goals != null) {
      goals.forEach(builder::goal);
    }
    if (horizon != null) {
      builder.horizon(horizon);
    }
    if (discount != null) {
      builder.discount(discount);
    }
    if (endLoss != null) {
      endLoss.values().forEach(builder::endLoss);
    }
    return certainty == null ? builder : builder.certainty(certainty);
  }
}
