package dev.tack.formula;

import dev.tack.mdp.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.IntStream;

/**
 * A number that lies on evenly spaced points.
 *
 * @param to infinite for one that has no upper bound
 * @param points how many, which may be far more than can be listed
 * @param by their spacing
 */
public record Variable(
    String name, double from, double to, double points, double start, double by) {
  Variable(String name, double from, double to, double points, double start) {
    this(name, from, to, points, start, points == 1 ? 1 : (to - from) / (points - 1));
  }

  /** A value this share of the spacing from a point is on it. */
  static final double ROUNDING = 1e-9;

  static Variable read(
      String name, SourceNode source, Scope scope, boolean hasStart, boolean mayBeOpen) {
    source.only(
        hasStart ? new String[] {"from", "to", "by", "start"} : new String[] {"from", "to", "by"});
    double from = scope.constant(source.get("from"));
    boolean open = mayBeOpen && source.find("to").isEmpty();
    double to = open ? from : scope.constant(source.get("to"));
    double by = source.find("by").map(scope::constant).orElse(1.0);
    double start = source.find("start").map(scope::constant).orElse(from);
    double spaces = (to - from) / by;
    if (!(by > 0 && to >= from && Double.isFinite(to - from))) {
      throw source.fault("by must be above 0, and to at least from.");
    }
    if (Math.abs(spaces - Math.rint(spaces)) > 1e-6 || (to > from && spaces < 0.5)) {
      throw source.fault(
          String.format(
              "steps of %s from %s do not end at %s. Set to: %s, or by: %s.",
              Words.number(by),
              Words.number(from),
              Words.number(to),
              Words.number(from + Math.ceil(spaces) * by),
              Words.number((to - from) / Math.ceil(spaces))));
    }
    if (to > from && by < 1e-9 * Math.max(Math.abs(from), Math.abs(to)) && spaces < 1e7) {
      throw source.fault(
          "by is too small beside from and to for the points to be told apart. Count from 0.");
    }
    if (start < from || (start > to && !open)) {
      throw source.fault("start is " + Words.number(start) + ", which is not between from and to.");
    }
    return open
        ? new Variable(name, from, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, start, by)
        : new Variable(name, from, to, Math.rint(spaces) + 1, start);
  }

  /** The numbers from 0 up to a count. */
  static Variable counting(String name, int count) {
    return new Variable(name, 0, count - 1, count, 0);
  }

  public boolean isOpen() {
    return Double.isInfinite(to);
  }

  /** The point that lies so many spacings above the lowest, as a short decimal. */
  public double point(double index) {
    double plain = from + index * by;
    return plain == Math.rint(plain)
        ? plain
        : clamp(new BigDecimal(plain).round(new MathContext(14)).doubleValue());
  }

  /** Its points, as short decimals: 0.3 and not 0.30000000000000004. */
  double[] values() {
    BigDecimal low = BigDecimal.valueOf(from);
    BigDecimal range = BigDecimal.valueOf(to).subtract(low);
    return IntStream.range(0, (int) points)
        .mapToDouble(
            k ->
                k == 0
                    ? from
                    : low.add(
                            range
                                .multiply(BigDecimal.valueOf(k))
                                .divide(BigDecimal.valueOf(points - 1), MathContext.DECIMAL128))
                        .doubleValue())
        .toArray();
  }

  /** Whether a value is within its bounds, but for rounding. NaN is not. */
  public boolean holds(double value) {
    return value >= from - ROUNDING * by() && value <= to + ROUNDING * by();
  }

  public double clamp(double value) {
    return value >= to ? to : value > from ? value : from;
  }

  String bounds() {
    return "from " + Words.number(from) + (isOpen() ? " up" : " to " + Words.number(to));
  }
}
