package dev.tack.formula;

import static java.util.Objects.requireNonNull;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.SizeLimits;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.TransitionPrior;
import dev.tack.mdp.Words;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model's formulas, read and checked. Their inputs are numbered: the step, the state variables,
 * the action variables, the draws' outcomes, the signals, and on a clock the calendar.
 */
public final class Formulas {
  public static final int STEP = 0;
  public static final int FIRST_STATE = 1;

  /** Each state variable doubles the points that a next state may be shared among. */
  private static final int MOST_VARIABLES = 16;

  private static final int MOST_SIGNALS = 32;

  /** The most cases that one pass over a model may work out: some tens of seconds. */
  private static final long MOST_CASES = 1_000_000_000;

  /** The most cases in each round of a model with signals, which makes up to a hundred passes. */
  public static final int MOST_CASES_A_ROUND = 2_000_000;

  static final String[] FIELDS = {
    "name",
    "parameters",
    "state",
    "action",
    "chance",
    "signals",
    "known",
    "let",
    "allow",
    "next",
    "loss",
    "reward",
    "goal",
    "endLoss",
    "horizon",
    "discount",
    "carry",
    "certainty",
    "every",
    "ahead",
    "units"
  };

  public final Parameters parameters;
  public final Grid states;
  public final Grid actions;

  /** The outcomes of all draws together. */
  public final Grid draws;

  public final List<String> signals;
  public final BitSet known = new BitSet();

  /** The units of those signals that have one. */
  public final Map<String, Unit> units = new LinkedHashMap<>();

  /** Null unless the model is on a clock. */
  public final @Nullable Cadence cadence;

  /** How many numbers the world gives each step: the signals, and on a clock the calendar. */
  public final int width;

  /** False if a variable has no upper bound. The states and actions are then not listed. */
  public final boolean hasGrid;

  /** 0 if there is none, or if the step has become a state variable. */
  public final int horizon;

  public final double discount;
  public final boolean carry;

  /** How many observations each pair's transitions are worth; null if they are facts. */
  public final @Nullable Double certainty;

  public final Term allow;
  public final List<Term> next;
  public final Term loss;

  /** Of the draws' outcomes. */
  public final Term probability;

  public final Term goal;
  public final Term endLoss;

  final SourceNode source;
  final Scope scope;
  final Map<String, Chance> chances = new LinkedHashMap<>();
  final int inputs;

  /**
   * Reads a model.
   *
   * @param stepInState whether the step is to be the last state variable
   * @param change is applied to each variable of the state or action
   * @param values those of the parameters that differ from the source's
   */
  Formulas(
      SourceNode source,
      Syntax syntax,
      SizeLimits limits,
      boolean stepInState,
      UnaryOperator<Variable> change,
      double[] values) {
    this.source = source.only(FIELDS);
    cadence = Cadence.read(source);
    scope = new Scope(syntax);
    parameters = new Parameters(source, values, scope);
    Map<String, SourceNode> stateFields = source.each("state");
    Map<String, SourceNode> actionFields = source.get("action").mapping();
    List<SourceNode> signalNames = source.find("signals").map(SourceNode::list).orElse(List.of());
    if (actionFields.isEmpty()
        || stateFields.size() + actionFields.size() + source.each("chance").size() > MOST_VARIABLES
        || signalNames.size() > MOST_SIGNALS) {
      throw source.fault(
          String.format(
              "it needs an action variable, and may have %s variables and draws in all, and %s"
                  + " signals.",
              MOST_VARIABLES, MOST_SIGNALS));
    }
    Terms terms = scope.terms;
    int[] count = {FIRST_STATE};
    BiConsumer<String, SourceNode> input =
        (name, place) -> {
          Term own = terms.input(count[0]++);
          scope.declare(name, place, () -> own);
        };
    stateFields.forEach(input);
    Term step = terms.input(stepInState ? count[0]++ : STEP);
    actionFields.forEach(input);
    source
        .each("chance")
        .forEach(
            (name, law) -> {
              Term index = terms.input(count[0]++);
              scope.declare(
                  name,
                  law,
                  () -> {
                    Chance chance = Chance.read(law, scope, index);
                    chances.put(name, chance);
                    return chance.value();
                  });
            });
    signalNames.forEach(name -> input.accept(name.scalar(), name));
    width = signalNames.size() + (cadence == null ? 0 : Cadence.CALENDAR.size());
    inputs = count[0] - signalNames.size() + width;
    signals = signalNames.stream().map(SourceNode::scalar).toList();
    source.find("horizon").ifPresent(any -> scope.define("step", () -> step));
    source.each("let").forEach(scope::let);
    if (cadence != null) {
      Cadence.CALENDAR.forEach(name -> scope.offer(name, terms.input(count[0]++)));
    }
    stateFields
        .keySet()
        .forEach(name -> scope.define("next." + name, () -> scope.formula(nextOf(name))));
    source
        .each("next")
        .forEach(
            (name, formula) -> {
              if (!stateFields.containsKey(name) && !formula.isNull()) {
                throw formula.fault(
                    "it is no state variable. " + Suggestions.advice(name, stateFields.keySet()));
              }
            });
    scope.check();

    int steps = source.find("horizon").map(given -> scope.whole(given, 1, 1_000_000)).orElse(0);
    horizon = stepInState ? 0 : steps;
    discount = source.find("discount").map(scope::constant).orElse(1.0);
    carry = source.find("carry").map(Formulas::flag).orElse(false);
    certainty =
        source
            .find("certainty")
            .map(given -> TransitionPrior.requireWorth("certainty", scope.constant(given)))
            .orElse(null);
    List<Variable> stateVariables =
        Stream.concat(
                variables(stateFields, true).map(change),
                Stream.of(Variable.counting("step", steps + 1)).filter(any -> stepInState))
            .toList();
    List<Variable> actionVariables = variables(actionFields, false).map(change).toList();
    List<Variable> outcomes =
        source.each("chance").keySet().stream()
            .map(name -> Variable.counting(name, requireNonNull(chances.get(name)).outcomes()))
            .toList();
    hasGrid =
        Stream.concat(stateVariables.stream(), actionVariables.stream())
            .noneMatch(Variable::isOpen);
    requireFits(
        hasGrid ? stateVariables : List.of(),
        hasGrid ? actionVariables : List.of(),
        Grid.count(outcomes),
        limits);
    states = hasGrid ? new Grid(stateVariables) : Grid.unlisted(stateVariables);
    draws = new Grid(outcomes);

    Function<String, InvalidInputException> fault = source::fault;
    allow = formula("allow", 1);
    actions = hasGrid ? usable(new Grid(actionVariables)) : Grid.unlisted(actionVariables);
    next =
        Stream.concat(
                stateFields.keySet().stream().map(name -> scope.named("next." + name, fault)),
                stepInState
                    ? Stream.of(terms.of(Operation.ADD, fault, step, terms.number(1)))
                    : Stream.of())
            .toList();
    loss =
        source.find("reward").isPresent()
            ? terms.of(Operation.NEGATE, fault, formula("reward", 0))
            : formula("loss", 0);
    probability =
        chances.values().stream()
            .map(Chance::probability)
            .reduce((a, b) -> terms.of(Operation.MULTIPLY, fault, a, b))
            .orElse(terms.number(1));
    goal =
        stepInState
            ? terms.of(
                Operation.IF,
                fault,
                terms.of(Operation.EQUAL, fault, step, terms.number(steps)),
                terms.number(1),
                formula("goal", 0))
            : formula("goal", 0);
    endLoss = formula("endLoss", 0);
    source
        .find("known")
        .map(SourceNode::list)
        .orElse(List.of())
        .forEach(name -> known.set(signal(name.scalar(), name)));
    source
        .each("units")
        .forEach(
            // A variable's unit is only shown beside it.
            (name, unit) ->
                units.put(
                    states.names().contains(name) || actions.names().contains(name)
                        ? name
                        : signals.get(signal(name, unit)),
                    Unit.named(unit.scalar())));
    requireSense();
  }

  private int signal(String name, SourceNode place) {
    if (!signals.contains(name)) {
      throw place.fault(
          Words.quote(name) + " is not among the signals. " + Suggestions.advice(name, signals));
    }
    return signals.indexOf(name);
  }

  /** On a clock, actions that are never allowed are left out, which spares each plan their time. */
  private Grid usable(Grid all) {
    int last = firstAction() + all.variables().size();
    if (cadence == null
        || allow.isNumber()
        || allow.uses(STEP, firstAction())
        || allow.uses(last, inputs)) {
      return all;
    }
    Frame frame = frame(List.of(allow), 0, 0, 1);
    int[] allowed =
        IntStream.range(0, all.size())
            .filter(
                action -> {
                  frame.set(firstAction(), all.point(action), 0, last - firstAction());
                  frame.run(1);
                  return frame.of(allow)[0] != 0;
                })
            .toArray();
    require("allow", allowed.length > 0, "it leaves no action at all.");
    return all.only(allowed);
  }

  private SourceNode nextOf(String name) {
    return source
        .find("next")
        .flatMap(all -> all.find(name))
        .orElseThrow(
            () ->
                source
                    .find("next")
                    .orElse(source)
                    .fault(
                        String.format(
                            "the state variable %s has no formula under next. If it stays as it is,"
                                + " write %s: %s.",
                            name, name, name)));
  }

  private Stream<Variable> variables(Map<String, SourceNode> fields, boolean haveStart) {
    return fields.entrySet().stream()
        .map(
            field ->
                Variable.read(field.getKey(), field.getValue(), scope, haveStart, cadence != null));
  }

  private Term formula(String field, double otherwise) {
    return source.find(field).map(scope::formula).orElse(scope.terms.number(otherwise));
  }

  private static boolean flag(SourceNode source) {
    if (!source.scalar().matches("(?i)true|false")) {
      throw source.fault("it must be true or false.");
    }
    return Boolean.parseBoolean(source.scalar());
  }

  private void requireFits(
      List<Variable> state, List<Variable> action, double outcomes, SizeLimits limits) {
    List<Variable> both = Stream.concat(state.stream(), action.stream()).toList();
    int most = Integer.MAX_VALUE / 4;
    GridLimits.require("states", state, 1, Math.min(most, limits.states()), "states");
    GridLimits.require("actions", action, 1, Math.min(most, limits.states()), "states");
    GridLimits.require(
        "pairs of a state and an action",
        both,
        1,
        Math.min(most, limits.transitions()),
        "transitions");
    GridLimits.require(
        "pairs times steps", both, horizon, Math.min(most, limits.unrolled()), "unrolled");
    GridLimits.require(
        "states times actions, outcomes and steps",
        both,
        outcomes * Math.max(1, horizon),
        signals.isEmpty() ? MOST_CASES : MOST_CASES_A_ROUND,
        null);
  }

  private void requireSense() {
    require("discount", discount >= 0 && discount <= 1, "it must be from 0 to 1.");
    require("reward", source.find("loss").isEmpty(), "there is a loss as well. Give one.");
    require(
        "signals",
        signals.isEmpty() || horizon > 0 || cadence != null,
        "a model with signals needs every, as in every: 30m, or a horizon, which may be 1.");
    require(
        "every",
        !signals.isEmpty(),
        "a model on a clock needs signals: what is read in each step.");
    require(
        "carry",
        !carry || (!signals.isEmpty() && source.find("goal").isEmpty()),
        "it is for a model with signals and no goal. Without signals, leave the horizon out, and"
            + " the process never ends.");
    require(
        "certainty",
        signals.isEmpty() && horizon > 0,
        "transitions are learnt in a model that has a horizon and no signals, and in which only the"
            + " loss depends on step.");
    require(
        "endLoss", horizon > 0 || !goal.isNumber(), "no episode ends. Add a goal or a horizon.");
    require(
        "allow", isKnownAhead(allow), "it may use no chance, and only the signals that are known.");
    for (String field : List.of("goal", "endLoss")) {
      Term term = field.equals("goal") ? goal : endLoss;
      require(
          field,
          !term.uses(firstAction(), inputs) && (signals.isEmpty() || !term.uses(STEP, FIRST_STATE)),
          "it must be a formula of the state alone.");
    }
  }

  private void require(String field, boolean sound, String complaint) {
    source
        .find(field)
        .filter(any -> !sound)
        .ifPresent(
            value -> {
              throw value.fault(complaint);
            });
  }

  /** Whether a term needs nothing that is seen only after the action. */
  boolean isKnownAhead(Term term) {
    return !term.uses(firstDraw(), firstSignal())
        && IntStream.range(0, signals.size())
            .allMatch(s -> known.get(s) || !term.uses(firstSignal() + s, firstSignal() + s + 1));
  }

  /**
   * Refuses parameters under which a formula fails whatever the signals are, as on dividing by one
   * that is 0. A formula that fails so under the usual parameters too is not blamed on them.
   */
  public void requireNoNewFailure(Supplier<Formulas> usual) {
    InvalidInputException failure = failureEverywhere();
    if (failure != null && usual.get().failureEverywhere() == null) {
      throw failure;
    }
  }

  /** The failure of a formula that has no value in any of a few hundred cases; else null. */
  private @Nullable InvalidInputException failureEverywhere() {
    int cases = 256;
    Frame frame = frame(stepTerms(), FIRST_STATE, inputs, cases);
    SplittableRandom random = new SplittableRandom(1);
    int input = FIRST_STATE;
    for (Grid grid : List.of(states, actions, draws)) {
      for (Variable variable : grid.variables()) {
        Arrays.setAll(
            frame.input(input++),
            i ->
                variable.from()
                    + variable.by() * random.nextInt((int) Math.min(1000, variable.points())));
      }
    }
    for (; input < inputs; input++) {
      Arrays.setAll(frame.input(input), i -> random.nextInt(1, 8));
    }
    frame.run(cases);
    try {
      stepTerms().stream()
          .filter(term -> Arrays.stream(frame.of(term)).noneMatch(Double::isFinite))
          .forEach(term -> frame.finite(term, 0, () -> ""));
      return null;
    } catch (InvalidInputException failure) {
      return failure;
    }
  }

  /** Whether anything but the loss depends on the step. */
  boolean movesByStep() {
    return Stream.concat(Stream.of(allow, probability, goal, endLoss), next.stream())
        .anyMatch(term -> term.uses(STEP, FIRST_STATE));
  }

  public int firstAction() {
    return FIRST_STATE + states.variables().size();
  }

  public int firstDraw() {
    return firstAction() + actions.variables().size();
  }

  public int firstSignal() {
    return firstDraw() + draws.variables().size();
  }

  /** A frame in which the inputs from one up to another vary. */
  public Frame frame(List<Term> outputs, int from, int to, int cases) {
    BitSet varying = new BitSet();
    varying.set(from, to);
    return new Frame(outputs, inputs, varying, cases);
  }

  /** All that one step needs. */
  public List<Term> stepTerms() {
    return Stream.concat(
            Stream.of(allow, loss, probability),
            Stream.concat(next.stream(), chances.values().stream().map(Chance::value)))
        .toList();
  }

  /**
   * The cases of a step are its states, actions and outcomes, of which the last change fastest.
   * This gives a frame some of them.
   */
  public void fill(Frame frame, int first, int count) {
    int input = FIRST_STATE;
    int inner = states.size() * actions.size() * draws.size();
    for (Grid grid : List.of(states, actions, draws)) {
      inner /= grid.size();
      for (int v = 0; v < grid.variables().size(); v++) {
        double[] column = frame.input(input++);
        int run = inner * grid.stride(v);
        for (int i = 0; i < count; ) {
          int end = Math.min(count, i + run - (first + i) % run);
          Arrays.fill(column, i, end, grid.value((first + i) / inner, v));
          i = end;
        }
      }
    }
  }

  /** Words for one case of a frame whose outputs are the {@link #stepTerms}. */
  public String describe(Frame frame, int index, double[] state, double[] action) {
    return String.format(
        " in state %s, action %s%s%s",
        states.name(state),
        actions.name(action),
        horizon > 0 ? ", step " + (int) frame.input(STEP)[0] : "",
        chances.entrySet().stream()
            .map(
                one ->
                    ", "
                        + one.getKey()
                        + "="
                        + Words.number(frame.of(one.getValue().value())[index]))
            .collect(Collectors.joining()));
  }

  /** One state variable's next value in such a case, which must be within its bounds. */
  public double nextValue(Frame frame, int index, int variable, Supplier<String> where) {
    double value = frame.finite(next.get(variable), index, where);
    Variable own = states.variables().get(variable);
    if (!own.holds(value)) {
      throw nextOf(own.name())
          .fault(
              String.format(
                  "it is %s%s, and %s goes %s. Write %s, widen the bounds, or rule the action out"
                      + " with allow.",
                  Words.number(value),
                  where.get(),
                  own.name(),
                  own.bounds(),
                  own.isOpen()
                      ? "max(..., " + Words.number(own.from()) + ")"
                      : "clamp(..., "
                          + Words.number(own.from())
                          + ", "
                          + Words.number(own.to())
                          + ")"));
    }
    return own.clamp(value);
  }

  /** The probability of such a case's outcomes. */
  public double probability(Frame frame, int index, Supplier<String> where) {
    double p = frame.finite(probability, index, where);
    if (p < -1e-12) {
      throw source.get("chance").fault("a probability is negative" + where.get() + ". Use clamp.");
    }
    return Math.max(0, p);
  }

  /** Refuses probabilities that are far from summing to 1. */
  public void requireWhole(double total, Supplier<String> where) {
    if (Math.abs(total - 1) > 1e-6) {
      throw source
          .get("chance")
          .fault(
              "the probabilities sum to "
                  + Words.number(total)
                  + where.get()
                  + ". They must sum to 1; write a third as 1/3.");
    }
  }

  public InvalidInputException noAction(double[] state, int step) {
    return source
        .get("allow")
        .fault(
            String.format(
                "it leaves no action in state %s%s. Allow one, or make that state a goal.",
                states.name(state), horizon > 0 ? ", step " + step : ""));
  }
}
