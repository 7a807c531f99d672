package dev.tack.io.request;

import static java.util.Objects.requireNonNullElse;

import dev.tack.evaluation.Benchmark;
import dev.tack.evaluation.Comparators;
import dev.tack.evaluation.Hindsight;
import dev.tack.formula.Rule;
import dev.tack.io.text.InputLimits;
import dev.tack.mdp.InvalidInputException;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A client's own policies, to compare a session with. */
@Schema(
    description =
        "Give one policy for all rounds, or policies that follow each other. Actions that are"
            + " left out have probability 0.")
public record RegretRequest(
    @Nullable PairValues policy,
    @Nullable List<PolicyPiece> policies,
    @Schema(
            description =
                "For a model of formulas: a formula for each action variable, as YAML or JSON"
                    + " text.")
        @Nullable String rule) {
  /** A policy, and the round from which it is played. */
  public record PolicyPiece(
      @Schema(description = "The first round that plays it. The first piece starts at 1.")
          Long from,
      PairValues policy) {}

  /** What scores it, once it has been checked against the number of closed rounds. */
  public Function<Comparators, Benchmark> resolve(
      PairReader reader, long closed, InputLimits limits) {
    if (rule == null) {
      List<Hindsight.Piece> pieces = pieces(reader, closed, limits);
      return hindsight -> hindsight.of(pieces);
    }
    if (policy != null || policies != null) {
      throw new InvalidInputException(
          "A rule is for a model of formulas, and stands in place of policy and policies.");
    }
    Rule own = reader.index().rule(rule);
    return hindsight -> hindsight.of(own);
  }

  private List<Hindsight.Piece> pieces(PairReader reader, long closed, InputLimits limits) {
    PairValues one = policy;
    List<PolicyPiece> given =
        one != null ? List.of(new PolicyPiece(1L, one)) : requireNonNullElse(policies, List.of());
    if (given.isEmpty() || (one != null && policies != null)) {
      throw new InvalidInputException(
          "Give either policy, or policies as a list of {from, policy}.");
    }
    limits.requireBatch(given.size(), reader.mdp().pairs());
    limits.allocate((long) given.size() * reader.mdp().pairs());
    List<Hindsight.Piece> pieces = new ArrayList<>();
    for (PolicyPiece piece : given) {
      String field = one != null ? "policy" : "policies[" + pieces.size() + "]";
      long previous = pieces.isEmpty() ? 0 : pieces.get(pieces.size() - 1).from();
      if (pieces.isEmpty()
          ? piece.from() != 1
          : piece.from() <= previous || piece.from() > closed) {
        throw new InvalidInputException(
            String.format(
                "%s.from is %s. The first is 1, each is later than the last, and none is past the"
                    + " %s closed rounds.",
                field, piece.from(), closed));
      }
      pieces.add(new Hindsight.Piece(piece.from(), reader.policy(field, piece.policy())));
    }
    return pieces;
  }
}
