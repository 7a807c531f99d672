package dev.tack.mdp;

import dev.tack.api.PublicApi;

/** The input is larger than a stated limit allows. */
@PublicApi
public final class LimitException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** Says what was too large, and which setting under {@code tack.limits} raises the limit. */
  public LimitException(String what, long limit, String setting) {
    super(what + ": the limit is " + limit + ". Send less, or raise tack.limits." + setting + ".");
  }
}
