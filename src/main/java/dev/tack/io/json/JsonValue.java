package dev.tack.io.json;

/**
 * A value that comes in several forms, and reads itself with a method {@code static
 * read(JsonInput)}.
 */
public interface JsonValue {
  /** Whether it is empty in a way that counts as not given. */
  default boolean isUnset() {
    return false;
  }
}
