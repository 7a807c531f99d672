package dev.tack.learn.forecast;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * Three online ridge regressions, each a correction of the one before: coefficients that all
 * entries share, each entry's own, and a joint one of each entry on all. Large errors get less
 * weight, which tends to least absolute deviations.
 */
final class Regressions {

  /**
   * The rounds that the regressions remember. This and the priors were set by trial on the prices
   * in docs/experiments.md.
   */
  private static final double SPAN = 1024;

  /** How many rounds of evidence it takes at most to move half way from the regression before. */
  private static final double OWN_PRIOR = 200;

  private static final double JOINT_PRIOR = 100;

  /** The rounds of evidence that an entry needs for each share of its variance that is noise. */
  private static final double NOISE_PRIOR = 20;

  /** Just enough to keep a fit to few rounds regular. */
  private static final double LIGHT_PRIOR = 0.1;

  /**
   * Where entries have no regressions of their own, so many of them, in turn, train the shared one.
   * It bounds the cost of a round.
   */
  private static final int SAMPLE = 48;

  /** Smaller errors, in units, get no more weight than this one. */
  private static final double LEAST_ERROR = 0.3;

  /**
   * A case with a larger input, in units, pulls no harder than one with this. Units that are new,
   * or behind a jump, make such inputs.
   */
  private static final double ORDINARY_INPUT = 3;

  /**
   * The most sums for the entries' own regressions: where they are likely to matter, and elsewhere.
   */
  private static final int MOST_SUMS_IF_INFORMED = 1 << 18;

  private static final int MOST_SUMS = 1 << 12;
  private static final int MOST_JOINT_OUTPUTS = 128;

  /** Which regressions fit a shape. */
  record Layout(
      SeriesShape shape, NormalEquations single, boolean own, @Nullable NormalEquations joint) {
    static Layout of(SeriesShape shape, int features, boolean signals) {
      NormalEquations single = new NormalEquations(Regressors.width(shape, features), 1);
      boolean informed = signals || features > 0;
      boolean own =
          (long) shape.size() * single.size() <= (informed ? MOST_SUMS_IF_INFORMED : MOST_SUMS);
      int width =
          own && shape.size() > 1 && shape.size() <= (informed ? MOST_JOINT_OUTPUTS : 16)
              ? Regressors.jointWidth(shape, features)
              : 0;
      return new Layout(
          shape, single, own, width == 0 ? null : new NormalEquations(width, shape.size()));
    }

    /** The entries that are trained on in a round. */
    int[] sample(long round) {
      int size = shape.size();
      int count = own ? size : Math.min(size, SAMPLE);
      int stride = (size + count - 1) / count;
      return IntStream.range(0, count)
          .map(i -> (int) (((long) i * stride + round % stride) % size))
          .toArray();
    }
  }

  private final Slot sharedSums;
  private final Slot ownSums;
  private final Slot jointSums;
  private final Slot shared;
  private final Slot own;
  private final Slot joint;
  private final Slot count;

  /** Each entry's weighted sum of squared outputs. */
  private final Slot squares;

  Regressions(StateStore state) {
    sharedSums = state.slot("sharedSums");
    ownSums = state.slot("ownSums");
    jointSums = state.slot("jointSums");
    shared = state.slot("shared");
    own = state.slot("own");
    joint = state.slot("joint");
    count = state.slot("count");
    squares = state.slot("squares");
  }

  /** About how many numbers it holds for a shape. */
  static long numbers(SeriesShape shape, int features, boolean signals) {
    Layout layout = Layout.of(shape, features, signals);
    return (long) (layout.single.size() + 2 * layout.single.inputs())
            * (layout.own ? shape.size() : SAMPLE)
        + (layout.joint == null ? 0 : 2L * layout.joint.size());
  }

  void clear() {
    Stream.of(sharedSums, ownSums, jointSums, shared, own, joint, count, squares)
        .forEach(Slot::clear);
  }

  double shared(Layout layout, double[] rows, int at) {
    return layout.single.predict(shared.get(), 0, rows, at);
  }

  /** Each method's forecast for each sampled entry, method after method. */
  double[] predict(Layout layout, double[] rows, double[] jointRow) {
    int width = layout.single.inputs();
    int entries = rows.length / width;
    double[] guess = new double[ForecastMethod.values().length * entries];
    for (int i = 0; i < entries; i++) {
      int at = i * width;
      double common = shared(layout, rows, at);
      double mine = layout.own ? layout.single.predict(own.get(), at, rows, at) : common;
      guess[ForecastMethod.LAST.place(entries) + i] = rows[at + Regressors.LAST];
      guess[ForecastMethod.RECENT.place(entries) + i] = rows[at + Regressors.RECENT];
      guess[ForecastMethod.SLOW.place(entries) + i] = rows[at + Regressors.SLOW];
      guess[ForecastMethod.SHARED.place(entries) + i] = common;
      guess[ForecastMethod.OWN.place(entries) + i] = mine;
      guess[ForecastMethod.JOINT.place(entries) + i] =
          mine
              + (layout.joint == null
                  ? 0
                  : layout.joint.predict(joint.get(), i * jointRow.length, jointRow, 0));
    }
    return guess;
  }

  /** Takes what came of the rows that {@link #predict} was given. */
  void learn(Layout layout, double[] rows, double[] jointRow, double[] guess, double[] truth) {
    count.set(count.scalar() + 1);
    int entries = truth.length;
    NormalEquations single = layout.single;
    double[] rest = new double[entries];
    Arrays.setAll(rest, i -> truth[i] - guess[ForecastMethod.OWN.place(entries) + i]);
    double[] sums =
        faded(layout.own ? ownSums : sharedSums, single.size() * (layout.own ? entries : 1));
    // Sums that were saved without their squares say nothing of the fit.
    double[] outputs =
        squares.isEmpty() && count.scalar() > 1
            ? Vectors.filled(entries, 16 * SPAN)
            : faded(squares, entries);
    for (int i = 0; i < entries; i++) {
      int at = i * single.inputs();
      double far =
          Vectors.maxAbs(Arrays.copyOfRange(rows, at, at + single.inputs())) / ORDINARY_INPUT;
      double weight = 1 / (Math.max(Math.abs(rest[i]), LEAST_ERROR) * Math.max(1, far * far));
      single.add(
          sums,
          layout.own ? i * single.size() : 0,
          rows,
          at,
          truth,
          i,
          layout.own ? weight : weight / entries);
      outputs[i] += weight * truth[i] * truth[i];
    }
    squares.set(outputs);
    (layout.own ? ownSums : sharedSums).set(sums);
    if (layout.joint != null) {
      double error =
          IntStream.range(0, entries)
                  .mapToDouble(
                      i -> Math.abs(truth[i] - guess[ForecastMethod.JOINT.place(entries) + i]))
                  .sum()
              / entries;
      double[] all = faded(jointSums, layout.joint.size());
      layout.joint.add(
          all, 0, jointRow, 0, rest, 0, 1 / FastMath.pow(Math.max(LEAST_ERROR, error), 2));
      jointSums.set(all);
    }
    // Coefficients move ever more slowly, so they are solved for ever less often.
    long rounds = (long) count.scalar();
    if (rounds % Math.min(16, Long.highestOneBit(1 + rounds / 8)) == 0) {
      fit(layout, entries);
    }
  }

  private static double[] faded(Slot sums, int size) {
    return sums.isEmpty() ? new double[size] : Vectors.times(1 - 1 / SPAN, sums.get());
  }

  private void fit(Layout layout, int entries) {
    NormalEquations single = layout.single;
    double oneRound = 1 / Math.min(count.scalar(), SPAN);
    double[] mean = layout.own ? new double[single.size()] : sharedSums.get();
    for (int i = 0; layout.own && i < ownSums.get().length; i++) {
      mean[i % mean.length] += ownSums.get()[i] / entries;
    }
    shared.set(single.solve(mean, 0, single.ridge(mean, oneRound), new double[single.inputs()]));
    if (layout.own) {
      double[] light = single.ridge(mean, LIGHT_PRIOR * oneRound);
      own.set(
          IntStream.range(0, entries)
              .mapToObj(
                  i ->
                      single.solve(
                          ownSums.get(),
                          i * single.size(),
                          single.ridge(mean, ownPrior(single, i, light) * oneRound),
                          shared.get()))
              .flatMapToDouble(Arrays::stream)
              .toArray());
    }
    NormalEquations all = layout.joint;
    if (all != null) {
      joint.set(
          all.solve(
              jointSums.get(),
              0,
              all.ridge(jointSums.get(), JOINT_PRIOR * oneRound),
              new double[all.inputs()]));
    }
  }

  /**
   * As in a Bayesian regression, a prior weighs as much as the noise does. That is what a free fit
   * leaves unexplained, by generalised cross-validation.
   */
  private double ownPrior(NormalEquations single, int entry, double[] light) {
    double cases = Math.min(count.scalar(), SPAN);
    if (cases <= single.inputs() || squares.get()[entry] == 0) {
      return OWN_PRIOR;
    }
    double[] free =
        single.solve(ownSums.get(), entry * single.size(), light, new double[single.inputs()]);
    double left =
        Math.max(
                0,
                1
                    - single.explained(ownSums.get(), entry * single.size(), free, light)
                        / squares.get()[entry])
            / FastMath.pow(1 - single.inputs() / cases, 2);
    return Math.min(OWN_PRIOR, LIGHT_PRIOR + NOISE_PRIOR * left);
  }
}
