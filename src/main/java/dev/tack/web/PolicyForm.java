package dev.tack.web;

import static java.util.Objects.requireNonNull;

import dev.tack.format.Options;
import dev.tack.format.PolicyJson;
import dev.tack.session.LoadedMdp;
import org.jspecify.annotations.Nullable;

/** How an answer shows the policy: the {@code policy} query parameter. */
enum PolicyForm {
  NAMED,
  ARRAY,
  NONE;

  static PolicyForm of(String parameter) {
    return requireNonNull(Options.choice("The query parameter policy", parameter, values()));
  }

  @Nullable PolicyJson show(LoadedMdp mdp, double[] policy) {
    return this == NONE ? null : new PolicyJson(mdp.model().mdp(), policy, this == ARRAY);
  }
}
