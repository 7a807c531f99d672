package dev.tack.service.api.clock;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.formula.Formulas;
import dev.tack.formula.Grid;
import dev.tack.io.clock.NamedRow;
import dev.tack.io.text.Unsplit;
import dev.tack.learn.clock.ClockEngine;
import dev.tack.learn.clock.Decider;
import dev.tack.learn.clock.Shortcomings;
import dev.tack.learn.control.Controller;
import dev.tack.learn.record.ClockRecord;
import dev.tack.learn.record.Lane;
import dev.tack.learn.record.Members;
import dev.tack.learn.record.RecordView;
import dev.tack.learn.record.Timeline;
import dev.tack.learn.scenario.ClockForecasts;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import dev.tack.service.api.Answers;
import dev.tack.service.api.ApiDocs;
import dev.tack.service.http.AlsoCsv;
import dev.tack.service.http.Negotiation;
import dev.tack.service.limits.MemoryBudget;
import dev.tack.service.session.Page;
import dev.tack.service.session.SessionService;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Shows what a session on a clock has on record, and what it expects. */
@RestController
@RequestMapping("/api/v1/sessions/{id}")
@Tag(name = ApiDocs.CLOCK)
class RecordController {
  /**
   * A member of a fleet.
   *
   * @param signals each one's mean over the last steps that have it
   * @param time that of its last decision, which had this state and action
   * @param parameters its own
   */
  record MemberView(
      Map<String, String> member,
      Map<String, Double> signals,
      @Nullable String time,
      @Nullable Map<String, Double> state,
      @Nullable Map<String, Double> action,
      Map<String, Double> parameters,
      double cumulativeLoss) {}

  /**
   * A session, or one member, around its last decision.
   *
   * @param current whether that decision is for the present step
   * @param plan from that decision's step on; without any, from the step after the last reading
   * @param warnings what a decision now would have to do without
   */
  record Outlook(
      @Nullable String time,
      @Nullable String until,
      @Nullable Map<String, Double> action,
      boolean current,
      List<StepView> past,
      List<StepView> plan,
      List<String> warnings) {}

  record OneMember(
      @Parameter(description = "In a fleet: each part of a member's key, in the order of by.")
          @Unsplit
          @Nullable List<String> member) {}

  private static final int STEPS_IN_MEAN = 8;

  private final SessionService sessions;
  private final MemoryBudget budget;

  RecordController(SessionService sessions, MemoryBudget budget) {
    this.sessions = sessions;
    this.budget = budget;
  }

  private ClockEngine engine(String id) {
    return sessions.get(sessions.resolve(id)).clock();
  }

  @GetMapping("/readings")
  @AlsoCsv
  @Operation(summary = "List the readings, step by step", description = "As CSV it has all pages.")
  @Nullable Page<NamedRow> listReadings(
      @PathVariable String id,
      @ParameterObject Selection selection,
      @RequestParam(defaultValue = "0") int page,
      @RequestParam(defaultValue = "100") int size,
      @RequestParam(required = false) @Nullable String format,
      HttpServletRequest request,
      HttpServletResponse response)
      throws IOException {
    ClockEngine engine = engine(id);
    ClockRecord record = engine.record;
    List<String> names = engine.series();
    Function<Selection.Cell, NamedRow> row =
        cell -> {
          Map<String, Double> values = new LinkedHashMap<>();
          names.forEach(
              name ->
                  values.put(
                      name, record.readings.get(values.size()).get(cell.member(), cell.step())));
          values.put(
              NamedRow.AT_LEAST, record.hasBound(cell.member(), cell.step()) ? 1 : Double.NaN);
          return new NamedRow(place(engine, cell), values);
        };
    if (Negotiation.wantsCsv(request, format)) {
      NamedRow.writeCsv(
          Negotiation.csv(response),
          selection.cells(engine, record.readings).map(row),
          header(engine, names.stream()));
      return null;
    }
    return page(() -> selection.cells(engine, record.readings), new Page.Request(page, size))
        .map(row);
  }

  @GetMapping("/decisions")
  @AlsoCsv
  @Operation(
      summary = "List the decisions, each with its loss",
      description = "As CSV it has all pages.")
  @Nullable Page<StepView> listDecisions(
      @PathVariable String id,
      @ParameterObject Selection selection,
      @RequestParam(defaultValue = "0") int page,
      @RequestParam(defaultValue = "100") int size,
      @RequestParam(required = false) @Nullable String format,
      HttpServletRequest request,
      HttpServletResponse response)
      throws IOException {
    ClockEngine engine = engine(id);
    Supplier<Stream<Selection.Cell>> cells =
        () -> selection.cells(engine, engine.record.decisions.subList(0, 1));
    if (Negotiation.wantsCsv(request, format)) {
      Formulas model = engine.model();
      List<String> names =
          Stream.of(model.signals, model.states.names(), model.actions.names())
              .flatMap(List::stream)
              .toList();
      // A model may have a variable of this name.
      String loss = names.contains("loss") ? "charged loss" : "loss";
      NamedRow.writeCsv(
          Negotiation.csv(response),
          cells
              .get()
              .map(
                  cell -> {
                    StepView step = StepView.onRecord(engine, cell.member(), cell.step());
                    Map<String, Double> values = new LinkedHashMap<>();
                    model.signals.forEach(
                        name -> values.put(name, step.signals().getOrDefault(name, Double.NaN)));
                    values.putAll(requireNonNull(step.state()));
                    values.putAll(requireNonNull(step.action()));
                    values.put(loss, requireNonNullElse(step.loss(), Double.NaN));
                    return new NamedRow(place(engine, cell), values);
                  }),
          header(engine, Stream.concat(names.stream(), Stream.of(loss))));
      return null;
    }
    return page(cells, new Page.Request(page, size))
        .map(cell -> StepView.onRecord(engine, cell.member(), cell.step()));
  }

  private static Map<String, String> place(ClockEngine engine, Selection.Cell cell) {
    Map<String, String> texts =
        new LinkedHashMap<>(Map.of("time", engine.timeline().iso(cell.step())));
    texts.putAll(engine.settings.named(engine.record.members.key(cell.member())));
    return texts;
  }

  private static List<String> header(ClockEngine engine, Stream<String> numbers) {
    return Stream.of(Stream.of("time"), engine.settings.by().stream(), numbers)
        .flatMap(Function.identity())
        .toList();
  }

  private static <T> Page<T> page(Supplier<Stream<T>> all, Page.Request page) {
    return page.of(all.get().skip(page.offset()).limit(page.size()).toList(), all.get().count());
  }

  @GetMapping("/members")
  @Operation(summary = "List a fleet's members, each with its last decision")
  Page<MemberView> listMembers(
      @PathVariable String id,
      @Parameter(description = "Keeps those whose keys hold this text, in any case.")
          @RequestParam(defaultValue = "")
          String search,
      @Parameter(
              description =
                  "A key, signal, state or action variable, or cumulativeLoss. A minus in front"
                      + " puts the largest first.")
          @RequestParam(required = false)
          @Nullable String sort,
      @RequestParam(defaultValue = "0") int page,
      @RequestParam(defaultValue = "50") int size) {
    ClockEngine engine = engine(id);
    budget.reserve(1500L * engine.record.members.size());
    int from = engine.record.losses.from();
    int to = engine.record.losses.to();
    List<MemberView> found =
        engine
            .record
            .each()
            .filter(
                member ->
                    engine
                        .record
                        .members
                        .key(member)
                        .replace(Members.BETWEEN, " ")
                        .toLowerCase(Locale.ROOT)
                        .contains(search.toLowerCase(Locale.ROOT)))
            .mapToObj(member -> member(engine, member, from, to))
            .collect(Collectors.toCollection(ArrayList::new));
    if (sort != null) {
      Comparator<MemberView> order = order(engine, sort.replaceFirst("^-", ""));
      found.sort(sort.startsWith("-") ? order.reversed() : order);
    }
    return Answers.page(new Page.Request(page, size), found.size(), found::get);
  }

  private static MemberView member(ClockEngine engine, int member, int from, int to) {
    ClockRecord record = engine.record;
    Map<String, Double> means = new LinkedHashMap<>();
    for (int of = 0; of < record.signals; of++) {
      Lane lane = record.readings.get(of);
      int last = lane.lastBefore(member, Integer.MAX_VALUE);
      String name = engine.model().signals.get(of);
      IntStream.range(0, last == Integer.MIN_VALUE ? 0 : STEPS_IN_MEAN)
          .mapToDouble(back -> lane.get(member, last - back))
          .filter(value -> !Double.isNaN(value))
          .average()
          .ifPresent(mean -> means.put(name, mean));
    }
    int step = record.decisions.get(0).lastBefore(member, Integer.MAX_VALUE);
    StepView last = step == Integer.MIN_VALUE ? null : StepView.onRecord(engine, member, step);
    return new MemberView(
        engine.settings.named(record.members.key(member)),
        means,
        last == null ? null : last.time(),
        last == null ? null : last.state(),
        last == null ? null : last.action(),
        engine.model().parameters.byName(engine.ownParameters(member)),
        IntStream.range(from, to)
            .mapToDouble(at -> record.losses.get(member, at))
            .filter(loss -> !Double.isNaN(loss))
            .sum());
  }

  private static Comparator<MemberView> order(ClockEngine engine, String name) {
    Formulas model = engine.model();
    List<String> known =
        Stream.of(
                engine.settings.by(),
                model.signals,
                model.states.names(),
                model.actions.names(),
                List.of("cumulativeLoss"))
            .flatMap(List::stream)
            .toList();
    if (!known.contains(name)) {
      throw new InvalidInputException(
          "sort is " + Words.quote(name) + ". " + Suggestions.advice(name, known));
    }
    return engine.settings.by().contains(name)
        ? Comparator.comparing(
            view -> view.member.getOrDefault(name, ""), String.CASE_INSENSITIVE_ORDER)
        : Comparator.comparingDouble(
            view ->
                Stream.of(
                        view.signals,
                        view.state,
                        view.action,
                        Map.of("cumulativeLoss", view.cumulativeLoss))
                    .filter(Objects::nonNull)
                    .flatMap(values -> Stream.ofNullable(values.get(name)))
                    .findFirst()
                    .orElse(Double.NEGATIVE_INFINITY));
  }

  @GetMapping("/outlook")
  @Operation(
      summary = "Show the last steps and the plan, with the spread of the forecasts",
      description =
          "The plan is made afresh from the last decision's state, and nothing is stored.")
  Outlook showOutlook(@PathVariable String id, @ParameterObject OneMember one) {
    ClockEngine engine = engine(id);
    ClockRecord record = engine.record;
    String key = new Selection(null, null, one.member).key(engine);
    long now = Instant.now().getEpochSecond();
    Timeline timeline = engine.timeline(now);
    int present = timeline.stepAt(now);
    List<String> warnings =
        new Shortcomings(
                engine,
                RecordView.of(record, timeline, present),
                key.isEmpty() ? record.each().mapToObj(record.members::key).toList() : List.of(key))
            .warnings(any -> false);
    int own = record.members.find(key);
    int decided = record.decisions.get(0).lastBefore(key.isEmpty() ? -1 : own, Integer.MAX_VALUE);
    boolean undecided = decided == Integer.MIN_VALUE;
    int step =
        undecided
            ? record.readings.stream()
                    .mapToInt(lane -> lane.lastBefore(own, Integer.MAX_VALUE))
                    .max()
                    .orElseThrow()
                + 1
            : decided;
    ClockEngine.Decision decision = undecided ? null : engine.decision(own, step);
    List<StepView> past = List.of();
    List<StepView> plan = List.of();
    if (step > Integer.MIN_VALUE + 1 && key.isEmpty() != engine.settings.isFleet()) {
      budget.reserve(ClockForecasts.bytes(record, timeline));
      Controller controller = engine.controllers.under(engine.parametersOf(own));
      Grid states = controller.model().states;
      past =
          IntStream.range(step - Math.max(56, 2 * Timeline.DAY / timeline.seconds()), step)
              .mapToObj(at -> StepView.onRecord(engine, own, at))
              .dropWhile(view -> view.signals().isEmpty() && view.action() == null)
              .toList();
      plan =
          new Decider(engine, RecordView.of(record, timeline, step))
                  .plan(
                      own,
                      controller,
                      decision == null ? states.start() : states.nearest(decision.state()),
                      true)
                  .steps()
                  .get()
                  .stream()
                  .map(planned -> StepView.planned(engine, planned))
                  .toList();
    }
    return new Outlook(
        undecided ? null : timeline.iso(step),
        undecided ? null : timeline.iso(step + 1),
        decision == null ? null : engine.model().actions.byName(decision.action()),
        decided == present,
        past,
        plan,
        warnings);
  }
}
