package dev.tack.support;

import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.ZERO;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Evaluates policies on an {@link UntidyMdp} by dense elimination in 520 digits, and finds the best
 * by trying all. It shares no code with Tack. An endless run is discounted by 1 − 1e-230, which
 * leaves its long-run loss and its bias as they are.
 */
public final class Oracle {
  private static final MathContext DIGITS = new MathContext(520);
  private static final BigDecimal SLIGHT = ONE.movePointLeft(230);

  /** What a step in a dead end costs. */
  private static final BigDecimal DOOM = ONE.movePointRight(260);

  private final UntidyMdp mdp;

  public Oracle(UntidyMdp mdp) {
    this.mdp = mdp;
  }

  /** From each state: an episode's loss, or a step's in the long run; null if it may get stuck. */
  public Double[] losses(double[][][] policy, double[][] loss) {
    return Arrays.stream(values(policy, loss)).map(this::shown).toArray(Double[]::new);
  }

  public Double shown(BigDecimal value) {
    return value == null ? null : (mdp.continuing() ? value.multiply(SLIGHT) : value).doubleValue();
  }

  /** Each state's discounted loss under a policy by step, state and action. */
  public BigDecimal[] values(double[][][] policy, double[][] loss) {
    BigDecimal[] value = new BigDecimal[mdp.states()];
    if (mdp.horizon() == 0) {
      value = solve(policy[0], loss);
    } else {
      Arrays.fill(value, ZERO);
      for (int step = mdp.horizon() - 1; step >= 0; step--) {
        value = backUp(policy[step], loss, value);
      }
    }
    for (int x = 0; x < value.length; x++) {
      value[x] = mdp.horizon() > 0 ? value[x] : stuck(policy[0], x) ? null : value[x];
      value[x] =
          mdp.horizon() > 0 && value[x].compareTo(DOOM.movePointLeft(40)) > 0 ? null : value[x];
    }
    return value;
  }

  /** Each state's least discounted loss with so many steps to go; without a horizon, for good. */
  public BigDecimal[] best(double[][] loss, int steps) {
    BigDecimal[] best = new BigDecimal[mdp.states()];
    if (mdp.horizon() > 0) {
      Arrays.fill(best, ZERO);
      for (int step = 0; step < steps; step++) {
        BigDecimal[] later = best;
        best = new BigDecimal[later.length];
        for (double[][] choice : choices()) {
          lower(best, backUp(choice, loss, later));
        }
      }
      return Arrays.stream(best)
          .map(value -> value.compareTo(DOOM.movePointLeft(40)) > 0 ? null : value)
          .toArray(BigDecimal[]::new);
    }
    for (double[][] choice : choices()) {
      lower(best, values(new double[][][] {choice}, loss));
    }
    return best;
  }

  private static void lower(BigDecimal[] best, BigDecimal[] values) {
    for (int x = 0; x < best.length; x++) {
      best[x] = best[x] == null ? values[x] : values[x] == null ? best[x] : best[x].min(values[x]);
    }
  }

  private List<double[][]> choices() {
    List<double[][]> all = new ArrayList<>();
    int count =
        Arrays.stream(mdp.next()).mapToInt(a -> Math.max(1, a.length)).reduce(1, (a, b) -> a * b);
    for (int number = 0; number < count; number++) {
      double[][] choice = new double[mdp.states()][];
      int rest = number;
      for (int x = 0; x < choice.length; x++) {
        choice[x] = new double[mdp.next()[x].length];
        if (choice[x].length > 0) {
          choice[x][rest % choice[x].length] = 1;
          rest /= choice[x].length;
        }
      }
      all.add(choice);
    }
    return all;
  }

  /** Whether a state may lead to a dead end, or to a state that never ends its episode. */
  private boolean stuck(double[][] policy, int from) {
    boolean mustArrive = mdp.goal() >= 0 && mdp.discount() == 1;
    return reached(policy, from).stream()
        .anyMatch(
            x ->
                x != mdp.goal()
                    && (policy[x].length == 0
                        || (mustArrive && !reached(policy, x).contains(mdp.goal()))));
  }

  private Set<Integer> reached(double[][] policy, int from) {
    Set<Integer> seen = new HashSet<>(Set.of(from));
    for (int sweep = 0; sweep < mdp.states(); sweep++) {
      for (int x : Set.copyOf(seen)) {
        IntStream.range(0, policy[x].length)
            .filter(a -> policy[x][a] > 0)
            .forEach(a -> Arrays.stream(mdp.next()[x][a]).forEach(seen::add));
      }
    }
    return seen;
  }

  /** A state's row of discounted transitions, with its cost last. */
  private BigDecimal[] row(double[][] policy, double[][] loss, int x) {
    BigDecimal[] row = new BigDecimal[mdp.states() + 1];
    Arrays.fill(row, ZERO);
    BigDecimal total =
        Arrays.stream(policy[x]).mapToObj(BigDecimal::new).reduce(ZERO, BigDecimal::add);
    BigDecimal half = BigDecimal.valueOf(mdp.discount() / 2).multiply(ONE.subtract(SLIGHT));
    for (int a = 0; a < policy[x].length; a++) {
      BigDecimal share = new BigDecimal(policy[x][a]).divide(total, DIGITS);
      row[mdp.states()] = row[mdp.states()].add(share.multiply(new BigDecimal(loss[x][a])), DIGITS);
      for (int y : mdp.next()[x][a]) {
        row[y] = row[y].add(share.multiply(half), DIGITS);
      }
    }
    return row;
  }

  private BigDecimal[] backUp(double[][] policy, double[][] loss, BigDecimal[] later) {
    BigDecimal[] value = new BigDecimal[later.length];
    for (int x = 0; x < value.length; x++) {
      BigDecimal[] row = row(policy, loss, x);
      value[x] = policy[x].length == 0 && x != mdp.goal() ? DOOM : row[value.length];
      for (int y = 0; y < value.length; y++) {
        value[x] = value[x].add(row[y].multiply(later[y]), DIGITS);
      }
    }
    return value;
  }

  private BigDecimal[] solve(double[][] policy, double[][] loss) {
    int n = mdp.states();
    BigDecimal[][] rows = new BigDecimal[n][];
    Arrays.setAll(rows, x -> row(policy, loss, x));
    for (int x = 0; x < n; x++) {
      BigDecimal inverse = ONE.divide(ONE.subtract(rows[x][x]), DIGITS);
      rows[x][x] = ZERO;
      BigDecimal[] pivot = rows[x];
      Arrays.setAll(pivot, y -> pivot[y].multiply(inverse, DIGITS));
      for (BigDecimal[] row : rows) {
        BigDecimal share = row[x];
        row[x] = ZERO;
        for (int y = 0; share.signum() != 0 && y <= n; y++) {
          row[y] = row[y].add(share.multiply(pivot[y]), DIGITS);
        }
      }
    }
    return Arrays.stream(rows).map(row -> row[n]).toArray(BigDecimal[]::new);
  }
}
