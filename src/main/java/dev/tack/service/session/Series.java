package dev.tack.service.session;

import static java.util.Objects.requireNonNull;

import dev.tack.mdp.Mdp;
import dev.tack.problem.RunningBest;
import dev.tack.round.FlatForm;
import dev.tack.round.PlayedRound;
import dev.tack.service.format.Event;
import dev.tack.service.format.PackedWeights;
import dev.tack.service.limits.MemoryBudget;
import dev.tack.service.storage.LoggedEvent;
import io.swagger.v3.oas.annotations.media.Schema;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleSupplier;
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

  private record Sample(
      long round,
      @Nullable String time,
      double cumulativeLoss,
      double[] weights,
      @Nullable DoubleSupplier bestFixed) {
    Sample with(@Nullable DoubleSupplier mark) {
      return new Sample(round, time, cumulativeLoss, weights, mark);
    }
  }

  private final List<Sample> samples = new ArrayList<>();
  private final Mdp mdp;
  private final FlatForm form;

  /** Whether a round says what each pair costs. */
  private final boolean ofPairs;

  /** Null under partial feedback, and where signals move the state. */
  private final @Nullable RunningBest best;

  /** Every so many samples keep the sum of the losses. */
  private final long sumEvery;

  private final PackedWeights packed;

  private final long bytes;

  /** Weak, as the session may leave memory before this does. */
  private final WeakReference<AtomicReference<@Nullable Series>> home;

  private @Nullable Sample last;
  private long nextEvent = 1;
  private long stride = 1;
  private double least = Double.POSITIVE_INFINITY;
  private double most = Double.NEGATIVE_INFINITY;

  Series(SessionState session, AtomicReference<@Nullable Series> home) {
    mdp = session.mdp().declared();
    form = session.engine().flatForm();
    ofPairs = session.mdp().rounds().costsByPair();
    int pairs =
        mdp.pairs()
            * (session.engine().feedbackForms().bySteps() || mdp.pricing().endLoss().length > 0
                ? mdp.steps()
                : 1);

    this.home = new WeakReference<>(home);
    best = session.info().settings().partial() ? null : session.mdp().rounds().runningBest();
    packed = new PackedWeights(session.engine());
    bytes =
        8
            * (Math.min(MOST_SUMMED_NUMBERS, (long) MOST_SAMPLES * pairs)
                + 2L * pairs
                + (long) MOST_SAMPLES * (8 + session.engine().expertIds().size()));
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
    if (event.settledRound() == 0) {
      return;
    }
    PlayedRound played = event.played(form);
    if (best != null) {
      best.add(played);
    }
    for (double value :
        ofPairs ? mdp.pricing().withEndLoss(mdp, played.costs().declared(mdp)) : new double[0]) {
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    last =
        new Sample(
            rounds() + 1,
            event.time(),
            event.cumulativeLoss(),
            packed.unpack(event),
            best == null ? null : best.mark());
    if (last.round % stride == 0) {
      samples.add(last.round % (stride * sumEvery) == 0 ? last : last.with(null));
    }
    if (samples.size() == MOST_SAMPLES) {
      stride *= 2;
      samples.removeIf(sample -> sample.round % stride != 0);
      samples.replaceAll(one -> one.round % (stride * sumEvery) == 0 ? one : one.with(null));
    }
  }

  /**
   * Finds the best fixed policy for the events so far. If it is a new one that must face past
   * conditions, the series starts over.
   */
  void replan() {
    if (best != null && last != null && best.replan()) {
      samples.clear();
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
    points.add(last);

    List<Double> means = new ArrayList<>();
    List<@Nullable Double> bestFixed = new ArrayList<>();
    Sample previous = new Sample(0, null, 0, new double[0], null);
    for (Sample point : points) {
      means.add(
          (point.cumulativeLoss - previous.cumulativeLoss)
              / (double) (point.round - previous.round));
      double fixed = point.bestFixed == null ? Double.NaN : point.bestFixed.getAsDouble();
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
