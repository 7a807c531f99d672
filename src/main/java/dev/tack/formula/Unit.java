package dev.tack.formula;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A signal's unit. One that is not in the table here is a label, which converts only to itself.
 *
 * @param quantity what it measures. Units of one quantity convert into each other.
 * @param factor how many of the quantity's base unit it is
 * @param zero where its zero lies, in the base unit
 */
public record Unit(String name, String quantity, double factor, double zero) {
  private static final String POWER = "power";
  private static final String ENERGY = "energy";
  private static final Pattern METRIC = Pattern.compile("([kKMGm]?)([wW][hH]?|J)");
  private static final Pattern PRICE = Pattern.compile("(.+?) ?(?:/| per ) ?(.+)");
  private static final Map<String, Unit> OTHERS = others();

  private static Map<String, Unit> others() {
    Map<String, Unit> all = new HashMap<>();
    for (String entry :
        List.of(
            "temperature 1 0 °C degC ℃",
            "temperature 0.5555555555555556 -17.77777777777778 °F degF ℉",
            "temperature 1 -273.15 K",
            "mass 0.001 0 g",
            "mass 1 0 kg",
            "mass 1000 0 t",
            "mass 0.45359237 0 lb lbs",
            "volume 0.001 0 ml mL",
            "volume 1 0 l L",
            "volume 1000 0 m3 m³",
            "euros 1 0 € EUR Eur eur Euro",
            "euros 0.01 0 ct Ct",
            "dollars 1 0 $ USD",
            "dollars 0.01 0 ¢",
            "pounds 1 0 £ GBP",
            "pounds 0.01 0 p",
            "irradiance 1 0 W/m2 W/m²",
            "irradiance 1000 0 kW/m2 kW/m²",
            "share 1 0 %")) {
      String[] parts = entry.split(" ", -1);
      Arrays.stream(parts, 3, parts.length)
          .forEach(
              name ->
                  all.put(
                      name,
                      new Unit(
                          name,
                          parts[0],
                          Double.parseDouble(parts[1]),
                          Double.parseDouble(parts[2]))));
    }
    return Map.copyOf(all);
  }

  public static Unit named(String name) {
    return requireNonNullElse(known(name), new Unit(name, name.toLowerCase(Locale.ROOT), 1, 0));
  }

  /** Null unless the name is one of the table's, or is a price for energy, mass or volume. */
  public static @Nullable Unit known(String name) {
    Matcher parts = METRIC.matcher(name);
    if (parts.matches()) {
      // Nobody meters milliwatts, so mwh is what a header in lower case makes of MWh.
      double prefix =
          switch (parts.group(1)) {
            case "k", "K" -> 1e3;
            case "m" -> parts.group(2).startsWith("w") ? 1e6 : 1e-3;
            case "M" -> 1e6;
            case "G" -> 1e9;
            default -> 1;
          };
      boolean joules = parts.group(2).equals("J");
      return new Unit(
          name,
          joules || parts.group(2).length() == 2 ? ENERGY : POWER,
          joules ? prefix / 3600 : prefix,
          0);
    }
    if (OTHERS.containsKey(name) || !parts.usePattern(PRICE).matches()) {
      return OTHERS.get(name);
    }
    Unit paid = OTHERS.getOrDefault(parts.group(1), new Unit(name, parts.group(1), 1, 0));
    Unit per = parts.group(2).contains("/") ? null : known(parts.group(2));
    return per == null
        ? null
        : new Unit(name, paid.quantity + " for " + per.quantity, paid.factor / per.factor, 0);
  }

  public boolean isEnergy() {
    return quantity.equals(ENERGY);
  }

  public boolean isPower() {
    return quantity.equals(POWER);
  }

  public boolean convertsTo(Unit other) {
    return quantity.equals(other.quantity)
        || ((isEnergy() || isPower()) && (other.isEnergy() || other.isPower()));
  }

  /**
   * A value in a unit that this one converts to.
   *
   * @param hours the time in which an energy in this unit was used; likewise for the other
   */
  public double convert(double value, double hours, Unit other, double otherHours) {
    return (value * factor + zero - other.zero)
        / other.factor
        * ((other.isEnergy() ? otherHours : 1) / (isEnergy() ? hours : 1));
  }
}
