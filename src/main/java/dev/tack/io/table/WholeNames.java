package dev.tack.io.table;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Spells numbered names as whole numbers where a program wrote some as floats: pandas does so in a
 * column with a gap, and NumPy in all. A table whose names are 0.0, 1.0 and so on throughout, or
 * that has names such as 0.5, keeps them as they are.
 */
final class WholeNames {
  private static final Pattern WHOLE = Pattern.compile("-?\\d+");
  private static final Pattern FLOAT =
      Pattern.compile("-?\\d{1,15}[.]\\d{1,30}([eE][-+]?\\d{1,2})?");

  private boolean plain;
  private boolean exponents;
  private boolean fractions;
  private final Set<String> floats = new HashSet<>();
  private final Set<String> wholes = new HashSet<>();

  private WholeNames() {}

  /** The spelling for the names of some columns, which name the same things. */
  static UnaryOperator<String> in(CsvTable table, int... columns) {
    WholeNames names = new WholeNames();
    table
        .firstRows(1000)
        .forEach(row -> Arrays.stream(columns).mapToObj(row::cell).forEach(names::see));
    boolean floatsAreNames =
        !names.exponents
            && (!names.plain
                || (names.fractions && Collections.disjoint(names.floats, names.wholes)));
    return floatsAreNames ? name -> name : name -> requireNonNullElse(whole(name), name);
  }

  private void see(String name) {
    String whole = whole(name);
    if (WHOLE.matcher(name).matches()) {
      plain = true;
      wholes.add(name);
    } else if (whole != null) {
      floats.add(whole);
      exponents |= name.contains("e") || name.contains("E");
    } else {
      fractions |= FLOAT.matcher(name).matches();
    }
  }

  private static @Nullable String whole(String name) {
    if (name.indexOf('.') < 0 || !FLOAT.matcher(name).matches()) {
      return null;
    }
    BigDecimal number = new BigDecimal(name).stripTrailingZeros();
    return number.scale() <= 0 ? number.toPlainString() : null;
  }
}
