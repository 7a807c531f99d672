package dev.tack.learn.engine;

import dev.tack.round.Charge;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import dev.tack.round.Round;
import java.util.List;

/**
 * A learner on one kind of model: how a round is decided, charged and learnt from. The {@link
 * Engine} sees to the order of rounds, to waiting, and to saving and taking back the state. For
 * that, all state is in the slots of the {@link StateStore} that the player was made with.
 */
public interface Player {
  /** Throws {@link InvalidInputException} if it cannot take a step in any state. */
  void check(List<Input> step);

  /** Fills the slots for round 1. */
  void start();

  /**
   * Decides the open round. It is called again whenever more is known.
   *
   * @param replayed whether the step is a stored one, which must not be refused
   */
  void decide(Round round, Input.Context known, boolean replayed);

  /** The open round can no longer be decided. Its costs come next, or later. */
  void play();

  /**
   * The costs of an earlier round come next, and must not change what was handed out for the open
   * one.
   */
  void holdDecision();

  /** Learns from a played round, whose slots are in place, and returns what it is charged. */
  Charge learn(Round round, Costs costs);

  /**
   * The slots have been replaced by those of another moment, at which this was known of the open
   * round.
   */
  void restored(Round open, Input.Context known);

  PlayerView view();
}
