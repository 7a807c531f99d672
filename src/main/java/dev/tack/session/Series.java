package dev.tack.session;

import static java.util.Objects.requireNonNull;

import dev.tack.engine.Input;
import dev.tack.mdp.Model;
import dev.tack.mdp.Plan;
import dev.tack.sparse.Vectors;
import dev.tack.storage.Event;
import dev.tack.storage.LoggedEvent;
import dev.tack.storage.PackedWeights;
import dev.tack.strategy.Loss;
import dev.tack.strategy.Proposal;
import io.swagger.v3.oas.annotations.media.Schema;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A session's history, thinned to a few hundred evenly spaced rounds. It takes each round once, so
 * a page that polls costs only the new ones.
 */
public final class Series implements MemoryBudget.Cached {
  private static final int MOST_SAMPLES = 512;
  private static final long MOST_SUMMED_NUMBERS = 1_000_000;

  /**
   * The thinned history. The lists run side by side.
   *
   * @param meanLoss the mean loss of the rounds since the previous point
   * @param bestFixedLoss the cumulative stationary loss of the fixed policy that is best over all
   *     rounds; in a large MDP, null at most points; under partial feedback, at all
   * @param lossRange the least and the largest loss of any pair so far
   */
  @Schema(name = "Series")
  public record View(
      List<Long> rounds,
      List<Double> cumulativeLoss,
      List<Double> meanLoss,
      List<@Nullable Double> bestFixedLoss,
      List<Weights> experts,
      List<Double> lossRange,
      @Schema(description = "Each point's time, if all rounds had one.")
          @Nullable List<String> times) {}

  /** One expert's weight at each point. */
  @Schema(name = "ExpertWeights")
  public record Weights(String name, List<Double> weights) {}

  /**
   * A point. Its detour is what the rounds' conditions have added so far to the best fixed policy's
   * loss.
   */
  private record Sample(
      long round,
      @Nullable String time,
      double cumulativeLoss,
      double[] weights,
      double detour,
      double @Nullable [] sum) {
    Sample with(double @Nullable [] newSum) {
      return new Sample(round, time, cumulativeLoss, weights, detour, newSum);
    }
  }

  private final List<Sample> samples = new ArrayList<>();
  private final Model model;
  private double[] sum;

  /** Every so many samples keep the sum of the losses. */
  private final long sumEvery;

  private final PackedWeights packed;
  private final boolean partial;
  private final long bytes;

  /** Weak, as the session may leave memory before this does. */
  private final WeakReference<AtomicReference<@Nullable Series>> home;

  /** The best fixed policy, as of the last {@link #replan}. */
  private Plan best;

  private boolean conditional;
  private @Nullable Sample last;
  private long nextEvent = 1;
  private long stride = 1;
  private double least = Double.POSITIVE_INFINITY;
  private double most = Double.NEGATIVE_INFINITY;

  Series(SessionState session, AtomicReference<@Nullable Series> home) {
    model = session.mdp().model();
    int pairs =
        model.mdp().pairs()
            * (session.engine().formsGiven().bySteps() || model.mdp().pricing().endLoss().length > 0
                ? model.mdp().steps()
                : 1);
    best = model.planner().fast();
    this.home = new WeakReference<>(home);
    partial = session.info().settings().partial();
    packed = new PackedWeights(session.engine());
    bytes =
        8
            * (Math.min(MOST_SUMMED_NUMBERS, (long) MOST_SAMPLES * pairs)
                + 2L * pairs
                + (long) MOST_SAMPLES * (8 + session.engine().experts().ids().size()));
    sum = new double[model.mdp().pairs()];
    sumEvery = Long.highestOneBit(1 + 2L * MOST_SAMPLES * pairs / MOST_SUMMED_NUMBERS);
  }

  @Override
  public long bytes() {
    return bytes;
  }

  @Override
  public void evict() {
    Optional.ofNullable(home.get()).ifPresent(kept -> kept.compareAndSet(this, null));
  }

  long nextEvent() {
    return nextEvent;
  }

  private long rounds() {
    return last == null ? 0 : last.round();
  }

  /** Takes the next event. Late losses count in their order of arrival. */
  void add(LoggedEvent logged) {
    nextEvent = logged.position().seq() + 1;
    Event event = logged.event();
    if (event.feedback() == null) {
      return;
    }
    Loss given = requireNonNull(event.feedback()).costs().toLoss(model);
    double[] loss = given.declared();
    sum = partial ? sum : Vectors.plusRepeated(sum, loss);
    for (double value : loss) {
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    last =
        new Sample(
            rounds() + 1,
            requireNonNull(event.feedback()).time(),
            event.cumulativeLoss(),
            packed.unpack(event),
            (last == null ? 0 : last.detour) + detour(event.facts(), given),
            null);
    if (last.round % stride == 0) {
      samples.add(last.with(last.round % (stride * sumEvery) == 0 ? sum : null));
    }
    if (samples.size() == MOST_SAMPLES) {
      stride *= 2;
      samples.removeIf(sample -> sample.round % stride != 0);
      samples.replaceAll(one -> one.round % (stride * sumEvery) == 0 ? one : one.with(null));
    }
  }

  private double detour(Input.@Nullable Context facts, Loss loss) {
    if (partial || facts == null || !facts.hasConditions()) {
      return 0;
    }
    conditional = true;
    Proposal played =
        new Proposal(best.occupancy(), () -> model.live().deterministic(best.choice()))
            .under(facts.conditions(model), model);
    return Vectors.dot(played.occupancy(), loss.live())
        - Vectors.dot(best.occupancy(), loss.live());
  }

  /**
   * Finds the best fixed policy for the events so far. If it is a new one that must face past
   * conditions, the series starts over.
   */
  void replan() {
    Plan before = best;
    best = last == null ? best : model.planner().plan(model.toLive(sum), model.planner().fast());
    if (conditional && !Arrays.equals(best.choice(), before.choice())) {
      samples.clear();
      sum = new double[model.mdp().pairs()];
      last = null;
      nextEvent = 1;
      stride = 1;
    }
  }

  View view(List<String> names) {
    if (last == null) {
      return new View(List.of(), List.of(), List.of(), List.of(), List.of(), List.of(), null);
    }
    List<Sample> points = new ArrayList<>(samples);
    points.removeIf(sample -> sample.round == rounds());
    points.add(last.with(sum));

    List<Double> means = new ArrayList<>();
    List<@Nullable Double> bestFixed = new ArrayList<>();
    Sample previous = new Sample(0, null, 0, new double[0], 0, null);
    for (Sample point : points) {
      means.add(
          (point.cumulativeLoss - previous.cumulativeLoss)
              / (double) (point.round - previous.round));
      double fixed =
          point.sum == null || partial
              ? Double.NaN
              : Vectors.dot(best.occupancy(), model.toLive(point.sum)) + point.detour;
      bestFixed.add(Double.isFinite(fixed) ? fixed : null);
      previous = point;
    }
    List<double[]> weights = points.stream().map(Sample::weights).toList();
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
        least <= most ? List.of(least, most) : List.of(),
        points.stream().allMatch(point -> point.time != null)
            ? points.stream().map(point -> requireNonNull(point.time)).toList()
            : null);
  }
}
