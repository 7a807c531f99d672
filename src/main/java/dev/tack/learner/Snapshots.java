package dev.tack.learner;

import dev.tack.learn.engine.Engine;
import dev.tack.learn.legacy.FormatOneState;
import dev.tack.learn.state.SavedState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * An engine's state as the library hands it out: plain arrays, of which the last spells the names
 * of the others. Format 1 had no such array.
 */
public final class Snapshots {
  /** Starts the array of names. No state has this number. */
  private static final double NAMES_FOLLOW = -0x1.5441434b2p1000;

  private final Engine engine;

  public Snapshots(Engine engine) {
    this.engine = engine;
  }

  public double[][] take() {
    List<SavedState.Entry> entries =
        engine.save().entries().stream().filter(entry -> entry.values().length > 0).toList();
    String text =
        entries.stream()
            .map(entry -> entry.name() + " " + String.join(" ", entry.labels()))
            .collect(Collectors.joining("\n"));
    double[] names =
        DoubleStream.concat(DoubleStream.of(NAMES_FOLLOW), text.chars().asDoubleStream()).toArray();
    return Stream.concat(entries.stream().map(SavedState.Entry::values), Stream.of(names))
        .toArray(double[][]::new);
  }

  /** A format 1 snapshot begins with the ledger if a run made it, and not if a learner did. */
  public void restore(double[][] snapshot, boolean ofRun) {
    double[] last = snapshot.length == 0 ? new double[0] : snapshot[snapshot.length - 1];
    engine.load(
        last.length == 0 || last[0] != NAMES_FOLLOW
            ? FormatOneState.read(snapshot, ofRun, engine)
            : named(snapshot, last));
  }

  private SavedState named(double[][] snapshot, double[] spelt) {
    StringBuilder text = new StringBuilder();
    Arrays.stream(spelt).skip(1).forEach(character -> text.append((char) character));
    List<SavedState.Entry> entries = new ArrayList<>();
    for (String line : text.toString().lines().toList()) {
      List<String> words = List.of(line.strip().split(" ", -1));
      entries.add(
          new SavedState.Entry(
              words.get(0), words.subList(1, words.size()), snapshot[entries.size()]));
    }
    Set<String> known =
        engine.save().entries().stream().map(SavedState.Entry::name).collect(Collectors.toSet());
    // Release 2 also saved its own number.
    if (!entries.stream()
        .map(SavedState.Entry::slot)
        .allMatch(name -> known.contains(name) || name.equals("release"))) {
      throw new IllegalArgumentException("The snapshot is that of another kind of learner.");
    }
    return new SavedState(entries);
  }
}
