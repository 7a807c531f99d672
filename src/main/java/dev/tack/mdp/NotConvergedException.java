package dev.tack.mdp;

import dev.tack.api.PublicApi;

/** A numerical method did not reach its accuracy. Nothing was changed. */
@PublicApi
public final class NotConvergedException extends ArithmeticException {
  private static final long serialVersionUID = 1;

  public NotConvergedException(String message) {
    super(message);
  }
}
