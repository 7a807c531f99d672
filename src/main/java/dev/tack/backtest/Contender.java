package dev.tack.backtest;

import dev.tack.io.text.Choices;

/** The ways of deciding that a backtest compares, in the order in which it shows them. */
enum Contender {
  AUTO("Tack's default learner"),
  AUTO_PARTIAL("the same, seeing only what it did"),
  MEAN_PLAN("plans on the mean forecast alone"),
  GREEDY("expects the last round again"),
  FADING_LEADER("expects the mean of 16 rounds"),
  FOLLOW_THE_LEADER("expects the mean of all rounds"),
  BASELINE("your policy"),
  BEST_FIXED("the best one policy, in hindsight"),
  BEST_PER_ROUND("perfect foresight"),
  FORESIGHT("plans on what came");

  final String description;

  Contender(String description) {
    this.description = description;
  }

  String id() {
    return Choices.name(this).replace('_', '-');
  }
}
