package dev.tack.io.steps;

import dev.tack.formula.Unit;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A signal as it was read, for an owner to hold against a bill.
 *
 * @param total the sum over the steps; for a power, the energy
 */
public record SignalTotal(
    String name, @Nullable String unit, double mean, double total, @Nullable String totalUnit) {
  /** Takes the value of each step, and the seconds of a step, or 0 if those are not known. */
  public static SignalTotal of(String name, @Nullable Unit unit, DoubleStream values, long step) {
    DoubleSummaryStatistics all = values.filter(value -> !Double.isNaN(value)).summaryStatistics();
    boolean power = unit != null && unit.isPower();
    return new SignalTotal(
        name,
        unit == null ? null : unit.name(),
        all.getAverage(),
        all.getSum() * (power && step > 0 ? (double) step / 3600 : 1),
        unit == null || (power && step == 0) ? null : unit.name() + (power ? "h" : ""));
  }

  /** One line for people. */
  public String words() {
    return String.format(
        Locale.ROOT,
        "%s: mean %s%s, total %s%s",
        name,
        rounded(mean),
        unit == null ? "" : " " + unit,
        rounded(total),
        totalUnit == null ? "" : " " + totalUnit);
  }

  private static String rounded(double value) {
    return String.format(Locale.ROOT, Math.abs(value) >= 100 ? "%,.0f" : "%.3g", value);
  }
}
