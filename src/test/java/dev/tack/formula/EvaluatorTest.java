package dev.tack.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.mdp.InvalidInputException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The evaluator against plain recursion, and the parser against damaged text. */
class EvaluatorTest {
  private static final int POINTS = 7;

  /** A formula of x and u, with its value. NaN is an error. */
  private record Plain(String text, DoubleBinaryOperator value) {}

  private static Plain random(SplittableRandom random, int depth) {
    if (depth == 0) {
      double number = random.nextInt(9) / 2.0;
      return List.of(
              new Plain("x", (x, u) -> x),
              new Plain("u", (x, u) -> u),
              new Plain("" + number, (x, u) -> number))
          .get(random.nextInt(3));
    }
    Plain a = random(random, depth - 1);
    Plain b = random(random, random.nextInt(depth));
    Plain c = random(random, random.nextInt(depth));
    return switch (random.nextInt(20)) {
      case 0 -> two("(%s + %s)", a, b, (p, q) -> p + q);
      case 1 -> two("(%s - %s)", a, b, (p, q) -> p - q);
      case 2 -> two("(%s * %s)", a, b, (p, q) -> p * q);
      case 3 -> two("(%s / %s)", a, b, (p, q) -> p / q);
      case 4 ->
          two(
              "(floor(%s) %% ceil(%s))",
              a,
              b,
              (p, q) -> Math.floor(p) - Math.ceil(q) * Math.floor(Math.floor(p) / Math.ceil(q)));
      case 5 -> two("min(%s, %s)", a, b, Math::min);
      case 6 -> two("max(%s, %s)", a, b, Math::max);
      case 7 -> two("(%s < %s)", a, b, (p, q) -> p < q - 1e-9 ? 1 : 0);
      case 8 -> two("(%s >= %s)", a, b, (p, q) -> p < q - 1e-9 ? 0 : 1);
      case 9 -> two("(%s != %s)", a, b, (p, q) -> Math.abs(p - q) > 1e-9 ? 1 : 0);
      case 10 -> one("(-%s ^ 2)", a, p -> -p * p);
      case 11 -> one("(not %s)", a, p -> p == 0 ? 1 : 0);
      case 12 -> one("sqrt(%s)", a, Math::sqrt);
      case 13 -> one("round(%s)", a, Math::rint);
      case 14 -> one("clamp(%s, -1, 2)", a, p -> p < -1 ? -1 : p > 2 ? 2 : p);
      case 15 ->
          one(
              "table[floor(abs(%s))]",
              a, p -> Math.abs(p) < 3 ? 5 + Math.floor(Math.abs(p)) : Double.NaN);
      case 16 -> choice("(" + a.text + " and " + b.text + ")", a, b, a);
      case 17 -> choice("(" + a.text + " or " + b.text + ")", a, a, b);
      default -> choice("if(" + a.text + ", " + b.text + ", " + c.text + ")", a, b, c);
    };
  }

  private static Plain choice(String text, Plain test, Plain yes, Plain no) {
    return new Plain(
        text,
        (x, u) -> {
          double holds = test.value.applyAsDouble(x, u);
          return Double.isNaN(holds) ? holds : (holds != 0 ? yes : no).value.applyAsDouble(x, u);
        });
  }

  private static Plain one(String form, Plain a, DoubleUnaryOperator function) {
    return two(form, a, a, (p, q) -> function.applyAsDouble(p));
  }

  private static Plain two(String form, Plain a, Plain b, DoubleBinaryOperator function) {
    return new Plain(
        form.formatted(a.text, b.text),
        (x, u) -> {
          double p = a.value.applyAsDouble(x, u);
          double q = b.value.applyAsDouble(x, u);
          double value = Double.isNaN(p + q) ? Double.NaN : function.applyAsDouble(p, q);
          return Double.isFinite(value) ? value : Double.NaN;
        });
  }

  private static FormulaModel model(String loss) {
    return FormulaModel.parse(
        "{state: {x: {from: -3, to: 3}}, action: {u: {from: -1.5, to: 1.5, by: 0.5}}, let: {table:"
            + " [5, 6, 7]}, next: {x: x}, loss: '"
            + loss
            + "'}");
  }

  @Test
  void randomFormulasAgreeWithRecursion() {
    int compared = 0;
    for (int seed = 0; seed < 600; seed++) {
      Plain plain = random(new SplittableRandom(seed), 1 + seed % 4);
      double[] wanted =
          IntStream.range(0, POINTS * POINTS)
              .mapToDouble(
                  i ->
                      plain.value.applyAsDouble(
                          Math.floorDiv(i, POINTS) - 3.0, i % POINTS / 2.0 - 1.5))
              .toArray();
      try {
        Formulas model = model(plain.text).formulas();
        Frame frame =
            model.frame(
                model.stepTerms(), Formulas.FIRST_STATE, model.firstSignal(), wanted.length);
        model.fill(frame, 0, wanted.length);
        frame.run(wanted.length);
        assertThat(frame.of(model.loss)).as(plain.text).containsExactly(wanted, within(1e-9));
        compared++;
      } catch (InvalidInputException refused) {
        assertThat(wanted).as(plain.text + ": " + refused.getMessage()).containsOnly(Double.NaN);
      }
    }
    assertThat(compared).isGreaterThan(500);
  }

  @Test
  void damagedFormulasAreTakenOrRefusedByName() {
    String pieces = "()[],.+-*/%^<>=! e_1xu\u00e9#:";
    int refused = 0;
    for (int seed = 0; seed < 1500; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      StringBuilder text = new StringBuilder(random(random, 1 + seed % 3).text);
      int at = random.nextInt(text.length());
      text.replace(
          at,
          at + random.nextInt(3),
          random.nextBoolean() ? "" : "" + pieces.charAt(random.nextInt(pieces.length())));
      try {
        model(text.toString()).toMdp();
      } catch (InvalidInputException refusal) {
        assertThat(refusal.getMessage()).as(text.toString()).contains("loss");
        refused++;
      }
    }
    assertThat(refused).isBetween(700, 1499);
  }
}
