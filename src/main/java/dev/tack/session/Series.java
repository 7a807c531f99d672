package dev.tack.session;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.mdp.Model;
import dev.tack.sparse.Vectors;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A session's history, thinned to a few hundred evenly spaced rounds. It takes each round once, so
 * a page that polls costs only the new ones.
 */
public final class Series {
  private static final int MOST_SAMPLES = 512;
  private static final long MOST_SUMMED_NUMBERS = 1_000_000;

  /**
   * The thinned history. The lists run side by side.
   *
   * @param meanLoss the mean loss of the rounds since the previous point
   * @param bestFixedLoss the cumulative stationary loss of the fixed policy that is best over all
   *     rounds; in a large MDP, null at most points
   * @param lossRange the least and the largest loss of any pair so far
   */
  @Schema(name = "Series")
  public record View(
      List<Long> rounds,
      List<Double> cumulativeLoss,
      List<Double> meanLoss,
      List<@Nullable Double> bestFixedLoss,
      List<Weights> experts,
      List<Double> lossRange) {}

  /** One expert's weight at each point. */
  @Schema(name = "ExpertWeights")
  public record Weights(String name, List<Double> weights) {}

  private record Sample(
      long round, double cumulativeLoss, byte[] weights, double @Nullable [] sum) {}

  private final List<Sample> samples = new ArrayList<>();
  private final double[] sum;

  /** Every so many samples keep the sum of the losses. */
  private final long sumEvery;

  private @Nullable Event last;
  private long stride = 1;
  private double least = Double.POSITIVE_INFINITY;
  private double most = Double.NEGATIVE_INFINITY;

  Series(int pairs) {
    sum = new double[pairs];
    sumEvery = Long.highestOneBit(1 + 2L * MOST_SAMPLES * pairs / MOST_SUMMED_NUMBERS);
  }

  long rounds() {
    return last == null ? 0 : last.round();
  }

  void add(Event event) {
    double[] loss = requireNonNull(event.loss());
    Vectors.addScaled(sum, 1, loss);
    for (double value : loss) {
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    last = event;
    if (event.round() % stride == 0) {
      samples.add(sample(event, event.round() % (stride * sumEvery) == 0 ? sum.clone() : null));
    }
    if (samples.size() == MOST_SAMPLES) {
      stride *= 2;
      samples.removeIf(sample -> sample.round % stride != 0);
      samples.replaceAll(
          one ->
              one.round % (stride * sumEvery) == 0
                  ? one
                  : new Sample(one.round, one.cumulativeLoss, one.weights, null));
    }
  }

  private static Sample sample(Event event, double @Nullable [] sum) {
    return new Sample(
        event.round(),
        event.cumulativeLoss(),
        requireNonNullElse(event.weights(), new byte[0]),
        sum);
  }

  View view(Model model, List<String> names) {
    if (last == null) {
      return new View(List.of(), List.of(), List.of(), List.of(), List.of(), List.of());
    }
    List<Sample> points = new ArrayList<>(samples);
    points.removeIf(sample -> sample.round == rounds());
    points.add(sample(last, sum));
    double[] best = model.planner().plan(model.toLive(sum)).occupancy();
    List<Double> means = new ArrayList<>();
    List<@Nullable Double> bestFixed = new ArrayList<>();
    Sample previous = new Sample(0, 0, new byte[0], null);
    for (Sample point : points) {
      means.add(
          (point.cumulativeLoss - previous.cumulativeLoss)
              / (double) (point.round - previous.round));
      double fixed = point.sum == null ? Double.NaN : Vectors.dot(best, model.toLive(point.sum));
      bestFixed.add(Double.isFinite(fixed) ? fixed : null);
      previous = point;
    }
    List<double[]> weights =
        points.stream().map(point -> Packing.unpackWeights(point.weights, names.size())).toList();
    List<Weights> experts =
        IntStream.range(0, names.size())
            .filter(i -> weights.stream().anyMatch(row -> row[i] > 0))
            .mapToObj(
                i ->
                    new Weights(
                        names.get(i),
                        weights.stream().map(row -> Math.rint(row[i] * 1e4) / 1e4).toList()))
            .toList();
    return new View(
        points.stream().map(Sample::round).toList(),
        points.stream().map(Sample::cumulativeLoss).toList(),
        means,
        bestFixed,
        experts,
        List.of(least, most));
  }
}
