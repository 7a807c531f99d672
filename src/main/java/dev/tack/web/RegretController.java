package dev.tack.web;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.evaluation.Benchmark;
import dev.tack.evaluation.Hindsight;
import dev.tack.evaluation.Outcome;
import dev.tack.evaluation.RegretBound;
import dev.tack.format.LossCsv;
import dev.tack.format.Options;
import dev.tack.format.PairValues;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.ModelKind;
import dev.tack.session.HistoryService;
import dev.tack.session.SessionService;
import dev.tack.session.SessionState;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Compares a session with policies chosen in hindsight, or by the client. */
@RestController
@RequestMapping("/api/v1/sessions/{id}/regret")
@Tag(name = ApiDocs.HISTORY)
class RegretController {
  private enum Against {
    FIXED,
    WINDOW,
    ROUND
  }

  @Schema(
      description =
          "Give one policy for all rounds, or policies that follow each other. Actions that are"
              + " left out have probability 0.")
  record RegretRequest(@Nullable PairValues policy, @Nullable List<PolicyPiece> policies) {}

  record PolicyPiece(
      @Schema(description = "The first round that plays it. The first piece starts at 1.")
          Long from,
      PairValues policy) {}

  record Comparison(
      double loss,
      @Schema(description = "The session's loss less this one.") double regret,
      @Schema(
              description =
                  "The summed L1 distances between its consecutive occupancies, which is also its"
                      + " switching cost.")
          double pathLength,
      @Schema(description = "For infinite horizon, where loss is the true loss.")
          @Nullable Double stationaryLoss,
      @Schema(
              description = "What its policies are best by.",
              allowableValues = {"loss", "stationaryLoss", "client"})
          String chosenBy,
      @Schema(description = "The theorem's bound on the regret, where one applies.")
          @Nullable Double bound,
      String boundNote) {}

  record RegretResponse(
      long rounds,
      double loss,
      @Nullable Double stationaryLoss,
      @Schema(
              description =
                  "The summed L1 distances between the session's consecutive occupancies.")
          double switchingCost,
      @Nullable Comparison bestFixed,
      @Nullable Long window,
      @Nullable Comparison bestPerWindow,
      @Nullable Comparison bestPerRound,
      @Nullable Comparison supplied) {}

  private final SessionService sessions;
  private final HistoryService history;

  RegretController(SessionService sessions, HistoryService history) {
    this.sessions = sessions;
    this.history = history;
  }

  @GetMapping
  @Operation(
      summary = "Compare with the best fixed policy, the best per window and the best per round")
  RegretResponse getRegret(
      @PathVariable String id,
      @Parameter(description = "Rounds in a window. Default: the root of the closed rounds.")
          @RequestParam(required = false)
          @Nullable Long window,
      @Parameter(
              description = "Any of fixed, window and round. The last plans once for every round.")
          @RequestParam(defaultValue = "fixed,window,round")
          String against) {
    if (window != null && window < 1) {
      throw new InvalidInputException("window is " + window + ". It must be at least 1.");
    }
    List<Against> wanted =
        Arrays.stream(against.split(",", -1))
            .map(one -> requireNonNull(Options.choice("against", one, Against.values())))
            .toList();
    SessionState session = sessions.get(sessions.resolve(id));
    long length =
        requireNonNullElse(
            window, (long) Math.max(1, Math.ceil(Math.sqrt((double) session.closed()))));
    BiFunction<Against, Long, @Nullable Comparison> best =
        (kind, rounds) ->
            wanted.contains(kind)
                ? compare(
                    session,
                    history.hindsight(session).bestPerWindow(rounds),
                    continuing(session) ? "stationaryLoss" : "loss")
                : null;
    Outcome own = session.run().total();
    return new RegretResponse(
        session.closed(),
        own.expectedLoss(),
        stationary(session, own),
        own.moved(),
        best.apply(Against.FIXED, Long.MAX_VALUE),
        wanted.contains(Against.WINDOW) ? length : null,
        best.apply(Against.WINDOW, length),
        best.apply(Against.ROUND, 1L),
        null);
  }

  @PostMapping
  @Operation(summary = "Compare with policies of your own")
  @Takes(RegretRequest.class)
  RegretResponse compareWithPolicies(@PathVariable String id, Body body) {
    SessionState session = sessions.get(sessions.resolve(id));
    Comparison supplied =
        compare(session, history.hindsight(session).of(pieces(body, session)), "client");
    Outcome own = session.run().total();
    return new RegretResponse(
        session.closed(),
        own.expectedLoss(),
        stationary(session, own),
        own.moved(),
        null,
        null,
        null,
        null,
        supplied);
  }

  private static List<Hindsight.Piece> pieces(Body body, SessionState session) {
    RegretRequest request = body.json(RegretRequest.class);
    PairValues one = request.policy();
    List<PolicyPiece> given =
        one != null
            ? List.of(new PolicyPiece(1L, one))
            : requireNonNullElse(request.policies(), List.of());
    if (given.isEmpty() || (one != null && request.policies() != null)) {
      throw new InvalidInputException(
          "Give either policy, or policies as a list of {from, policy}.");
    }
    Mdp mdp = session.mdp().model().mdp();
    LossCsv.requireRoom(given.size(), mdp, body.limits());
    List<Hindsight.Piece> pieces = new ArrayList<>();
    for (PolicyPiece piece : given) {
      String field = one != null ? "policy" : "policies[" + pieces.size() + "]";
      long previous = pieces.isEmpty() ? 0 : pieces.get(pieces.size() - 1).from();
      if (pieces.isEmpty()
          ? piece.from() != 1
          : piece.from() <= previous || piece.from() > session.closed()) {
        throw new InvalidInputException(
            field
                + ".from is "
                + piece.from()
                + ". The first is 1, each is later than the last, and none is past the "
                + session.closed()
                + " closed rounds.");
      }
      pieces.add(
          new Hindsight.Piece(piece.from(), session.mdp().reader().policy(field, piece.policy())));
    }
    return pieces;
  }

  private static Comparison compare(SessionState session, Benchmark other, String chosenBy) {
    RegretBound bound =
        RegretBound.of(
            session.mdp().polytope(), session.info().settings(), session.run().learner(), other);
    Outcome total = other.total();
    return new Comparison(
        total.expectedLoss(),
        session.run().total().expectedLoss() - total.expectedLoss(),
        total.moved(),
        stationary(session, total),
        chosenBy,
        bound.value(),
        bound.note());
  }

  private static @Nullable Double stationary(SessionState session, Outcome total) {
    return continuing(session) ? total.stationaryLoss() : null;
  }

  private static boolean continuing(SessionState session) {
    return session.mdp().model().kind() == ModelKind.INFINITE_HORIZON;
  }
}
