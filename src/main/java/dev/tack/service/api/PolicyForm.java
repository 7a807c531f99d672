package dev.tack.service.api;

import static java.util.Objects.requireNonNull;

import dev.tack.io.text.Choices;
import dev.tack.service.session.LoadedMdp;
import dev.tack.service.session.SessionState;
import org.jspecify.annotations.Nullable;

/** How an answer shows the policy: the {@code policy} query parameter. */
enum PolicyForm {
  NAMED,
  ARRAY,
  NONE;

  static PolicyForm of(String parameter) {
    return requireNonNull(Choices.choice("The query parameter policy", parameter, values()));
  }

  boolean wanted() {
    return this != NONE;
  }

  @Nullable PolicyJson show(LoadedMdp mdp, double @Nullable [] policy) {
    return this == NONE || policy == null
        ? null
        : new PolicyJson(mdp.declared(), policy, this == ARRAY);
  }

  @Nullable PolicyJson show(SessionState session) {
    return wanted() ? show(session.current(), session.engine().policy()) : null;
  }
}
