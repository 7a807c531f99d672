package dev.tack.formula;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All combinations of some variables' points, numbered with the last variable changing fastest. A
 * point is a value for each variable, on the grid or between.
 */
public final class Grid {
  /** Takes a point of the grid, and its share. */
  public interface Shares {
    void add(int index, double share);
  }

  /** The name of the one state of a model that has no state variables. */
  private static final String ONLY = "start";

  private final List<Variable> variables;
  private final double[][] values;
  private final int[] strides;
  private final int size;

  /** The numbers of the combinations that it has, if those are not all. */
  private final int @Nullable [] kept;

  /** The caller has seen that it is not too large. */
  Grid(List<Variable> variables) {
    this(variables, Variable::values, null);
  }

  private Grid(
      List<Variable> variables, Function<Variable, double[]> points, int @Nullable [] kept) {
    this.variables = variables;
    this.kept = kept;
    values = variables.stream().map(points).toArray(double[][]::new);
    strides = new int[values.length];
    int stride = 1;
    for (int v = values.length - 1; v >= 0; v--) {
      strides[v] = stride;
      stride = Math.multiplyExact(stride, values[v].length);
    }
    size = kept == null ? stride : kept.length;
  }

  /** Variables whose points are not listed. It has their names and bounds alone. */
  static Grid unlisted(List<Variable> variables) {
    return new Grid(variables, variable -> new double[0], new int[0]);
  }

  /** Some of its points, numbered anew. No point may be shared among them. */
  Grid only(int[] indices) {
    return new Grid(variables, Variable::values, indices);
  }

  static double count(List<Variable> variables) {
    return variables.stream().mapToDouble(Variable::points).reduce(1, (a, b) -> a * b);
  }

  public List<Variable> variables() {
    return variables;
  }

  public int size() {
    return size;
  }

  /** For how many points in a row a variable surely keeps its value. */
  public int stride(int variable) {
    return kept == null ? strides[variable] : 1;
  }

  public double value(int index, int variable) {
    return values[variable][
        (kept == null ? index : kept[index % size]) / strides[variable] % values[variable].length];
  }

  public double[] point(int index) {
    return IntStream.range(0, values.length).mapToDouble(v -> value(index, v)).toArray();
  }

  public double[] start() {
    return variables.stream().mapToDouble(Variable::start).toArray();
  }

  /** A point's name, such as {@code stock=4,due=2}. */
  public String name(double[] point) {
    return point.length == 0
        ? ONLY
        : IntStream.range(0, point.length)
            .mapToObj(v -> variables.get(v).name() + "=" + Words.number(point[v]))
            .collect(Collectors.joining(","));
  }

  /** The names of its variables. */
  public List<String> names() {
    return variables.stream().map(Variable::name).toList();
  }

  List<String> pointNames() {
    return IntStream.range(0, size).mapToObj(index -> name(point(index))).toList();
  }

  public Map<String, Double> byName(double[] point) {
    Map<String, Double> named = new LinkedHashMap<>();
    IntStream.range(0, point.length).forEach(v -> named.put(variables.get(v).name(), point[v]));
    return named;
  }

  /**
   * Reads a name, whose variables may come in any order. A lone variable needs only its value, and
   * {@code step} is 0 unless it is given. The point must be within the bounds.
   */
  public double[] parse(String field, String name) {
    return within(field, numbersIn(field, name));
  }

  /** Reads a name as {@link #parse} does, whatever the bounds. */
  public double[] numbersIn(String field, String name) {
    double[] point =
        variables.stream()
            .mapToDouble(variable -> variable.name().equals("step") ? 0 : Double.NaN)
            .toArray();
    List<String> names = names();
    boolean sound = true;
    for (String part :
        point.length == 0 && name.equals(ONLY) ? new String[0] : name.split(",", -1)) {
      String[] sides = part.split("=", 2);
      int v = sides.length == 2 ? names.indexOf(sides[0].strip()) : names.size() == 1 ? 0 : -1;
      String number = sides[sides.length - 1].strip();
      sound &=
          v >= 0
              && (Double.isNaN(point[v]) || names.get(v).equals("step"))
              && number.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
      if (sound) {
        point[v] = Double.parseDouble(number);
      }
    }
    if (!sound || Arrays.stream(point).anyMatch(Double::isNaN)) {
      throw new InvalidInputException(
          String.format(
              "%s is %s. Give each variable one number, as in %s.",
              field, Words.quote(name), name(start())));
    }
    return point;
  }

  /** Refuses a point beyond the bounds, and moves one that only rounding has put there. */
  public double[] within(String field, double[] point) {
    for (int v = 0; v < point.length; v++) {
      Variable own = variables.get(v);
      if (!own.holds(point[v])) {
        throw new InvalidInputException(
            String.format(
                "%s has %s=%s, and that goes %s.",
                field, own.name(), Words.number(point[v]), own.bounds()));
      }
    }
    return nearest(point);
  }

  /** The nearest point within the bounds. */
  public double[] nearest(double[] point) {
    return IntStream.range(0, point.length)
        .mapToDouble(v -> variables.get(v).clamp(point[v]))
        .toArray();
  }

  /** Shares a weight among the grid's points around a point, so that their mean is that point. */
  public void share(double[] point, double weight, Shares shares) {
    share(point, 0, 0, weight, shares);
  }

  private void share(double[] point, int v, int index, double weight, Shares shares) {
    if (v == point.length) {
      shares.add(index, weight);
      return;
    }
    Variable variable = variables.get(v);
    double place = (variable.clamp(point[v]) - variable.from()) / variable.by();
    int low = (int) (place + Variable.ROUNDING);
    double above = place - low;
    share(
        point,
        v + 1,
        index + low * strides[v],
        above > Variable.ROUNDING ? weight * (1 - above) : weight,
        shares);
    if (above > Variable.ROUNDING) {
      share(point, v + 1, index + (low + 1) * strides[v], weight * above, shares);
    }
  }

  /** The share of a point that each point of the grid gets. */
  public double[] mass(double[] point) {
    double[] mass = new double[size];
    share(point, 1, (index, share) -> mass[index] += share);
    return mass;
  }

  /** The mean point of a distribution over the grid. */
  public double[] mean(double[] mass) {
    double[] point = new double[values.length];
    for (int index = 0; index < size; index++) {
      for (int v = 0; mass[index] > 0 && v < point.length; v++) {
        point[v] += mass[index] * value(index, v);
      }
    }
    return point;
  }

  /** A point's number, or -1 if it lies between. */
  public int indexOf(double[] point) {
    int[] found = {-1};
    share(point, 1, (index, share) -> found[0] = share == 1 ? index : -1);
    return found[0];
  }
}
