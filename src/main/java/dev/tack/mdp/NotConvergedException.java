package dev.tack.mdp;

/** A numerical method did not reach its accuracy. Nothing was changed. */
public final class NotConvergedException extends ArithmeticException {
  private static final long serialVersionUID = 1;

  public NotConvergedException(String message) {
    super(message);
  }
}
