package dev.tack.learn.forecast;

/**
 * A way to forecast. The first four are plain means, against which the regressions are measured.
 */
public enum ForecastMethod {
  LAST("the last round"),
  RECENT("the mean of about 4 rounds"),
  BASE("the mean of about 16 rounds"),
  SLOW("the mean of about 64 rounds"),
  SHARED("one pattern for all costs"),
  OWN("each cost's own pattern"),
  JOINT("the pattern of all costs together");

  private final String words;

  ForecastMethod(String words) {
    this.words = words;
  }

  /** Where its forecasts begin among those of all methods, for so many entries. */
  @SuppressWarnings("EnumOrdinal")
  int place(int entries) {
    return ordinal() * entries;
  }

  public String words() {
    return words;
  }
}
