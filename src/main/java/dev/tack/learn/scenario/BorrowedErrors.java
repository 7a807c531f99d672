package dev.tack.learn.scenario;

import dev.tack.numeric.Parallel;
import dev.tack.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Earlier forecasts of all members with what came after each, in the order of their sizes. */
final class BorrowedErrors {
  /** The origins that each member lends, and that all lend together. */
  private static final int MOST_EACH = 365;

  private static final int MOST = 50_000;

  /** Scenarios are drawn from so many forecasts, which are nearest in size. */
  private static final int NEAREST = 800;

  /**
   * Of those, the ones that differ by more than this factor are used only if few others are left.
   */
  private static final double ALIKE = 2;

  private static final int FEW = 48;

  /** Gives the forecast that a member had at an origin. */
  interface Said {
    double[] at(MemberTrack track, int origin);
  }

  private record Case(double size, double[] said, double[] came) {}

  private final List<Case> cases;
  private final double[] sizes;

  /**
   * Gathers them.
   *
   * @param skipped how many of each member's first steps are left out
   * @param gap the steps from an origin to the first that is forecast
   */
  BorrowedErrors(MemberTrack[] tracks, int leads, int skipped, int gap, Said said) {
    int each = Math.min(MOST_EACH, MOST / Math.max(1, tracks.length));
    List<List<Case>> found =
        Stream.<List<Case>>generate(ArrayList::new).limit(tracks.length).toList();
    Parallel.run(
        tracks.length,
        1e5,
        i -> {
          MemberTrack track = tracks[i];
          int last = track.came.length - gap - leads;
          for (int from = Math.max(track.first + skipped, last - each + 1); from <= last; from++) {
            double[] came = Arrays.copyOfRange(track.came, from + gap, from + gap + leads);
            int missing = 0;
            for (double value : came) {
              missing += Double.isNaN(value) ? 1 : 0;
            }
            if (!Double.isNaN(came[0]) && 3 * missing <= leads) {
              double[] forecast = said.at(track, from);
              found
                  .get(i)
                  .add(
                      new Case(
                          Vectors.sum(forecast),
                          forecast,
                          missing == 0 ? came : Vectors.withoutGaps(came, forecast)));
            }
          }
        });
    cases =
        found.stream()
            .flatMap(List::stream)
            .sorted(Comparator.comparingDouble(Case::size))
            .toList();
    sizes = cases.stream().mapToDouble(Case::size).toArray();
  }

  private int placeOf(double size) {
    int low = 0;
    for (int high = sizes.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (sizes[middle] < size) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Scenarios for a forecast: what came after others of its size, scaled to it. */
  Paths around(double[] mean, double unit, int wanted) {
    if (sizes.length < 8) {
      return Paths.around(mean, wanted);
    }
    double size = Vectors.sum(mean);
    double slack = 0.2 * unit * mean.length;
    int middle = placeOf(size);
    int count =
        Math.min(
            sizes.length,
            Math.max(
                FEW,
                Math.min(NEAREST, placeOf(size * ALIKE + slack) - placeOf(size / ALIKE - slack))));
    int from = middle;
    for (int to = middle; to - from < count; ) {
      // It grows on the side where the next size is nearer, as a ratio.
      if (from == 0
          || (to < sizes.length
              && (sizes[to] + slack) * (sizes[from - 1] + slack)
                  < (size + slack) * (size + slack))) {
        to++;
      } else {
        from--;
      }
    }
    double small = 0.05 * unit;
    double[][] scenarios = new double[wanted][mean.length];
    for (int k = 0; k < wanted; k++) {
      Case borrowed = cases.get(from + (int) ((k + 0.5) / wanted * count));
      for (int lead = 0; lead < mean.length; lead++) {
        double usual = 0.1 * borrowed.size / mean.length;
        double said = borrowed.said[lead];
        // A day that was forecast to be closed says nothing of one that is open.
        scenarios[k][lead] =
            said < usual && mean[lead] > 0.3 * size / mean.length
                ? mean[lead]
                : borrowed.came[lead] * (mean[lead] + small) / (said + small);
      }
    }
    return new Paths(mean, scenarios);
  }
}
