package dev.tack.mdp;

import dev.tack.api.PublicApi;

/** The input was understood but cannot be used. The message names the cause and a way out. */
@PublicApi
public final class InvalidInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public InvalidInputException(String message) {
    super(message);
  }
}
