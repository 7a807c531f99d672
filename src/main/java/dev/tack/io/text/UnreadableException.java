package dev.tack.io.text;

/** A body is not the JSON or CSV that it claims to be. */
public final class UnreadableException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public UnreadableException(String message) {
    super(message);
  }
}
