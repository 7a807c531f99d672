package dev.tack.io.shape;

/**
 * What a column of a history holds.
 *
 * @param index the pair's, signal's or feature's number
 * @param step the step of the horizon, for a header such as {@code price[3]}; else -1
 */
public record ColumnRole(Kind kind, int index, int step) {
  public enum Kind {
    PAIR,
    SIGNAL,
    FEATURE
  }
}
