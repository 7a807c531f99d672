package dev.tack.engine;

import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.strategy.Loss;
import dev.tack.strategy.Seen;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A round's costs, or a forecast of them, as they were given. NaN marks one that was not seen. */
public record Costs(Form form, double[] values) {
  /** What the values are. The names are part of the stored format. */
  public enum Form {
    /** One for each declared pair, or for each of those in each step of a horizon. */
    LOSSES,
    /** One for each signal, or each signal's steps one after the other. */
    SIGNALS,
    /**
     * Declared pairs, with the pairs times their step of a horizon added, and their losses, in
     * turn.
     */
    OBSERVED
  }

  public static Costs losses(double[] values) {
    return new Costs(Form.LOSSES, values);
  }

  public static Costs signals(double[] values) {
    return new Costs(Form.SIGNALS, values);
  }

  /** The values that are no gaps. */
  public Seen seen(Mdp mdp) {
    if (form == Form.OBSERVED) {
      return new Seen(
          false,
          mdp.steps() > 1,
          IntStream.range(0, values.length / 2).map(i -> (int) values[2 * i]).toArray(),
          IntStream.range(0, values.length / 2).mapToDouble(i -> values[2 * i + 1]).toArray());
    }
    int each = form == Form.SIGNALS ? mdp.pricing().signals().size() : mdp.pairs();
    int steps = values.length / each;
    int[] places =
        IntStream.range(0, values.length).filter(i -> !Double.isNaN(values[i])).toArray();
    return new Seen(
        form == Form.SIGNALS,
        steps > 1,
        form == Form.SIGNALS
            ? Arrays.stream(places).map(i -> i % steps * each + i / steps).toArray()
            : places,
        Arrays.stream(places).mapToDouble(i -> values[i]).toArray());
  }

  /** As a declared loss, without the MDP's end losses. */
  public double[] declared(Mdp mdp) {
    if (form == Form.OBSERVED) {
      return seen(mdp).losses(mdp);
    }
    return form == Form.SIGNALS ? mdp.pricing().losses(mdp, values) : values;
  }

  public Loss toLoss(Model model) {
    return form == Form.SIGNALS
        ? Loss.ofSignals(model, values)
        : Loss.of(model, declared(model.mdp()));
  }

  /** Whether both have the same values, and the same gaps. */
  public boolean sameAs(Costs other) {
    return form == other.form
        && values.length == other.values.length
        && IntStream.range(0, values.length)
            .allMatch(j -> Double.compare(values[j] + 0.0, other.values[j] + 0.0) == 0);
  }
}
