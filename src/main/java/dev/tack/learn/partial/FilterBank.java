package dev.tack.learn.partial;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.numeric.Vectors;
import dev.tack.round.Round;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;

/**
 * Runs several {@link KalmanFilter}s on each cell, for changes of all speeds. A policy that was not
 * played cannot be scored, but a forecast can, on every cost that was seen. So the filter that has
 * predicted best decides.
 *
 * <p>It works on deviations from a prior, in units of that prior's size. A cell takes memory and
 * time only once it is seen.
 */
final class FilterBank {
  private static final List<KalmanFilter> FILTERS =
      Stream.concat(
              Stream.of(new KalmanFilter(Double.POSITIVE_INFINITY, 0)),
              DoubleStream.of(4, 16, 64, 256, 1024)
                  .boxed()
                  .flatMap(
                      lasts ->
                          DoubleStream.of(0.15, 0.5, 0.9, 0.99)
                              .mapToObj(share -> new KalmanFilter(lasts, share))))
          .toList();

  /**
   * A cell's state: how often it was seen, its mean, when it was last seen, and then its filters.
   */
  private static final int COUNT = 0;

  private static final int MEAN = 1;
  private static final int WHEN = 2;
  private static final int FIRST_FILTER = 3;
  static final int CELL = FIRST_FILTER + FILTERS.size() * KalmanFilter.SIZE;

  /** So many cells share a row. */
  private static final int BLOCK = 16;

  /**
   * The sums over all cells: sightings, cells seen, their means and squared means, and each
   * filter's squares.
   */
  private static final int SIGHTINGS = 0;

  private static final int CELLS = 1;
  private static final int MEANS = 2;
  private static final int SQUARED_MEANS = 3;
  private static final int FIRST_SQUARES = 4;

  /** A cell's own variance counts once it has been seen this often. Set by trial. */
  private static final double POOLING = 30;

  /** The filters are judged over about 500 rounds. */
  private static final double SCORE_KEPT = 0.998;

  /** Nothing is scored or held to be an outlier before this many sightings. */
  private static final int WARM_UP = 20;

  /**
   * An error beyond this many standard deviations counts as that many, except for its own cell's
   * cost.
   */
  private static final double OUTLIER = 30;

  /** Keeps squares within a double. */
  private static final double FARTHEST = 1e100;

  private static final double LEAST_VARIANCE = 1e-18;

  /**
   * How far it goes to find out. A prior, such as free-flow times, already tells the cells apart.
   *
   * @param boldness the standard deviations of doubt that a plan counts on
   * @param curiosity how fast a cell that was never seen gains doubt
   */
  private record Exploration(double boldness, double curiosity) {
    static final Exploration WITH_PRIOR = new Exploration(0.55, 0.05);
    static final Exploration BLIND = new Exploration(0.9, 0.5);
  }

  private final int size;
  private final Exploration exploration;
  private final double[] prior;
  private final double usualPrior;
  private final Slot cells;
  private final Slot sums;
  private final Slot scores;
  private final Revisits revisits;

  /** Without a prior, the size of the first cost that was not 0. */
  private final Slot firstSize;

  /** The prior is repeated for so many cells. */
  FilterBank(double[] prior, int size, StateStore state) {
    this.prior = prior;
    this.size = size;
    usualPrior = Arrays.stream(prior).map(Math::abs).average().orElse(0);
    exploration = usualPrior > 0 ? Exploration.WITH_PRIOR : Exploration.BLIND;
    cells = state.slot("cells");
    sums = state.slot("sums");
    scores = state.slot("scores");
    revisits = new Revisits(state.scope("revisits"));
    firstSize = state.slot("firstSize");
  }

  private double unit(int cell) {
    double own = Math.abs(prior[cell % prior.length]);
    return own > 0
        ? Math.max(own, usualPrior / 64)
        : usualPrior > 0 ? usualPrior : firstSize.isEmpty() ? 1 : firstSize.scalar();
  }

  void see(Round round, int[] seen, double[] costs) {
    if (firstSize.isEmpty() && Vectors.maxAbs(costs) > 0) {
      firstSize.set(Vectors.minAbsAboveZero(costs));
    }
    double[] sum = Arrays.copyOf(sums.get(), FIRST_SQUARES + FILTERS.size());
    double[] score =
        scores.isEmpty() ? new double[FILTERS.size()] : Vectors.times(SCORE_KEPT, scores.get());
    Map<Integer, double[]> changed = new HashMap<>();
    // A cost that was met twice in a round is one draw of the noise, and not two.
    Map<Integer, Double> means =
        IntStream.range(0, seen.length)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i -> seen[i], LinkedHashMap::new, Collectors.averagingDouble(i -> costs[i])));
    Map<Integer, Double> deviations = new LinkedHashMap<>();
    means.forEach(
        (cell, cost) ->
            deviations.put(
                cell,
                Math.max(
                    -FARTHEST,
                    Math.min(FARTHEST, (cost - prior[cell % prior.length]) / unit(cell)))));
    double usual = sum[MEANS] / Math.max(1, sum[CELLS]);
    Map<Integer, Revisits.Verdict> verdicts =
        revisits.see(
            round,
            deviations,
            cell -> best().mean(aged(cell, round), 0, usual),
            cell -> (double) round.number() - get(cell, WHEN));
    for (Map.Entry<Integer, Double> sighting : deviations.entrySet()) {
      int cell = sighting.getKey();
      double[] row =
          changed.computeIfAbsent(
              cell / BLOCK,
              block ->
                  Arrays.copyOf(cells.row(block), Math.min(BLOCK, size - block * BLOCK) * CELL));
      if (verdicts.get(cell) == Revisits.Verdict.FRESH) {
        // While little has been seen, a wild cost has set the unit and every variance.
        if (sum[SIGHTINGS] < 5 * WARM_UP
            && Math.abs(get(cell, MEAN))
                > OUTLIER * (Math.abs(sighting.getValue()) + (usualPrior > 0 ? 1 : 0))) {
          forget();
          see(round, seen, costs);
          return;
        }
        restart(row, cell % BLOCK * CELL, (double) round.number(), sighting.getValue(), sum);
      } else if (verdicts.get(cell) != Revisits.Verdict.FLUKE) {
        see(row, cell % BLOCK * CELL, (double) round.number(), sighting.getValue(), sum, score);
      }
    }
    cells.setRows(changed);
    sums.set(sum);
    scores.set(score);
  }

  private static void see(
      double[] row, int cell, double round, double cost, double[] sum, double[] score) {
    boolean warm = sum[SIGHTINGS] > WARM_UP;
    double usual = sum[CELLS] == 0 ? cost : sum[MEANS] / sum[CELLS];
    double ordinary = cost;
    for (int f = 0; f < FILTERS.size(); f++) {
      KalmanFilter filter = FILTERS.get(f);
      int at = cell + FIRST_FILTER + f * KalmanFilter.SIZE;
      if (row[cell + COUNT] == 0) {
        filter.start(row, at);
      }
      filter.age(row, at, Math.max(0, round - row[cell + WHEN]));
      double error = cost - filter.mean(row, at, usual);
      double square = error * error / filter.spread(row, at);
      double variance = variance(filter.squares(row, at), row[cell + COUNT], sum, f);
      double most = OUTLIER * OUTLIER * Math.max(variance, 1 + usual * usual);
      if (warm) {
        // The log-likelihood under Student's t with five degrees of freedom.
        score[f] -=
            0.5 * FastMath.log(variance * filter.spread(row, at))
                + 3 * FastMath.log(1 + square / (5 * variance));
      }
      if (f == 0) {
        ordinary = usual + Math.max(-Math.sqrt(most), Math.min(Math.sqrt(most), cost - usual));
      }
      // A penalty says nothing of the other cells' noise.
      double counted = square > most ? variance : square;
      filter.see(row, at, cost, Math.max(0, row[cell + WHEN] - round), counted);
      sum[FIRST_SQUARES + f] += counted;
    }
    double before = row[cell + MEAN];
    row[cell + MEAN] += (ordinary - before) / ++row[cell + COUNT];
    row[cell + WHEN] = Math.max(round, row[cell + WHEN]);
    sum[SIGHTINGS]++;
    sum[CELLS] += row[cell + COUNT] == 1 ? 1 : 0;
    sum[MEANS] += row[cell + MEAN] - before;
    sum[SQUARED_MEANS] += row[cell + MEAN] * row[cell + MEAN] - before * before;
  }

  private void forget() {
    cells.clearRows();
    Stream.of(sums, scores, firstSize).forEach(Slot::clear);
    revisits.clear();
  }

  /** Drops what the filters believed of a cell, for one sighting. */
  private static void restart(double[] row, int cell, double round, double cost, double[] sum) {
    for (int f = 0; f < FILTERS.size(); f++) {
      FILTERS.get(f).restart(row, cell + FIRST_FILTER + f * KalmanFilter.SIZE, cost);
    }
    sum[MEANS] += cost - row[cell + MEAN];
    sum[SQUARED_MEANS] += cost * cost - row[cell + MEAN] * row[cell + MEAN];
    row[cell + MEAN] = cost;
    row[cell + WHEN] = round;
  }

  private double get(int cell, int field) {
    double[] row = cells.row(cell / BLOCK);
    return row.length == 0 ? 0 : row[cell % BLOCK * CELL + field];
  }

  /** The best filter's state for a cell, as of a round. */
  private double[] aged(int cell, Round round) {
    return aged(cell, round, FILTERS.indexOf(best()), new double[KalmanFilter.SIZE]);
  }

  private double[] aged(int cell, Round round, int filter, double[] state) {
    if (get(cell, COUNT) == 0) {
      Arrays.fill(state, 0);
      FILTERS.get(filter).start(state, 0);
    } else {
      System.arraycopy(
          cells.row(cell / BLOCK),
          cell % BLOCK * CELL + FIRST_FILTER + filter * KalmanFilter.SIZE,
          state,
          0,
          KalmanFilter.SIZE);
      FILTERS.get(filter).age(state, 0, Math.max(0, (double) round.number() - get(cell, WHEN)));
    }
    return state;
  }

  private static double variance(double squares, double count, double[] sum, int filter) {
    double pooled = sum[FIRST_SQUARES + filter] / Math.max(1, sum[SIGHTINGS]) + LEAST_VARIANCE;
    return (squares + POOLING * pooled) / (count + POOLING);
  }

  /** The filter that has predicted best. */
  private KalmanFilter best() {
    return FILTERS.get(scores.isEmpty() ? 0 : Vectors.argMax(scores.get()));
  }

  Belief at(Round round) {
    Belief belief = new Belief(new double[size], new double[size]);
    double[] sum = Arrays.copyOf(sums.get(), FIRST_SQUARES + FILTERS.size());
    KalmanFilter filter = best();
    int f = FILTERS.indexOf(filter);
    double seen = Math.max(1, sum[CELLS]);
    double usual = sum[MEANS] / seen;
    // Cells differ, also where each is steady. The longer the run, the more a new one is worth a
    // try.
    double between =
        Math.max(0, sum[SQUARED_MEANS] / seen - usual * usual) + usual * usual / (4 * seen);
    double curiosity = exploration.curiosity * FastMath.log(2.0 + (double) round.number());
    double[] state = new double[KalmanFilter.SIZE];
    for (int cell = 0; cell < size; cell++) {
      double count = get(cell, COUNT);
      aged(cell, round, f, state);
      double variance = variance(filter.squares(state, 0), count, sum, f);
      double novelty = count > 0 ? 0 : curiosity * Math.max(0, between - variance);
      belief.mean()[cell] = prior[cell % prior.length] + unit(cell) * filter.mean(state, 0, usual);
      belief.doubt()[cell] =
          unit(cell)
              * Math.sqrt(variance * filter.doubt(state, 0) + novelty)
              * exploration.boldness;
    }
    addStaleness(belief, round, seen);
    return belief;
  }

  private void addStaleness(Belief belief, Round round, double cellsSeen) {
    int[] known = IntStream.range(0, size).filter(cell -> get(cell, COUNT) > 0).toArray();
    double[] means =
        Arrays.stream(known).mapToDouble(cell -> belief.mean()[cell]).sorted().toArray();
    double usual =
        Arrays.stream(means)
            .map(Math::abs)
            .filter(mean -> mean > 0)
            .sorted()
            .skip(Math.max(0, (Arrays.stream(means).filter(mean -> mean != 0).count() - 1) / 2))
            .findFirst()
            .orElse(0);
    for (int cell : usual > 0 ? known : new int[0]) {
      belief.doubt()[cell] +=
          revisits.staleness(
              round,
              cell,
              Math.max(0, (double) round.number() - get(cell, WHEN) - 1),
              belief.mean()[cell] - means[0],
              usual,
              cellsSeen);
    }
  }
}
