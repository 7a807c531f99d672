package dev.tack.io.shape;

import dev.tack.formula.Unit;
import dev.tack.io.request.CostReader;
import dev.tack.io.request.Names;
import dev.tack.io.request.PairReader;
import dev.tack.io.table.CsvTable;
import dev.tack.io.time.NumberedTimes;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the pair, signal or feature that a header names. */
public final class ColumnRoles {
  private static final ColumnRole AMBIGUOUS = new ColumnRole(ColumnRole.Kind.PAIR, -1, -1);
  private static final Pattern STEPPED = Pattern.compile("(?s)(.+)\\[(\\d{1,9})]");

  /** The steps of a round; 0 if rounds have none. */
  final int horizon;

  /** The units that the model gives its signals. */
  final Map<String, Unit> units;

  /** The names of a fleet's keys. */
  final List<String> keys;

  private final Names signals;
  private final Names features;

  /** Null if the table may have only signals and features. */
  private final @Nullable PairReader pairs;

  private final Map<String, ColumnRole> exact = new HashMap<>();
  private final Map<String, ColumnRole> loose = new HashMap<>();

  /** For the rounds of a session. */
  public ColumnRoles(CostReader reader) {
    this(
        reader.pairs().signals(),
        reader.features(),
        reader.pairs().mdp().horizon(),
        reader.pairs(),
        reader.pairs().problem().definition().units(),
        List.of());
  }

  /** For readings by their time, where each row is one step and there are no pairs. */
  public ColumnRoles(
      List<String> signals, List<String> features, Map<String, Unit> units, List<String> keys) {
    this(Names.ofSignals(signals), Names.ofFeatures(features), 1, null, units, keys);
  }

  /** Whether rows are readings by their time, which may lack any signal. */
  boolean areReadings() {
    return pairs == null;
  }

  private ColumnRoles(
      Names signals,
      Names features,
      int horizon,
      @Nullable PairReader pairs,
      Map<String, Unit> units,
      List<String> keys) {
    this.units = units;
    this.keys = keys;
    this.signals = signals;
    this.features = features;
    this.horizon = horizon;
    this.pairs = pairs;
    for (ColumnRole.Kind kind : ColumnRole.Kind.values()) {
      for (int i = 0; i < count(kind); i++) {
        ColumnRole role = new ColumnRole(kind, i, -1);
        exact.merge(CsvTable.safe(name(role)), role, (one, other) -> AMBIGUOUS);
        loose.merge(loose(CsvTable.safe(name(role))), role, (one, other) -> AMBIGUOUS);
      }
    }
  }

  Names signals() {
    return signals;
  }

  PairReader pairs() {
    if (pairs == null) {
      throw new InvalidInputException(
          "The table names states and actions. Give it a column for each signal.");
    }
    return pairs;
  }

  /** A pair's header. */
  public static String label(Mdp mdp, int pair) {
    return mdp.states().get(mdp.state(pair)) + ":" + mdp.action(pair);
  }

  int count(ColumnRole.Kind kind) {
    return switch (kind) {
      case PAIR -> pairs == null ? 0 : pairs.mdp().pairs();
      case SIGNAL -> signals.size();
      case FEATURE -> features.size();
    };
  }

  String name(ColumnRole role) {
    String name =
        switch (role.kind()) {
          case PAIR -> label(pairs().mdp(), role.index());
          case SIGNAL -> signals.all().get(role.index());
          case FEATURE -> features.all().get(role.index());
        };
    return role.step() < 0 ? name : name + "[" + role.step() + "]";
  }

  public List<String> names(ColumnRole.Kind kind) {
    return IntStream.range(0, count(kind))
        .mapToObj(i -> name(new ColumnRole(kind, i, -1)))
        .toList();
  }

  boolean knowsExactly(String header) {
    return exact.containsKey(header);
  }

  public boolean knows(String header) {
    return lookUp(header) != null;
  }

  /** Whether a header names a signal, and is not just a number, as that of an hour's column is. */
  boolean isSignal(String header) {
    ColumnRole role = lookUp(header);
    return role != null
        && role.kind() == ColumnRole.Kind.SIGNAL
        && NumberedTimes.number(header) < 0;
  }

  /**
   * The signal that a header names with a unit behind it, if the model has a unit to convert that
   * to; else null.
   */
  @Nullable ColumnRole findWithUnit(String header) {
    ColumnRole role = units.isEmpty() ? null : lookUp(SeriesOptions.withoutUnit(header));
    return role != null
            && role.index() >= 0
            && role.kind() == ColumnRole.Kind.SIGNAL
            && units.containsKey(name(role))
        ? role
        : null;
  }

  /** Null if it names none. */
  @Nullable ColumnRole find(String name, CsvTable.Row header) {
    ColumnRole role = lookUp(name);
    if (role != null && role.index() < 0) {
      throw header.fault(
          "column "
              + Words.quote(name)
              + " fits more than one pair or signal. Spell it exactly, or send the losses as"
              + " JSON.");
    }
    return role;
  }

  private @Nullable ColumnRole lookUp(String header) {
    if (header.isEmpty()) {
      return null;
    }
    ColumnRole found =
        exact.getOrDefault(
            header, exact.getOrDefault(CsvTable.safe(header), loose.get(loose(header))));
    Matcher stepped = STEPPED.matcher(header);
    if (found != null || !stepped.matches() || Integer.parseInt(stepped.group(2)) >= horizon) {
      return found;
    }
    ColumnRole whole = exact.getOrDefault(stepped.group(1), loose.get(loose(stepped.group(1))));
    return whole == null
        ? null
        : new ColumnRole(whole.kind(), whole.index(), Integer.parseInt(stepped.group(2)));
  }

  private static String loose(String label) {
    return CsvTable.trimmed(Words.spaced(CsvTable.unsafe(label)))
        .toLowerCase(Locale.ROOT)
        .replace(" :", ":")
        .replace(": ", ":");
  }
}
