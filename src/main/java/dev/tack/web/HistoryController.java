package dev.tack.web;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.engine.Input;
import dev.tack.evaluation.Outcome;
import dev.tack.format.HistoryCsv;
import dev.tack.format.Numbers;
import dev.tack.session.HistoryService;
import dev.tack.session.Page;
import dev.tack.session.PolicyService;
import dev.tack.session.Series;
import dev.tack.session.SessionService;
import dev.tack.session.SessionState;
import dev.tack.storage.Event;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** A session's past rounds, and its policy state by state. */
@RestController
@RequestMapping("/api/v1/sessions/{id}")
@Tag(name = ApiDocs.HISTORY)
class HistoryController {

  record PastRound(
      long round,
      double expectedLoss,
      double cumulativeLoss,
      @Schema(
              description =
                  "The occupancy's product with the loss. It differs from expectedLoss for infinite"
                      + " horizon only.")
          double stationaryLoss,
      @Schema(description = "The L1 distance of the occupancy from the previous round's.")
          double switchingCost,
      @Nullable Numbers loss) {
    static PastRound of(Event event, boolean withLoss) {
      Outcome outcome = event.outcome();
      Input.Feedback feedback = requireNonNull(event.feedback());
      return new PastRound(
          feedback.round(),
          outcome.expectedLoss(),
          event.cumulativeLoss(),
          outcome.stationaryLoss(),
          outcome.moved(),
          withLoss ? new Numbers(feedback.costs().values()) : null);
    }
  }

  record StatePolicy(
      String state,
      @Schema(
              description =
                  "Expected visits in an episode, or in the given step; for infinite horizon, the"
                      + " long-run share.")
          double visits,
      Map<String, Double> actions) {}

  private final SessionService sessions;
  private final HistoryService history;
  private final PolicyService policies;

  HistoryController(SessionService sessions, HistoryService history, PolicyService policies) {
    this.policies = policies;
    this.sessions = sessions;
    this.history = history;
  }

  @GetMapping("/rounds")
  @AlsoCsv
  @Operation(
      summary = "List the closed rounds, oldest first",
      description =
          "As JSON, or as CSV with `format=csv` or `Accept: text/csv`. Without page and size, the"
              + " CSV has all rounds.")
  @Nullable Page<PastRound> listRounds(
      @PathVariable String id,
      @Parameter(schema = @Schema(type = "integer", format = "int32", defaultValue = "0"))
          @RequestParam(required = false)
          @Nullable Integer page,
      @Parameter(schema = @Schema(type = "integer", format = "int32", defaultValue = "1000"))
          @RequestParam(required = false)
          @Nullable Integer size,
      @Parameter(description = "True adds each round's loss.") @RequestParam(defaultValue = "false")
          boolean losses,
      @Parameter(schema = @Schema(allowableValues = {"json", "csv"}))
          @RequestParam(required = false)
          @Nullable String format,
      HttpServletRequest request,
      HttpServletResponse response)
      throws IOException {
    boolean csv = Negotiation.wantsCsv(request, format);
    SessionState session = sessions.get(sessions.resolve(id));
    Page.Request wanted =
        new Page.Request(requireNonNullElse(page, 0), requireNonNullElse(size, 1000));
    if (!csv) {
      return history.page(session, wanted, losses, event -> PastRound.of(event, losses));
    }
    history.reserveChunks(session, 1);
    response.setContentType("text/csv;charset=UTF-8");
    response.setHeader("X-Total-Count", Long.toString(session.closed()));
    HistoryCsv table =
        new HistoryCsv(response.getOutputStream(), session.mdp().model().mdp(), losses);
    long last =
        page == null && size == null ? Long.MAX_VALUE : (long) wanted.offset() + wanted.size();
    for (Iterator<Event> events = history.rounds(session, wanted.offset() + 1L, last).iterator();
        events.hasNext(); ) {
      Event event = events.next();
      table.write(requireNonNull(event.feedback()), event.outcome(), event.cumulativeLoss());
    }
    table.finish();
    return null;
  }

  @GetMapping("/series")
  @Operation(summary = "Get the whole history, thinned to at most 512 points for plotting")
  Series.View getSeries(@PathVariable String id) {
    return history.series(sessions.resolve(id));
  }

  @GetMapping("/states")
  @Operation(summary = "List the open round's policy state by state, the most visited first")
  Page<StatePolicy> listStates(
      @PathVariable String id,
      @Parameter(description = "Keeps the states whose names hold this text, in any case.")
          @RequestParam(defaultValue = "")
          String search,
      @Parameter(description = "Required if the MDP has a horizon. From 0.")
          @RequestParam(required = false)
          @Nullable Integer step,
      @RequestParam(defaultValue = "0") int page,
      @RequestParam(defaultValue = "50") int size) {
    return policies
        .states(sessions.resolve(id), search, step, new Page.Request(page, size))
        .map(choice -> new StatePolicy(choice.state(), choice.visits(), choice.actions()));
  }
}
