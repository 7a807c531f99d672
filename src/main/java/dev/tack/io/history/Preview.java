package dev.tack.io.history;

import dev.tack.io.json.Numbers;
import dev.tack.io.shape.ColumnRoles;
import dev.tack.mdp.Mdp;
import dev.tack.round.Batch;
import dev.tack.round.Costs;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.moment.Mean;
import org.jspecify.annotations.Nullable;

/**
 * A history's first few series, thinned for a plot.
 *
 * @param rounds those that the means are of
 * @param times when each began, if the file says
 */
@Schema(name = "HistoryPreview")
public record Preview(List<Long> rounds, @Nullable List<String> times, List<Line> series) {
  private static final int MOST_POINTS = 400;
  private static final int MOST_SERIES = 4;

  /**
   * One signal or pair, with its mean in each of those rounds, and its value in each step of the
   * first.
   */
  @Schema(name = "HistoryPreviewLine")
  public record Line(String name, Numbers means, Numbers firstRound) {}

  static Preview of(Batch batch, Mdp mdp) {
    int size = batch.entries().size();
    int count = Math.min(size, MOST_POINTS);
    List<Long> rounds =
        LongStream.range(0, count)
            .map(i -> 1 + i * (size - 1) / Math.max(1, count - 1))
            .boxed()
            .toList();
    List<Batch.Entry> shown =
        rounds.stream().map(round -> batch.entries().get(round.intValue() - 1)).toList();
    boolean signals = shown.get(0).costs() instanceof Costs.Signals;
    int each = signals ? mdp.pricing().signals().size() : mdp.pairs();
    List<String> times = shown.stream().flatMap(entry -> Stream.ofNullable(entry.time())).toList();
    return new Preview(
        rounds,
        times.size() == count ? times : null,
        IntStream.range(0, Math.min(each, MOST_SERIES))
            .mapToObj(
                i ->
                    new Line(
                        signals ? mdp.pricing().signals().get(i) : ColumnRoles.label(mdp, i),
                        new Numbers(
                            shown.stream()
                                .mapToDouble(
                                    entry ->
                                        new Mean()
                                            .evaluate(
                                                steps(entry, i, each)
                                                    .filter(value -> !Double.isNaN(value))
                                                    .toArray()))
                                .toArray()),
                        new Numbers(steps(shown.get(0), i, each).toArray())))
            .toList());
  }

  private static DoubleStream steps(Batch.Entry entry, int series, int each) {
    double[] values = entry.costs().values();
    return IntStream.range(0, values.length / each)
        .mapToDouble(step -> values[step * each + series]);
  }
}
