package dev.tack.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tack.evaluation.Outcome;
import dev.tack.format.LossCsv;
import dev.tack.mdp.Mdp;
import dev.tack.session.Event;
import dev.tack.session.HistoryService;
import dev.tack.session.Page;
import dev.tack.session.RoundService;
import dev.tack.session.Series;
import dev.tack.session.SessionService;
import dev.tack.session.SessionState;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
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
      double @Nullable [] loss) {
    static PastRound of(Event event) {
      Outcome outcome = event.outcome();
      return new PastRound(
          event.round(),
          outcome.expectedLoss(),
          event.cumulativeLoss(),
          outcome.stationaryLoss(),
          outcome.moved(),
          event.loss());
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

  HistoryController(SessionService sessions, HistoryService history) {
    this.sessions = sessions;
    this.history = history;
  }

  @GetMapping("/rounds")
  @AlsoCsv
  @Operation(
      summary = "List the closed rounds, oldest first",
      description = "As JSON, or as CSV with `format=csv` or `Accept: text/csv`.")
  @Nullable Page<PastRound> listRounds(
      @PathVariable String id,
      @RequestParam(defaultValue = "0") int page,
      @RequestParam(defaultValue = "1000") int size,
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
    Page<PastRound> rounds =
        history.rounds(session, new Page.Request(page, size), losses).map(PastRound::of);
    if (!csv) {
      return rounds;
    }
    response.setContentType("text/csv;charset=UTF-8");
    response.setHeader("X-Total-Count", Long.toString(rounds.total()));
    writeCsv(rounds.items(), session.mdp().model().mdp(), losses, response.getOutputStream());
    return null;
  }

  private static void writeCsv(List<PastRound> rounds, Mdp mdp, boolean losses, OutputStream out)
      throws IOException {
    try (CSVPrinter csv =
        CSVFormat.RFC4180.print(new BufferedWriter(new OutputStreamWriter(out, UTF_8)))) {
      Stream<String> pairs =
          IntStream.range(0, losses ? mdp.pairs() : 0).mapToObj(j -> LossCsv.header(mdp, j));
      csv.printRecord(
          Stream.concat(Stream.concat(Stream.of("round"), LossCsv.RESULT_COLUMNS.stream()), pairs)
              .toList());
      for (PastRound past : rounds) {
        Stream<Number> results =
            Stream.of(
                past.round,
                past.expectedLoss,
                past.cumulativeLoss,
                past.stationaryLoss,
                past.switchingCost);
        csv.printRecord(
            Stream.concat(
                    results, Arrays.stream(requireNonNullElse(past.loss, new double[0])).boxed())
                .toList());
      }
    }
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
    SessionState session = sessions.get(sessions.resolve(id));
    Mdp mdp = session.mdp().model().mdp();
    int offset = RoundService.policyOffset(mdp, step);
    double[] policy = session.run().learner().policy();
    double[] visits =
        session.mdp().model().visits(session.run().learner().occupancy(), offset / mdp.pairs());
    String wanted = search.toLowerCase(Locale.ROOT);
    List<Integer> states =
        IntStream.range(0, visits.length)
            .filter(
                x -> mdp.acts(x) && mdp.states().get(x).toLowerCase(Locale.ROOT).contains(wanted))
            .boxed()
            .sorted(Comparator.comparingDouble(x -> -visits[x]))
            .toList();
    return Answers.page(
        new Page.Request(page, size),
        states.size(),
        i -> {
          int x = states.get(i);
          Map<String, Double> actions = new LinkedHashMap<>();
          IntStream.range(mdp.firstPair()[x], mdp.firstPair()[x + 1])
              .forEach(j -> actions.put(mdp.action(j), policy[offset + j]));
          return new StatePolicy(mdp.states().get(x), visits[x], actions);
        });
  }
}
