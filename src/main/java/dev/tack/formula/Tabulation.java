package dev.tack.formula;

import dev.tack.mdp.Mdp;
import dev.tack.mdp.Pricing;
import dev.tack.mdp.SizeLimits;
import dev.tack.numeric.Checkup;
import dev.tack.numeric.DoubleList;
import dev.tack.numeric.IntList;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works a model's formulas out in every state, action and outcome, and makes the table of an MDP
 * from them. With signals it checks what does not depend on them, and the table has only the names.
 */
final class Tabulation {
  /**
   * So many states are tried first, to refuse at once a model whose transitions are far too many.
   */
  private static final int SAMPLE = 64;

  private final Formulas model;
  private final SizeLimits limits;
  private final Endings endings;
  private final Frame frame;
  private final int outcomes;
  private final int cases;

  private final int[] firstPair;
  private final IntList pairAction = new IntList();
  private final IntList firstOutcome = new IntList();
  private final IntList next = new IntList();
  private final DoubleList probability = new DoubleList();

  /** Each pair's loss, and if that depends on the step, step by step. */
  private final DoubleList loss = new DoubleList();

  /** Where each state last stood among the outcomes. */
  private final int[] placeOf;

  /** The cases that the frame holds, and the one that is being looked at. */
  private int first;

  private int count;
  private int at;

  private final double[] point;
  private final Supplier<String> where = this::describe;

  private Tabulation(Formulas model, Endings endings, SizeLimits limits) {
    this.model = model;
    this.endings = endings;
    this.limits = limits;
    outcomes = model.draws.size();
    cases = model.states.size() * model.actions.size() * outcomes;
    frame = model.frame(model.stepTerms(), Formulas.FIRST_STATE, model.firstSignal(), Frame.WIDEST);
    firstPair = new int[model.states.size() + 1];
    placeOf = new int[model.states.size()];
    point = new double[model.next.size()];
  }

  static Mdp of(Formulas model, SizeLimits limits) {
    // A stored model is not worked out again, so one that release 3 let past this limit still
    // opens.
    model.chances.forEach(
        (name, chance) -> {
          if (chance.outcomes() > Chance.MOST_OUTCOMES) {
            throw model
                .source
                .get("chance")
                .get(name)
                .fault(
                    "it has more than "
                        + Chance.MOST_OUTCOMES
                        + " values. List each once, with its probability.");
          }
        });
    int states = model.states.size();
    limits
        .allocating()
        .accept(
            150L * (states + model.actions.size())
                + 30L * states * model.actions.size() * Math.max(1, model.horizon));
    Endings endings = Endings.of(model);
    if (!model.signals.isEmpty()) {
      return new Tabulation(model, endings, limits).namesOnly();
    }
    Tabulation sample = new Tabulation(model, endings, limits);
    int tried = Math.min(states, SAMPLE);
    IntStream.range(0, tried).forEach(k -> sample.addState((int) (k * 2_654_435_761L % states), 0));
    double expected = (double) sample.next.size() * states / tried;
    if (expected > 1.5 * limits.transitions()) {
      throw sample.tooMany(expected);
    }
    limits.allocating().accept((long) (36 * expected));
    return new Tabulation(model, endings, limits).table();
  }

  private RuntimeException tooMany(double transitions) {
    List<Variable> variables =
        Stream.concat(model.states.variables().stream(), model.actions.variables().stream())
            .toList();
    return GridLimits.refusal(
        "transitions, by estimate",
        variables,
        transitions / Grid.count(variables),
        limits.transitions(),
        "transitions");
  }

  private Mdp table() {
    int states = model.states.size();
    for (int state = 0; state < states; state++) {
      addState(state, 0);
      firstPair[state + 1] = pairAction.size();
      if (next.size() > limits.transitions()) {
        throw tooMany((double) next.size() * states / (state + 1));
      }
    }
    if (pairAction.size() == 0) {
      throw model.source.get("goal").fault("every state is a goal, so there is nothing to decide.");
    }
    for (int step = 1;
        step < model.horizon && model.loss.uses(Formulas.STEP, Formulas.FIRST_STATE);
        step++) {
      for (int state = 0; state < states; state++) {
        addState(state, step);
      }
    }
    firstOutcome.add(next.size());
    return mdp(
        loss.toArray(),
        new Pricing(
            List.of(),
            new int[0],
            new int[0],
            new double[0],
            Vectors.maxAbs(endings.losses()) > 0 ? endings.losses() : new double[0]));
  }

  private Mdp mdp(double @Nullable [] baseLoss, Pricing pricing) {
    boolean counted = model.source.find("horizon").isPresent() && model.horizon == 0;
    return new Mdp(
        model.states.pointNames(),
        model.actions.pointNames(),
        firstPair,
        pairAction.toArray(),
        firstOutcome.toArray(),
        next.toArray(),
        probability.toArray(),
        model.states.mass(model.states.start()),
        endings.goals(),
        model.horizon,
        model.discount,
        baseLoss,
        counted
            ? List.of(
                "More than the loss depends on step, so step is a part of each state, as in "
                    + model.states.name(model.states.start())
                    + ", and a policy is one table for all steps.")
            : List.of(),
        pricing);
  }

  /** Adds a state's pairs. After step 0, it adds only their losses. */
  private void addState(int state, int step) {
    int allowed = 0;
    for (int action = 0; !endings.goals().get(state) && action < model.actions.size(); action++) {
      int pair = state * model.actions.size() + action;
      if (frame.finite(model.allow, look(pair * outcomes, step), where) != 0) {
        allowed++;
        if (step == 0) {
          pairAction.add(action);
          firstOutcome.add(next.size());
        }
        addPair(pair, step);
      }
    }
    if (allowed == 0 && !endings.goals().get(state)) {
      throw model.noAction(model.states.point(state), step);
    }
  }

  private void addPair(int pair, int step) {
    int from = next.size();
    Grid.Shares shares =
        (state, share) -> {
          int place = placeOf[state];
          if (place >= from && place < next.size() && next.get(place) == state) {
            probability.set(place, probability.get(place) + share);
          } else {
            placeOf[state] = next.size();
            next.add(state);
            probability.add(share);
          }
        };
    double total = 0;
    double sum = 0;
    for (int outcome = 0; outcome < outcomes; outcome++) {
      int index = look(pair * outcomes + outcome, step);
      double p = model.probability(frame, index, where);
      for (int v = 0; p > 0 && v < point.length; v++) {
        point[v] = model.nextValue(frame, index, v, where);
      }
      if (p > 0 && step == 0) {
        model.states.share(point, p, shares);
      }
      total += p;
      sum += p > 0 ? p * frame.finite(model.loss, index, where) : 0;
    }
    model.requireWhole(total, where);
    for (int e = from; e < next.size(); e++) {
      probability.set(e, probability.get(e) / total);
    }
    loss.add(sum / total + 0.0);
  }

  private Mdp namesOnly() {
    Predicate<Term> fixed = term -> !term.uses(model.firstSignal(), Integer.MAX_VALUE);
    int pairs = model.states.size() * model.actions.size();
    for (int step = 0;
        step < model.horizon && fixed.test(model.allow) && fixed.test(model.probability);
        step++) {
      check(
          step,
          IntStream.range(0, point.length).filter(v -> fixed.test(model.next.get(v))).toArray(),
          fixed.test(model.loss));
    }
    Arrays.setAll(firstPair, state -> state * model.actions.size());
    for (int pair = 0; pair < pairs; pair++) {
      pairAction.add(pair % model.actions.size());
      firstOutcome.add(pair);
      next.add(Mdp.END);
      probability.add(1);
    }
    firstOutcome.add(pairs);
    return mdp(
        null,
        new Pricing(model.signals, new int[pairs + 1], new int[0], new double[0], new double[0]));
  }

  private void check(int step, int[] variables, boolean withLoss) {
    int each = model.actions.size() * outcomes;
    endings.goals().stream().forEach(state -> placeOf[state] = step + 1);
    for (int one = 0; one < cases; one++) {
      int index = look(one, step);
      if (!endings.goals().get(one / each)
          && frame.finite(model.allow, index, where) != 0
          && model.probability(frame, index, where) > 0) {
        placeOf[one / each] = step + 1;
        for (int v : variables) {
          model.nextValue(frame, index, v, where);
        }
        if (withLoss) {
          frame.finite(model.loss, index, where);
        }
      }
      if (one % each == each - 1 && placeOf[one / each] <= step) {
        throw model.noAction(model.states.point(one / each), step);
      }
    }
  }

  /** Has the frame work out a case, with those that follow it, and returns its place there. */
  private int look(int one, int step) {
    if (one < first || one >= first + count || frame.input(Formulas.STEP)[0] != step) {
      Checkup.run();
      first = one;
      count = Math.min(Frame.WIDEST, cases - one);
      frame.input(Formulas.STEP)[0] = step;
      model.fill(frame, first, count);
      frame.run(count);
    }
    at = one;
    return one - first;
  }

  private String describe() {
    int pair = at / outcomes;
    return model.describe(
        frame,
        at - first,
        model.states.point(pair / model.actions.size()),
        model.actions.point(pair % model.actions.size()));
  }
}
