package dev.tack.problem;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.formula.Cadence;
import dev.tack.formula.FormulaModel;
import dev.tack.formula.Formulas;
import dev.tack.formula.Parameters;
import dev.tack.formula.Rule;
import dev.tack.learn.clock.ClockEngine;
import dev.tack.learn.clock.ClockSettings;
import dev.tack.learn.clock.Controllers;
import dev.tack.learn.engine.Machine;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.SizeLimits;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** A model with {@code every}. It has no rounds, and may have no list of states. */
public final class ClockProblem implements DecisionProblem {
  private final Definition definition;
  private final Controllers controllers;

  /**
   * The rules that have been found sound, so that each view of a session need not read its own
   * again.
   */
  private final Set<String> soundRules = ConcurrentHashMap.newKeySet();

  ClockProblem(FormulaModel model) {
    definition = new Definition(null, model, null);
    controllers = new Controllers(model);
  }

  public Formulas model() {
    return controllers.model();
  }

  /** How many steps a plan covers. */
  public int ahead() {
    return controllers.under(new double[0]).reaches()[0];
  }

  @Override
  public Definition definition() {
    return definition;
  }

  @Override
  public String kind() {
    return "clock";
  }

  @Override
  public List<String> warnings() {
    return List.of();
  }

  @Override
  public Description describe() {
    int states = model().states.size();
    int pairs = states * model().actions.size();
    int seconds = requireNonNull(model().cadence).seconds();
    return new Description(
        states,
        pairs,
        null,
        model().signals,
        states,
        pairs,
        null,
        null,
        null,
        "none",
        new Description.OnClock(
            Cadence.words(seconds),
            Cadence.words((long) ahead() * seconds),
            model().hasGrid,
            model().states.names(),
            model().actions.names(),
            model().known.stream().mapToObj(model().signals::get).toList(),
            model().units.entrySet().stream()
                .collect(
                    Collectors.toMap(
                        Map.Entry::getKey,
                        unit -> unit.getValue().name(),
                        (one, other) -> one,
                        LinkedHashMap::new))));
  }

  @Override
  public String guarantee(Settings settings) {
    return "None. On a clock, auto has measurements behind it, and no guarantee.";
  }

  @Override
  public ClockEngine engine(Settings settings) {
    if (settings.algorithm() != Algorithm.AUTO
        || settings.partial()
        || settings.period() != null
        || settings.explore() != null) {
      throw new InvalidInputException(
          "A session on a clock runs auto, and takes zone, by, baseline, features and parameters."
              + " Leave the other settings out: its seasons come from the calendar, and its"
              + " readings may have holes.");
    }
    ClockEngine engine =
        new ClockEngine(
            controllers,
            requireNonNullElse(settings.clock(), ClockSettings.USUAL),
            settings.features());
    String baseline = engine.settings.baseline();
    if (baseline != null && !soundRules.contains(baseline)) {
      Rule.parse(baseline, controllers.source());
      if (soundRules.size() < 16) {
        soundRules.add(baseline);
      }
    }
    return engine;
  }

  @Override
  public RoundProblem withRounds() {
    throw new InvalidInputException(ClockEngine.NO_ROUNDS);
  }

  @Override
  public ClockProblem onClock() {
    return this;
  }

  @Override
  public Parameters parameters() {
    return model().parameters;
  }

  @Override
  public ClockProblem under(double[] values, SizeLimits limits) {
    return values.length == 0 ? this : new ClockProblem(controllers.source().under(values, limits));
  }

  @Override
  public Footprint footprint() {
    long table = (long) model().states.size() * model().actions.size() * (ahead() + 64);
    // The workspace of a plan counts as twenty arrays of this length.
    return new Footprint(
        200_000,
        (int) Math.min(Integer.MAX_VALUE, table / 8 + 20_000),
        (double) controllers.under(new double[0]).cost());
  }

  /** A checkpoint holds the whole record, so a larger one is taken less often. */
  @Override
  public double stepsPerCheckpoint(Settings settings, Machine learner) {
    return settings.clock() != null && settings.clock().isFleet()
        ? 60
        : Math.max(600, learner.bytes() / 4000.0);
  }

  /** One of its own machines, as what it is. */
  public ClockEngine own(Machine machine) {
    return (ClockEngine) machine;
  }
}
