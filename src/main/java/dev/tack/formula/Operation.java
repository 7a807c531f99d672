package dev.tack.formula;

import org.apache.commons.math3.util.FastMath;

/**
 * What formulas are made of, each over a whole array. What would be an error in Python gives NaN,
 * which every operation hands on, but for the branch that {@code if} does not take. All give the
 * same bits on any machine.
 */
enum Operation {
  ADD(
      "overflows",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = a[i] + b[i];
        }
      }),
  SUBTRACT(
      "overflows",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = a[i] - b[i];
        }
      }),
  MULTIPLY(
      "overflows",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = a[i] * b[i];
        }
      }),
  DIVIDE(
      "divides by zero",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = finite(a[i] / b[i]);
        }
      }),
  MODULO(
      "divides by zero",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = modulo(a[i], b[i]);
        }
      }),
  POWER(
      "has no real value, or overflows",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = finite(b[i] == 2 ? a[i] * a[i] : StrictMath.pow(a[i], b[i]) + 0 * a[i]);
        }
      }),
  NEGATE(
      "",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = -a[i];
        }
      }),
  LESS(
      "overflows",
      (a, b, c, out, n) -> {
        // Two short loops without a branch, which the compiler turns into vector instructions.
        for (int i = 0; i < n; i++) {
          out[i] = (b[i] - a[i] - slack(a[i], b[i])) * 1e300;
        }
        for (int i = 0; i < n; i++) {
          out[i] = Math.min(1, Math.max(0, out[i])) + 0 * (a[i] - b[i]);
        }
      }),
  EQUAL(
      "overflows",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = truth(Math.abs(a[i] - b[i]) <= slack(a[i], b[i]), a[i] - b[i]);
        }
      }),
  NOT(
      "overflows",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = truth(a[i] == 0, a[i]);
        }
      }),
  IF(
      "",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = a[i] == 0 ? c[i] : Double.isNaN(a[i]) ? a[i] : b[i];
        }
      }),
  MIN(
      "",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = Math.min(a[i], b[i]);
        }
      }),
  MAX(
      "",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = Math.max(a[i], b[i]);
        }
      }),
  CLAMP(
      "",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = Math.min(Math.max(a[i], b[i]), c[i]);
        }
      }),
  ABS(
      "",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = Math.abs(a[i]);
        }
      }),
  FLOOR(
      "",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = Math.floor(a[i]);
        }
      }),
  CEIL(
      "",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = Math.ceil(a[i]);
        }
      }),
  ROUND(
      "",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = Math.rint(a[i]);
        }
      }),
  SQRT(
      "takes the root of a negative number",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = Math.sqrt(a[i]);
        }
      }),
  EXP(
      "overflows",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = finite(FastMath.exp(a[i]));
        }
      }),
  LOG(
      "takes the logarithm of a number that is not positive",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = finite(FastMath.log(a[i]));
        }
      }),
  ITEM(
      "has an index that is not a whole number within its list",
      (a, b, c, out, n) -> {
        for (int i = 0; i < n; i++) {
          out[i] = item(b, a[i]);
        }
      });

  /** Takes up to three arguments. For {@code ITEM}, the second is the list. */
  interface Loop {
    void run(double[] a, double[] b, double[] c, double[] out, int n);
  }

  /** Why it may give no number, although its arguments are numbers. */
  final String failure;

  @SuppressWarnings("ImmutableEnumChecker") // The loops hold nothing.
  final Loop loop;

  Operation(String failure, Loop loop) {
    this.failure = failure;
    this.loop = loop;
  }

  /** NaN for an infinity, without a branch. */
  private static double finite(double x) {
    return x + 0 * x;
  }

  private static double truth(boolean holds, double of) {
    return (holds ? 1 : 0) + 0 * of;
  }

  /** Numbers that are this close count as equal: a billionth of their size, or 1e-12. */
  private static double slack(double a, double b) {
    return 5e-10 * (Math.abs(a) + Math.abs(b)) + 1e-12;
  }

  /** The remainder, which has the sign of the divisor. */
  private static double modulo(double a, double b) {
    double rest = a % b;
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
  }

  private static double item(double[] list, double index) {
    double whole = Math.rint(index);
    return Math.abs(index - whole) < 1e-9 && whole >= 0 && whole < list.length
        ? list[(int) whole]
        : Double.NaN;
  }
}
