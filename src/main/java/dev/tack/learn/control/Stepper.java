package dev.tack.learn.control;

import dev.tack.formula.Formulas;
import dev.tack.formula.Frame;
import dev.tack.formula.Term;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import dev.tack.numeric.DoubleList;
import dev.tack.numeric.Lazy;
import dev.tack.numeric.Vectors;
import dev.tack.round.Trace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plays rounds of a model by its formulas. A position is a point, which may lie between the grid's.
 * With chance it is a distribution over the grid instead. An instance serves one thread.
 */
public final class Stepper {
  /** Gives the action variables' values in a step and state. */
  public interface Policy {
    double[] action(int step, double[] state);
  }

  /** Where a round ended, and what it lost. */
  public record Walk(double[] end, double loss) {}

  /** One way through a round: the states, and an action for each but the last. */
  public record Path(List<double[]> states, List<double[]> actions) {}

  /** Takes one outcome of a step. */
  private interface Outcomes {
    void add(double probability, double[] state, double loss);
  }

  private final Formulas model;
  private final boolean strict;
  private final Frame frame;
  private final Frame ending;
  private final Supplier<Frame> allowing;

  /** Whether a value was no number, and counted as 0. */
  private boolean failed;

  /**
   * A strict one refuses a step that fails. Any other stays within the bounds, and counts no loss
   * that is no number.
   */
  public Stepper(Formulas model, boolean strict) {
    this.model = model;
    this.strict = strict;
    frame =
        model.frame(
            model.stepTerms(),
            model.firstDraw(),
            model.firstSignal(),
            Math.min(Frame.WIDEST, model.draws.size()));
    ending = model.frame(List.of(model.goal, model.endLoss), 0, 0, 1);
    allowing = new Lazy<>(() -> model.frame(List.of(model.allow), 0, 0, 1));
  }

  private static boolean spreads(Formulas model) {
    return model.draws.size() > 1;
  }

  /** The position of a distribution over the grid. Without chance, that stands for its mean. */
  public static double[] position(Formulas model, double[] mass) {
    return spreads(model) ? mass : model.states.mean(mass);
  }

  /** A position as a distribution over the grid. */
  public static double[] mass(Formulas model, double[] position) {
    return spreads(model) ? position : model.states.mass(position);
  }

  /**
   * A position in a form that holds under other parameters too, which may move the grid. With
   * chance that is a list of points, each after its probability.
   */
  public static double[] portable(Formulas model, double[] position) {
    return !spreads(model) || model.parameters.isEmpty()
        ? position
        : IntStream.range(0, position.length)
            .filter(x -> position[x] > 0)
            .boxed()
            .flatMapToDouble(
                x ->
                    DoubleStream.concat(
                        DoubleStream.of(position[x]), Arrays.stream(model.states.point(x))))
            .toArray();
  }

  /** The position nearest to a {@link #portable} one. */
  public static double[] placed(Formulas model, double[] portable) {
    if (model.parameters.isEmpty() || !spreads(model)) {
      return model.parameters.isEmpty() ? portable : model.states.nearest(portable);
    }
    double[] mass = new double[model.states.size()];
    int each = 1 + model.next.size();
    for (int at = 0; at < portable.length; at += each) {
      model.states.share(
          Arrays.copyOfRange(portable, at + 1, at + each),
          portable[at],
          (x, share) -> mass[x] += share);
    }
    return mass;
  }

  public static double[] start(Formulas model) {
    return spreads(model) ? model.states.mass(model.states.start()) : model.states.start();
  }

  /** In any state, the allowed action whose values around it are least. */
  public Policy following(double[] actionValues, double[] signals) {
    return (step, state) -> model.actions.point(best(actionValues, step, state, signals));
  }

  public int best(double[] actionValues, int step, double[] state, double[] signals) {
    int actions = model.actions.size();
    double[] values = new double[actions];
    model.states.share(
        state,
        1,
        (corner, share) -> {
          for (int a = 0, at = (step * model.states.size() + corner) * actions; a < actions; a++) {
            values[a] += share * actionValues[at + a];
          }
        });
    int best =
        ScenarioPlanner.least(
            values,
            0,
            actions,
            action ->
                model.allow.isNumber()
                    || allows(step, state, model.actions.point(action), signals));
    if (best < 0 && strict) {
      throw model.noAction(state, step);
    }
    return Math.max(0, best);
  }

  private boolean allows(int step, double[] state, double[] action, double[] signals) {
    Frame allow = allowing.get();
    give(allow, step, state, action, signals);
    allow.run(1);
    return (strict
            ? allow.finite(
                model.allow, 0, () -> " in state " + model.states.name(state) + ", step " + step)
            : allow.of(model.allow)[0])
        != 0;
  }

  private void give(Frame to, int step, double[] state, double[] action, double[] signals) {
    to.input(Formulas.STEP)[0] = step;
    to.set(Formulas.FIRST_STATE, state, 0, state.length);
    to.set(model.firstAction(), action, 0, action.length);
    to.set(model.firstSignal(), signals, step * model.width, model.width);
  }

  public boolean isGoal(double[] state) {
    return !model.goal.isNumber() && atEnd(model.goal, state) != 0;
  }

  private double atEnd(Term term, double[] state) {
    ending.set(Formulas.FIRST_STATE, state, 0, state.length);
    ending.run(1);
    return value(ending, term, 0, () -> " in state " + model.states.name(state));
  }

  private double value(Frame of, Term term, int index, Supplier<String> where) {
    failed |= !Double.isFinite(of.of(term)[index]);
    return strict
        ? of.finite(term, index, where)
        : Double.isFinite(of.of(term)[index]) ? of.of(term)[index] : 0;
  }

  /** Plays a round from a position. */
  public Walk walk(Policy policy, double[] from, double[] signals) {
    return walkFor(policy, from, signals, model.horizon);
  }

  /** Plays a round from a position, and names the round in a refusal. */
  public Walk walk(Policy policy, double[] from, double[] signals, long round) {
    try {
      return walk(policy, from, signals);
    } catch (InvalidInputException failed) {
      throw new InvalidInputException(
          "Round " + round + " cannot be played. " + failed.getMessage());
    }
  }

  /** Plays only so many steps. */
  public Walk walkFor(Policy policy, double[] from, double[] signals, int steps) {
    double[] position = from;
    double[] lost = {0};
    double worth = 1;
    for (int step = 0; step <= steps; step++, worth *= model.discount) {
      double[] here = position;
      double[] there = new double[spreads(model) ? here.length : 0];
      double[][] reached = {there};
      int going = 0;
      for (int index = 0; index < (spreads(model) ? here.length : 1); index++) {
        double share = spreads(model) ? here[index] : 1;
        double weight = share * worth;
        double[] state = share == 0 || !spreads(model) ? here : model.states.point(index);
        if (share > 0 && (step == steps || isGoal(state))) {
          lost[0] += weight * atEnd(model.endLoss, state);
        } else if (share > 0) {
          going++;
          step(
              step,
              state,
              policy.action(step, state),
              signals,
              (p, next, loss) -> {
                lost[0] += weight * p * loss;
                if (spreads(model)) {
                  model.states.share(next, share * p, (corner, part) -> there[corner] += part);
                } else {
                  reached[0] = next;
                }
              });
        }
      }
      if (going == 0) {
        break;
      }
      position = reached[0];
    }
    return new Walk(position, lost[0] + 0.0);
  }

  /**
   * Follows one way from a state and step. Each outcome is drawn with a uniform number, or without
   * one is the likeliest.
   */
  public Path path(
      Policy policy, double[] from, int first, double[] signals, @Nullable DoubleSupplier uniform) {
    Path path = new Path(new ArrayList<>(List.of(from)), new ArrayList<>());
    double[] state = from;
    for (int step = first; step < signals.length / model.width && !isGoal(state); step++) {
      path.actions.add(policy.action(step, state));
      state = move(step, state, path.actions.get(step - first), signals, uniform).end;
      path.states.add(state);
    }
    return path;
  }

  /**
   * Plays one step from a state. Its end is drawn as in {@link #path}. Its loss is the expected
   * one, or NaN if that is no number.
   */
  public Walk move(
      int step,
      double[] state,
      double[] action,
      double[] signals,
      @Nullable DoubleSupplier uniform) {
    List<double[]> states = new ArrayList<>();
    DoubleList odds = new DoubleList();
    double[] lost = {0};
    failed = false;
    step(
        step,
        state,
        action,
        signals,
        (p, next, loss) -> {
          states.add(next);
          odds.add(p);
          lost[0] += p * loss;
        });
    return new Walk(
        states.isEmpty() ? state : states.get(pickIndex(odds.toArray(), uniform)),
        failed ? Double.NaN : lost[0]);
  }

  /** The likeliest way from a position, by names. */
  public Trace trace(Policy policy, double[] position, double[] signals) {
    Path way = path(policy, pick(position, null), 0, signals, null);
    return new Trace(
        way.states.stream().map(model.states::name).toList(),
        way.actions.stream().map(model.actions::name).toList());
  }

  private void step(
      int step, double[] state, double[] action, double[] signals, Outcomes outcomes) {
    give(frame, step, state, action, signals);
    int[] at = {0};
    Supplier<String> where =
        () ->
            model.describe(frame, at[0], state, action)
                + IntStream.range(0, model.signals.size())
                    .mapToObj(
                        s ->
                            ", "
                                + model.signals.get(s)
                                + "="
                                + Words.number(signals[step * model.width + s]))
                    .collect(Collectors.joining());
    double total = 0;
    for (int first = 0; first < model.draws.size(); first += Frame.WIDEST) {
      int count = Math.min(Frame.WIDEST, model.draws.size() - first);
      for (int v = 0; v < model.draws.variables().size(); v++) {
        for (int i = 0; i < count; i++) {
          frame.input(model.firstDraw() + v)[i] = model.draws.value(first + i, v);
        }
      }
      frame.run(count);
      if (strict && frame.finite(model.allow, 0, where) == 0) {
        throw new InvalidInputException(
            "The policy does what allow rules out," + where.get() + ".");
      }
      for (int i = 0; i < count; i++) {
        at[0] = i;
        double p =
            strict ? model.probability(frame, i, where) : value(frame, model.probability, i, where);
        if (p > 0 || !spreads(model)) {
          double[] next = new double[state.length];
          Arrays.setAll(
              next,
              v ->
                  strict
                      ? model.nextValue(frame, at[0], v, where)
                      : model.states.variables().get(v).clamp(frame.of(model.next.get(v))[at[0]]));
          outcomes.add(p, next, value(frame, model.loss, i, where));
        }
        total += p;
      }
    }
    if (strict) {
      model.requireWhole(total, where);
    }
  }

  /** A state of a position: a drawn one, or the likeliest. */
  public double[] pick(double[] position, @Nullable DoubleSupplier uniform) {
    return spreads(model) ? model.states.point(pickIndex(position, uniform)) : position;
  }

  private static int pickIndex(double[] odds, @Nullable DoubleSupplier uniform) {
    return uniform == null
        ? Vectors.argMax(odds)
        : Vectors.pick(odds, 0, odds.length, uniform.getAsDouble());
  }
}
