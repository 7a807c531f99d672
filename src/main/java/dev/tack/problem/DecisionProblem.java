package dev.tack.problem;

import dev.tack.formula.Parameters;
import dev.tack.learn.engine.Machine;
import dev.tack.learner.Settings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.SizeLimits;
import java.util.List;

/**
 * A registered model, of whatever kind. Sessions and their storage know it by this interface alone.
 * It need have no list of states, and no rounds. It never changes, and may be shared between
 * threads.
 */
public interface DecisionProblem {
  Definition definition();

  /** Its kind, as the API spells it. */
  String kind();

  /** What was dropped or rescaled. */
  List<String> warnings();

  Description describe();

  /** What is promised of a learner on it, in words. */
  String guarantee(Settings settings);

  /** A learner with no state yet. Making one is cheap. It refuses settings that do not fit. */
  Machine engine(Settings settings);

  /** This problem as one that has rounds. One that has none refuses, and names what it takes. */
  RoundProblem withRounds();

  /** This problem as one on a clock. One that has rounds refuses, and names what it takes. */
  default ClockProblem onClock() {
    throw new InvalidInputException(
        "This model has rounds, and takes them with POST /sessions/{id}/losses. Readings,"
            + " forecasts, decisions, zone, by and a session's baseline are for a model on a clock:"
            + " give it a step, as in every: 30m, in place of its horizon.");
  }

  /** The parameters that a session may change. It refuses if there are none to change. */
  default Parameters parameters() {
    throw new InvalidInputException(
        "A session can change parameters only in a model of formulas with signals. Register any"
            + " other again, with set=NAME=VALUE.");
  }

  /**
   * This problem under other values of its {@link #parameters}. It refuses values under which a
   * formula fails or a limit is passed.
   */
  default DecisionProblem under(double[] values, SizeLimits limits) {
    return this;
  }

  /** It is not cheap to work out. */
  Footprint footprint();

  /** How many steps of a learner may pass between checkpoints: the slower a step, the fewer. */
  double stepsPerCheckpoint(Settings settings, Machine learner);

  /**
   * What it takes of the machine.
   *
   * @param bytes its own memory
   * @param vectorLength that of the arrays that its learners mostly hold
   * @param roundCost about the multiplications in one pass of its solver
   */
  record Footprint(long bytes, int vectorLength, double roundCost) {}
}
