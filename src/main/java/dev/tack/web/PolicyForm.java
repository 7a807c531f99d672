package dev.tack.web;

import static java.util.Objects.requireNonNull;

import dev.tack.format.Options;
import dev.tack.format.PolicyJson;
import dev.tack.session.LoadedMdp;
import dev.tack.session.SessionState;
import org.jspecify.annotations.Nullable;

/** How an answer shows the policy: the {@code policy} query parameter. */
enum PolicyForm {
  NAMED,
  ARRAY,
  NONE;

  static PolicyForm of(String parameter) {
    return requireNonNull(Options.choice("The query parameter policy", parameter, values()));
  }

  boolean wanted() {
    return this != NONE;
  }

  @Nullable PolicyJson show(LoadedMdp mdp, double @Nullable [] policy) {
    return this == NONE || policy == null
        ? null
        : new PolicyJson(mdp.model().mdp(), policy, this == ARRAY);
  }

  @Nullable PolicyJson show(SessionState session) {
    return wanted() ? show(session.mdp(), session.engine().policy()) : null;
  }
}
