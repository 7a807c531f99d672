package dev.tack.io.request;

import static java.util.Objects.requireNonNullElse;

import dev.tack.evaluation.Hindsight;
import dev.tack.io.text.InputLimits;
import dev.tack.mdp.InvalidInputException;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A client's own policies, to compare a session with. */
@Schema(
    description =
        "Give one policy for all rounds, or policies that follow each other. Actions that are"
            + " left out have probability 0.")
public record RegretRequest(@Nullable PairValues policy, @Nullable List<PolicyPiece> policies) {
  /** One of them. */
  public record PolicyPiece(
      @Schema(description = "The first round that plays it. The first piece starts at 1.")
          Long from,
      PairValues policy) {}

  /** The policies, checked against the number of closed rounds. */
  public List<Hindsight.Piece> pieces(PairReader reader, long closed, InputLimits limits) {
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
