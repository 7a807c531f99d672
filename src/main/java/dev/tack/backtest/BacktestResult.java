package dev.tack.backtest;

import static java.util.Objects.requireNonNull;

import dev.tack.io.history.Reading;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What each way of deciding would have lost.
 *
 * @param against the name of the one that savings are measured against
 * @param points the rounds that the curves have a value for
 * @param times when each of those began, if the history says
 * @param estimated whether the history has gaps, which were filled to score it
 * @param caveats what weakens the figures so much that it belongs beside them
 * @param months on a clock, where {@code rounds} counts steps: each calendar month's losses
 * @param members of a fleet: each one's losses, those with the least saving first
 */
public record BacktestResult(
    long rounds,
    String against,
    List<Row> results,
    List<Long> points,
    @Nullable List<String> times,
    List<String> features,
    boolean estimated,
    List<String> warnings,
    Reading reading,
    List<String> caveats,
    @Nullable List<Part> months,
    @Nullable List<Part> members) {
  /**
   * A month's or a member's share of the losses.
   *
   * @param key the month, or the member's keys, by name
   * @param saving that of auto
   */
  @Schema(name = "BacktestPart")
  public record Part(Map<String, String> key, Map<String, Double> losses, double saving) {
    static Part of(Map<String, String> key, Map<Contender, Double> losses) {
      Map<String, Double> named = new LinkedHashMap<>();
      losses.forEach((contender, loss) -> named.put(contender.id(), loss));
      return new Part(
          key,
          named,
          requireNonNull(losses.get(rival(losses.keySet())))
              - requireNonNull(losses.get(Contender.AUTO)));
    }
  }

  /** What is known of the history. */
  record Source(List<String> features, boolean estimated, List<String> warnings, Reading reading) {}

  /**
   * One way of deciding.
   *
   * @param share of what perfect foresight saves; null if that is nothing
   * @param savings the saving so far, at each point
   */
  @Schema(name = "BacktestRow")
  public record Row(
      String name,
      String description,
      double loss,
      double saving,
      @Nullable Double share,
      double[] savings) {}

  /** Takes each one's loss in each round, and the rounds' times, from 0. */
  static BacktestResult of(
      Map<Contender, double[]> losses,
      IntFunction<@Nullable String> time,
      Source source,
      List<String> caveats,
      @Nullable List<Part> months,
      @Nullable List<Part> members) {
    int rounds = requireNonNull(losses.get(Contender.AUTO)).length;
    int count = Math.min(rounds, 400);
    List<Long> points =
        LongStream.rangeClosed(1, count).map(i -> i * rounds / count).boxed().toList();
    Contender against = rival(losses.keySet());
    double[] usual = totals(requireNonNull(losses.get(against)), points);
    double possible =
        usual[count - 1]
            - totals(requireNonNull(losses.get(Collections.max(losses.keySet()))), points)[
                count - 1];
    List<Row> rows = new ArrayList<>();
    losses.forEach(
        (contender, lost) -> {
          double[] totals = totals(lost, points);
          double[] savings =
              IntStream.range(0, count).mapToDouble(i -> usual[i] - totals[i]).toArray();
          Double share =
              possible > 1e-9 * Math.abs(usual[count - 1])
                  ? Double.valueOf(savings[count - 1] / possible)
                  : null;
          rows.add(
              new Row(
                  contender.id(),
                  contender.description,
                  totals[count - 1],
                  savings[count - 1],
                  share,
                  savings));
        });
    List<String> times =
        points.stream()
            .flatMap(round -> Stream.ofNullable(time.apply(round.intValue() - 1)))
            .toList();
    return new BacktestResult(
        rounds,
        against.id(),
        rows,
        points,
        times.size() == count ? times : null,
        source.features,
        source.estimated,
        Stream.concat(caveats.stream(), source.warnings.stream()).toList(),
        source.reading,
        caveats,
        months,
        members);
  }

  /** The one that savings are measured against. */
  static Contender rival(Set<Contender> played) {
    return Stream.of(
            Contender.BASELINE, Contender.BEST_FIXED, Contender.FADING_LEADER, Contender.MEAN_PLAN)
        .filter(played::contains)
        .findFirst()
        .orElseThrow();
  }

  private static double[] totals(double[] lost, List<Long> points) {
    double[] totals = new double[points.size()];
    double sum = 0;
    for (int round = 1, point = 0; point < totals.length; round++) {
      sum += lost[round - 1];
      if (round == points.get(point)) {
        totals[point++] = sum;
      }
    }
    return totals;
  }

  /** The result in a sentence. */
  public String verdict() {
    Row auto = results.get(0);
    String rival =
        against.equals(Contender.BASELINE.id())
            ? "your policy"
            : against.equals(Contender.BEST_FIXED.id())
                ? "the best fixed policy"
                : months == null ? "a plan on the recent mean" : "a plan on the mean forecast";
    return String.format(
        Locale.ROOT,
        "In %,d %s, auto would have %s %s %s %s%s.%s",
        rounds,
        (months == null ? "round" : "step") + (rounds == 1 ? "" : "s"),
        auto.saving < 0 ? "lost" : "saved",
        amount(Math.abs(auto.saving)),
        auto.saving < 0 ? "more than" : "against",
        rival,
        auto.share == null || auto.saving < 0
            ? ""
            : ": " + percent(auto.share) + " of the possible saving",
        caveats.stream().map(caveat -> " " + caveat).collect(Collectors.joining()));
  }

  /** A loss as people read it. */
  public static String amount(double value) {
    double size = Math.abs(value);
    String form =
        size >= 1e15 || (size > 0 && size < 0.01)
            ? "%.2e"
            : size >= 100 || size == 0 ? "%,.0f" : "%.2f";
    return String.format(Locale.ROOT, form, value + 0.0);
  }

  public static String percent(@Nullable Double share) {
    return share == null ? "-" : String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }
}
