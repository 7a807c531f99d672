package dev.tack.formula;

import dev.tack.mdp.Words;
import dev.tack.numeric.Vectors;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.ExponentialDistribution;
import org.apache.commons.math3.distribution.IntegerDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.PascalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.distribution.RealDistribution;

/**
 * One draw, as terms of an input that numbers its outcomes.
 *
 * @param outcomes how many there are
 */
record Chance(int outcomes, Term value, Term probability) {
  /**
   * A tail is cut where less than this is left of it, and that rest goes to the last value that is
   * kept.
   */
  private static final double TAIL = 1e-9;

  static final int MOST_OUTCOMES = 10_000;

  static Chance read(SourceNode source, Scope scope, Term index) {
    source.only(
        "values",
        "probabilities",
        "bernoulli",
        "poisson",
        "binomial",
        "geometric",
        "negativeBinomial",
        "uniform",
        "normal",
        "exponential");
    if (source.find("values").isPresent()) {
      return listed(source.only("values", "probabilities"), scope, index);
    }
    if (source.mapping().size() != 1 || source.mapping().containsKey("probabilities")) {
      throw source.fault("give one law, such as {poisson: 5}, or values with their probabilities.");
    }
    String name = source.mapping().keySet().iterator().next();
    SourceNode law = source.get(name);
    Terms terms = scope.terms;
    if (name.equals("bernoulli")) {
      Term p = scope.formula(law);
      return new Chance(
          2,
          index,
          terms.of(
              Operation.IF,
              law::fault,
              index,
              p,
              terms.of(Operation.SUBTRACT, law::fault, terms.number(1), p)));
    }
    double[][] table = table(name, law, scope);
    return new Chance(
        table[0].length,
        terms.item(table[0], index, law::fault),
        terms.item(table[1], index, law::fault));
  }

  private static Chance listed(SourceNode source, Scope scope, Term index) {
    List<Term> values = scope.items(source.get("values")).stream().map(scope::formula).toList();
    List<Term> odds =
        source
            .find("probabilities")
            .map(list -> scope.items(list).stream().map(scope::formula).toList())
            .orElseGet(
                () -> Collections.nCopies(values.size(), scope.terms.number(1.0 / values.size())));
    if (values.isEmpty() || values.size() != odds.size()) {
      throw source.fault(
          String.format(
              "it has %s values and %s probabilities. Give one for each, and at least one.",
              values.size(), odds.size()));
    }
    return new Chance(
        values.size(),
        pick(values, index, scope.terms, source),
        pick(odds, index, scope.terms, source));
  }

  private static Term pick(List<Term> choices, Term index, Terms terms, SourceNode source) {
    if (choices.stream().allMatch(Term::isNumber)) {
      return terms.item(
          choices.stream().mapToDouble(choice -> choice.numbers[0]).toArray(),
          index,
          source::fault);
    }
    Term picked = choices.get(0);
    for (int k = 1; k < choices.size(); k++) {
      picked =
          terms.of(
              Operation.IF,
              source::fault,
              terms.of(Operation.EQUAL, source::fault, index, terms.number(k)),
              choices.get(k),
              picked);
    }
    return picked;
  }

  /** A named law's values, and their probabilities. No law draws, so none has a generator. */
  private static double[][] table(String name, SourceNode law, Scope scope) {
    ToDoubleFunction<String> part = field -> scope.constant(law.get(field));
    switch (name) {
      case "uniform" -> {
        Variable even = Variable.read(name, law, scope, false, false);
        require(
            even.points() <= MOST_OUTCOMES,
            law,
            "it has more than " + MOST_OUTCOMES + " values. Raise by.");
        return new double[][] {
          even.values(), Vectors.filled((int) even.points(), 1 / even.points())
        };
      }
      case "poisson" -> {
        double mean = scope.constant(law);
        require(mean >= 0 && mean <= 500_000, law, "the mean must be from 0 to 500,000.");
        return counts(
            mean == 0
                ? new BinomialDistribution(null, 0, 0)
                : new PoissonDistribution(null, mean, 1e-12, 10_000_000),
            law);
      }
      case "binomial" -> {
        law.only("trials", "probability");
        return counts(
            new BinomialDistribution(
                null,
                scope.whole(law.get("trials"), 0, 1_000_000),
                odds(law.get("probability"), scope, 0)),
            law);
      }
      case "geometric" -> {
        return counts(new PascalDistribution(null, 1, odds(law, scope, 1e-6)), law);
      }
      case "negativeBinomial" -> {
        law.only("successes", "probability");
        return counts(
            new PascalDistribution(
                null,
                scope.whole(law.get("successes"), 1, 1000),
                odds(law.get("probability"), scope, 1e-5)),
            law);
      }
      default -> {
        boolean normal = name.equals("normal");
        law.only(normal ? new String[] {"mean", "sd", "by"} : new String[] {"mean", "by"});
        double by = law.find("by").map(scope::constant).orElse(1.0);
        double spread = part.applyAsDouble(normal ? "sd" : "mean");
        require(by > 0 && spread > 0, law, (normal ? "sd" : "mean") + " and by must be above 0.");
        RealDistribution smooth =
            normal
                ? new NormalDistribution(null, part.applyAsDouble("mean"), spread)
                : new ExponentialDistribution(null, spread);
        return rounded(
            Math.rint(smooth.inverseCumulativeProbability(TAIL) / by),
            Math.rint(smooth.inverseCumulativeProbability(1 - TAIL) / by),
            by,
            k -> smooth.cumulativeProbability((k + 0.5) * by),
            law);
      }
    }
  }

  private static double odds(SourceNode source, Scope scope, double least) {
    double p = scope.constant(source);
    require(p >= least && p <= 1, source, "it must be from " + Words.number(least) + " to 1.");
    return p;
  }

  private static double[][] counts(IntegerDistribution law, SourceNode source) {
    boolean sure = law.getNumericalVariance() == 0;
    return rounded(
        sure ? law.getNumericalMean() : law.inverseCumulativeProbability(TAIL),
        sure ? law.getNumericalMean() : law.inverseCumulativeProbability(1 - TAIL),
        1,
        k -> law.cumulativeProbability((int) k),
        source);
  }

  /** The multiples of a spacing from one to another, given the probability up to each. */
  private static double[][] rounded(
      double low, double high, double by, DoubleUnaryOperator upTo, SourceNode source) {
    require(
        high - low < MOST_OUTCOMES,
        source,
        "it has more than " + MOST_OUTCOMES + " values. Count in larger units.");
    int count = (int) (high - low) + 1;
    double[] sums =
        IntStream.rangeClosed(0, count)
            .mapToDouble(k -> k == 0 ? 0 : k == count ? 1 : upTo.applyAsDouble(low + k - 1))
            .toArray();
    return new double[][] {
      new Variable("", low * by, high * by, count, 0).values(),
      IntStream.range(0, count).mapToDouble(k -> Math.max(0, sums[k + 1] - sums[k])).toArray()
    };
  }

  private static void require(boolean sound, SourceNode source, String complaint) {
    if (!sound) {
      throw source.fault(complaint);
    }
  }
}
