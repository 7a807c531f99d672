package dev.tack.io.history;

import dev.tack.io.request.CostReader;
import dev.tack.io.table.CsvTable;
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
final class ColumnRoles {
  private static final ColumnRole AMBIGUOUS = new ColumnRole(ColumnRole.Kind.PAIR, -1, -1);
  private static final Pattern STEPPED = Pattern.compile("(?s)(.+)\\[(\\d{1,9})]");

  private final CostReader reader;
  private final Mdp mdp;
  private final Map<String, ColumnRole> exact = new HashMap<>();
  private final Map<String, ColumnRole> loose = new HashMap<>();

  ColumnRoles(CostReader reader) {
    this.reader = reader;
    mdp = reader.pairs().mdp();
    for (ColumnRole.Kind kind : ColumnRole.Kind.values()) {
      for (int i = 0; i < count(kind); i++) {
        ColumnRole role = new ColumnRole(kind, i, -1);
        exact.merge(CsvTable.safe(name(role)), role, (one, other) -> AMBIGUOUS);
        loose.merge(loose(CsvTable.safe(name(role))), role, (one, other) -> AMBIGUOUS);
      }
    }
  }

  /** A pair's header. */
  static String label(Mdp mdp, int pair) {
    return mdp.states().get(mdp.state(pair)) + ":" + mdp.action(pair);
  }

  int count(ColumnRole.Kind kind) {
    return switch (kind) {
      case PAIR -> mdp.pairs();
      case SIGNAL -> reader.pairs().signals().size();
      case FEATURE -> reader.features().size();
    };
  }

  String name(ColumnRole role) {
    String name =
        switch (role.kind()) {
          case PAIR -> label(mdp, role.index());
          case SIGNAL -> reader.pairs().signals().all().get(role.index());
          case FEATURE -> reader.features().all().get(role.index());
        };
    return role.step() < 0 ? name : name + "[" + role.step() + "]";
  }

  List<String> names(ColumnRole.Kind kind) {
    return IntStream.range(0, count(kind))
        .mapToObj(i -> name(new ColumnRole(kind, i, -1)))
        .toList();
  }

  boolean knowsExactly(String header) {
    return exact.containsKey(header);
  }

  boolean knows(String header) {
    return lookUp(header) != null;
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
    if (found != null
        || !stepped.matches()
        || Integer.parseInt(stepped.group(2)) >= mdp.horizon()) {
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
