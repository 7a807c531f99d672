package dev.tack.service.api;

import static java.util.Objects.requireNonNullElse;

import dev.tack.io.history.HistoryCsv;
import dev.tack.service.format.Event;
import dev.tack.service.http.AlsoCsv;
import dev.tack.service.http.Negotiation;
import dev.tack.service.session.HistoryService;
import dev.tack.service.session.Page;
import dev.tack.service.session.Series;
import dev.tack.service.session.SessionService;
import dev.tack.service.session.SessionState;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** A session's past rounds. */
@RestController
@RequestMapping("/api/v1/sessions/{id}")
@Tag(name = ApiDocs.HISTORY)
class HistoryController {

  private final SessionService sessions;
  private final HistoryService history;

  HistoryController(SessionService sessions, HistoryService history) {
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
      @Parameter(
              description =
                  "True adds each round's loss or signals, its features and its conditions.")
          @RequestParam(defaultValue = "false")
          boolean losses,
      @RequestParam(required = false) @Nullable String format,
      HttpServletRequest request,
      HttpServletResponse response)
      throws IOException {
    boolean csv = Negotiation.wantsCsv(request, format);
    SessionState session = sessions.get(sessions.resolve(id));
    Page.Request wanted =
        new Page.Request(requireNonNullElse(page, 0), requireNonNullElse(size, 1000));
    if (!csv) {
      return history.page(session, wanted, losses, event -> PastRound.of(event, session, losses));
    }
    history.reserveChunks(session, 1);

    response.setHeader("X-Total-Count", Long.toString(session.closed()));
    long last =
        page == null && size == null ? Long.MAX_VALUE : (long) wanted.offset() + wanted.size();
    boolean conditions =
        losses
            && history.rounds(session, wanted.offset() + 1L, last).anyMatch(Event::hasConditions);
    HistoryCsv table =
        new HistoryCsv(
            Negotiation.csv(response),
            session.mdp().rounds(),
            session.engine(),
            session.info().settings(),
            losses,
            conditions);
    for (Iterator<Event> events = history.rounds(session, wanted.offset() + 1L, last).iterator();
        events.hasNext(); ) {
      Event event = events.next();
      table.write(
          event.played(session.engine().flatForm()),
          event.time(),
          event.charge(),
          event.cumulativeLoss());
    }
    table.finish();
    return null;
  }

  @GetMapping("/series")
  @Operation(summary = "Get the whole history, thinned to at most 512 points for plotting")
  Series.View getSeries(@PathVariable String id) {
    return history.series(sessions.resolve(id));
  }
}
