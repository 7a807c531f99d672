package dev.tack.learn.legacy;

import dev.tack.learn.engine.Engine;
import dev.tack.learn.state.SavedState;
import dev.tack.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** Names the arrays of a format 1 state, which were known by their order alone. */
public final class FormatOneState {
  private static final List<String> LEDGER =
      List.of("ledger/mass", "ledger/occupancy", "ledger/total");
  private static final List<String> MEANS =
      List.of("mean/1", "mean/4", "mean/16", "mean/64", "mean/256", "mean/all");
  private static final List<String> HINTS = List.of("hint", "calibratedHint");
  private static final List<String> VIEWS = List.of("8", "32", "128", "512", "all");

  private final Iterator<double[]> arrays;
  private final List<SavedState.Entry> entries = new ArrayList<>();

  private FormatOneState(double[][] arrays) {
    this.arrays = Arrays.asList(arrays).iterator();
  }

  /** The ids of the experts that format 1 knew by number. */
  public static List<String> expertIds(Engine engine) {
    List<String> ids = engine.expertIds();

    return isAuto(engine)
        ? Stream.of(mirrors(engine), MEANS, HINTS).flatMap(List::stream).toList()
        : ids;
  }

  private static List<String> mirrors(Engine engine) {
    return engine.expertIds().stream().filter(id -> id.startsWith("mirror/")).toList();
  }

  private static boolean isAuto(Engine engine) {
    return engine.expertIds().containsAll(MEANS);
  }

  /**
   * The state for an engine.
   *
   * @param withLedger whether the arrays begin with the account of losses
   * @throws IllegalArgumentException if they are not those of such an engine
   */
  public static SavedState read(double[][] arrays, boolean withLedger, Engine engine) {
    FormatOneState state = new FormatOneState(arrays);
    if (withLedger) {
      LEDGER.forEach(name -> state.take(name, List.of()));
    }
    double[] opened = state.take("opened", List.of());
    if (isAuto(engine)) {
      state.takeAll("scale/", "unit");
      // Its states outside the live ones are now planned for.
      state.entries.add(
          new SavedState.Entry("redecided", List.of(), new double[] {Vectors.sum(opened) + 1}));
    }
    List<String> mirrors = mirrors(engine);
    Stream.of("anchor", "anchorLog", "proposal").forEach(part -> state.takeEach(mirrors, part));
    if (isAuto(engine)) {
      state.takeAuto(mirrors, expertIds(engine));
    } else if (mirrors.isEmpty()) {
      state.takeAll("", "mean", "choice", "occupancy");
    } else {
      state.takeAll(
          "", "meta/total", "hint", "lastLoss", "hintError", "moved", "weights", "played");
    }
    if (state.arrays.hasNext()) {
      throw new IllegalArgumentException("The state has more arrays than this learner.");
    }
    return new SavedState(state.entries);
  }

  private void takeAuto(List<String> mirrors, List<String> experts) {
    take("learner/guard/logWeight", mirrors);
    take("learner/guard/weights", mirrors);
    takeAll("guard/", "age", "deficit", "inChargeUntil");
    takeEach(MEANS, "mean");
    takeEach(MEANS, "choice", "occupancy");
    takeEach(HINTS, "choice", "occupancy");
    takeAll("calibratedHint/", "meanLoss", "meanHint");
    for (String shared : List.of("hint", "count")) {
      entries.add(
          new SavedState.Entry(
              "learner/hint/" + shared,
              List.of(),
              take("learner/calibratedHint/" + shared, List.of())));
    }
    takeAll("calibratedHint/", "covariance", "variance");
    for (String view : VIEWS) {
      take("learner/weights/" + view + "/total", experts);
      takeAll("weights/" + view + "/", "gap");
    }
    VIEWS.forEach(view -> take("learner/weights/" + view + "/weights", experts));
    VIEWS.forEach(view -> takeAll("weights/" + view + "/", "mass", "flow"));
    take("learner/weights/top/total", VIEWS);
    takeAll("weights/top/", "gap");
    take("learner/weights/handicap", experts);
    takeEach(experts, "mass", "flow");
    takeAll("played/", "mass", "flow");
    take("learner/played/weights", experts);
    takeAll("played/", "occupancy", "policy");
  }

  private void takeEach(List<String> experts, String... names) {
    experts.forEach(id -> takeAll(id + "/", names));
  }

  private void takeAll(String scope, String... names) {
    Stream.of(names).forEach(name -> take("learner/" + scope + name, List.of()));
  }

  private double[] take(String name, List<String> labels) {
    if (!arrays.hasNext()) {
      throw new IllegalArgumentException("The state has fewer arrays than this learner.");
    }
    double[] values = arrays.next();
    entries.add(new SavedState.Entry(name, labels, values));
    return values;
  }
}
