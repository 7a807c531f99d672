package dev.tack.service.api.clock;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tack.io.clock.ClockFile;
import dev.tack.io.clock.ClockJson;
import dev.tack.io.clock.ForecastColumns;
import dev.tack.io.clock.LocalTimes;
import dev.tack.io.clock.MemberTable;
import dev.tack.io.clock.NamedRow;
import dev.tack.io.shape.HistoryOptions;
import dev.tack.io.table.ColumnMap;
import dev.tack.io.text.Notes;
import dev.tack.io.text.Records;
import dev.tack.io.text.Unsplit;
import dev.tack.learn.clock.ClockCalls;
import dev.tack.learn.clock.ClockEngine;
import dev.tack.learn.clock.TimedValues;
import dev.tack.learn.record.Timeline;
import dev.tack.mdp.InvalidInputException;
import dev.tack.service.api.Answers;
import dev.tack.service.api.ApiDocs;
import dev.tack.service.api.RequestSchema;
import dev.tack.service.http.AlsoCsv;
import dev.tack.service.http.Body;
import dev.tack.service.http.Negotiation;
import dev.tack.service.session.ClockService;
import dev.tack.service.session.RequestIdentity;
import dev.tack.service.session.SessionService;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpStatus;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.util.UriUtils;

/** The loop of a session on a clock: readings, forecasts and decisions by their time. */
@RestController
@RequestMapping("/api/v1/sessions/{id}")
@Tag(name = ApiDocs.CLOCK)
class ClockController {
  record ReadingsResponse(
      @Schema(description = "How many rows brought a value that was not on record.") int added,
      @Schema(description = "How many changed one that was.") int corrected,
      List<String> warnings) {}

  record ForecastsResponse(List<String> warnings) {}

  record DecisionResponse(
      @Schema(description = "When the step begins.") String time,
      String until,
      @Nullable Map<String, Double> action,
      @Schema(description = "The coming steps as they are expected to go, this one first.")
          @Nullable List<StepView> plan,
      @Schema(description = "In a fleet: the keys and the action of each, in the order asked.")
          @Nullable List<NamedRow> members,
      List<String> warnings) {}

  /** The header in which an answer in CSV has its warnings, each percent-encoded. */
  private static final String WARNING = "Tack-Warning";

  private final SessionService sessions;
  private final ClockService clocks;

  ClockController(SessionService sessions, ClockService clocks) {
    this.sessions = sessions;
    this.clocks = clocks;
  }

  @PostMapping("/readings")
  @Operation(
      summary = "Tell what was measured",
      description =
          "As JSON, or as a history file with its options. A value replaces only that signal at"
              + " that time. Another value for the same time is a correction, and counts as if it"
              + " had been right from the start.")
  @RequestSchema(ClockRequests.ReadingsRequest.class)
  ReadingsResponse addReadings(
      @PathVariable String id,
      Body body,
      @ParameterObject HistoryOptions options,
      @Parameter(
              description =
                  "True makes each row stand for its whole step, in place of any finer readings.")
          @RequestParam(defaultValue = "false")
          boolean replace,
      @ParameterObject ForecastOptions columns,
      @RequestHeader(name = Answers.IDEMPOTENCY_KEY, required = false) @Nullable String key) {
    return clocks.call(
        sessions.resolve(id),
        body.timedIdentity("readings", key),
        (engine, calls, retried) -> {
          Notes notes = new Notes();
          Rows rows =
              retried
                  ? Rows.NONE
                  : rows(body, "readings", engine, options, columns.forecast, notes);
          ClockCalls.Told told =
              calls.readings(
                  replace ? rows.own.stream().map(TimedValues::whole).toList() : rows.own);
          calls.forecasts(rows.forecasts);
          return new ReadingsResponse(told.added(), told.corrected(), warnings(notes, calls));
        });
  }

  @PostMapping("/forecasts")
  @Operation(
      summary = "Tell what is known or expected of coming steps",
      description =
          "Known signals such as day-ahead prices, forecasts of the others, and features. As JSON,"
              + " or as a file with its options.")
  @RequestSchema(ClockRequests.ForecastsRequest.class)
  ForecastsResponse addForecasts(
      @PathVariable String id,
      Body body,
      @ParameterObject HistoryOptions options,
      @RequestHeader(name = Answers.IDEMPOTENCY_KEY, required = false) @Nullable String key) {
    return clocks.call(
        sessions.resolve(id),
        body.timedIdentity("forecasts", key),
        (engine, calls, retried) -> {
          Notes notes = new Notes();
          calls.forecasts(
              retried ? List.of() : rows(body, "forecasts", engine, options, null, notes).own);
          return new ForecastsResponse(warnings(notes, calls));
        });
  }

  /** A body's rows, and those of its columns of forecasts. */
  private record Rows(List<TimedValues> own, List<TimedValues> forecasts) {
    static final Rows NONE = new Rows(List.of(), List.of());
  }

  private static Rows rows(
      Body body,
      String field,
      ClockEngine engine,
      HistoryOptions options,
      @Nullable List<String> forecast,
      Notes notes) {
    body.requireCsvFor(forecast == null ? Records.given(options).keySet() : Set.of("forecast"));
    if (!body.isCsv()) {
      return new Rows(
          body.json(input -> new ClockJson(engine, notes).rows(input, field)), List.of());
    }
    ForecastColumns columns = new ForecastColumns(engine, options, forecast);
    ClockFile file = columns.read(body.text(), body.limits());
    file.warnings().forEach(notes::warn);
    return new Rows(columns.readings(file), columns.forecasts(file));
  }

  private static List<String> warnings(Notes notes, ClockCalls calls) {
    return Stream.concat(notes.warnings().stream(), calls.warnings().stream()).distinct().toList();
  }

  @PostMapping("/decisions")
  @AlsoCsv
  @Operation(
      summary = "Ask what to do in a step",
      description =
          "It may bring readings and forecasts too, so that a loop is one call. A decision uses"
              + " only the readings from before its step. A fleet's members may come as a file, and"
              + " go back as CSV with `Accept: text/csv`.")
  @RequestSchema(ClockRequests.DecisionRequest.class)
  @Nullable DecisionResponse decide(
      @PathVariable String id,
      Body body,
      @Parameter(description = "Any time within the step, for a body that has none. Default: now.")
          @RequestParam(required = false)
          @Nullable String time,
      @ParameterObject TableOptions table,
      @RequestParam(required = false) @Nullable String format,
      @RequestHeader(name = Answers.IDEMPOTENCY_KEY, required = false) @Nullable String key,
      HttpServletRequest servlet,
      HttpServletResponse response)
      throws IOException {
    boolean csv = Negotiation.wantsCsv(servlet, format);
    body.requireCsvFor(Records.given(table).keySet());
    DecisionResponse answer =
        clocks.call(
            sessions.resolve(id),
            body.timedIdentity("decisions", key),
            (engine, calls, retried) -> {
              Notes notes = new Notes();
              ClockJson.Request request =
                  body.isCsv()
                      ? new ClockJson.Request(
                          OptionalLong.empty(),
                          body.text()
                              .naming(
                                  () ->
                                      MemberTable.read(
                                          body.text(),
                                          engine,
                                          ColumnMap.parse(table.column()),
                                          body.limits(),
                                          notes)),
                          List.of(),
                          List.of())
                      : body.json(new ClockJson(engine, notes)::decision);
              if (time != null && request.time().isPresent()) {
                throw new InvalidInputException(
                    "There is a time in the body and one in the query. Leave one out.");
              }
              long moment =
                  time != null
                      ? new LocalTimes(engine.settings.zone(), notes).read("time", time)
                      : request.time().orElse(Instant.now().getEpochSecond());
              if (!retried) {
                calls.begin(
                    LongStream.concat(
                        LongStream.of(moment),
                        Stream.concat(request.readings().stream(), request.forecasts().stream())
                            .mapToLong(TimedValues::time)));
                calls.readings(request.readings());
                calls.forecasts(request.forecasts());
              }
              ClockCalls.Decided decided = calls.decide(moment, request.asked(), retried);
              return answer(engine, request.asked(), decided, warnings(notes, calls));
            });
    if (!csv) {
      return answer;
    }
    answer.warnings.stream()
        .limit(4)
        .forEach(
            warning ->
                response.addHeader(
                    WARNING, UriUtils.encodeFragment(StringUtils.truncate(warning, 300), UTF_8)));
    NamedRow.writeCsv(
        Negotiation.csv(response),
        answer.members != null
            ? answer.members.stream()
            : Stream.of(new NamedRow(Map.of(), requireNonNull(answer.action))),
        List.of());
    return null;
  }

  record ForecastOptions(
      @Parameter(description = "NAME=HEADER: a column of the file that has a signal's forecasts.")
          @Unsplit
          @Nullable List<String> forecast) {}

  /** The options of a table of members. */
  record TableOptions(
      @Parameter(
              description =
                  "NAME=HEADER: the column that holds a key, a state variable or a parameter.")
          @Unsplit
          @Nullable List<String> column,
      @Parameter(description = "The sheet of a workbook. Default: the first.")
          @Nullable String sheet) {}

  private static DecisionResponse answer(
      ClockEngine engine,
      List<ClockCalls.Asked> asked,
      ClockCalls.Decided decided,
      List<String> warnings) {
    Timeline timeline = engine.timeline();
    boolean fleet = engine.settings.isFleet();
    IntFunction<Map<String, Double>> action =
        i -> engine.model().actions.byName(decided.actions().get(i));
    return new DecisionResponse(
        timeline.iso(decided.step()),
        timeline.iso(decided.step() + 1),
        fleet ? null : action.apply(0),
        fleet ? null : decided.plan().stream().map(step -> StepView.planned(engine, step)).toList(),
        fleet
            ? Answers.lazyList(
                asked.size(),
                i -> new NamedRow(engine.settings.named(asked.get(i).key()), action.apply(i)))
            : null,
        warnings);
  }

  @DeleteMapping("/readings")
  @Operation(
      summary = "Remove the readings of some steps",
      description = "Their decisions stay, and are no longer charged.")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void deleteReadings(@PathVariable String id, @ParameterObject Selection selection) {
    if (selection.from() == null && selection.to() == null) {
      throw new InvalidInputException("Say which readings to remove, with from, to or both.");
    }
    clocks.call(
        sessions.resolve(id),
        RequestIdentity.NONE,
        (engine, calls, retried) -> {
          calls.erase(selection.key(engine), selection.first(engine), selection.end(engine));
          return calls;
        });
  }
}
