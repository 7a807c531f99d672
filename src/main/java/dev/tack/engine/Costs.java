package dev.tack.engine;

import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.strategy.Loss;
import java.util.stream.IntStream;

/** A round's costs, or a forecast of them, as they were given. NaN marks one that was not seen. */
public record Costs(Form form, double[] values) {
  /** What the values are. The names are part of the stored format. */
  public enum Form {
    /** One for each declared pair, or for each of those in each step of a horizon. */
    LOSSES,
    /** One for each signal, or each signal's steps one after the other. */
    SIGNALS
  }

  public static Costs losses(double[] values) {
    return new Costs(Form.LOSSES, values);
  }

  public static Costs signals(double[] values) {
    return new Costs(Form.SIGNALS, values);
  }

  /** As a declared loss, without the MDP's end losses. */
  public double[] declared(Mdp mdp) {
    return form == Form.SIGNALS ? mdp.pricing().losses(mdp, values) : values;
  }

  public Loss toLoss(Model model) {
    return form == Form.SIGNALS ? Loss.ofSignals(model, values) : Loss.of(model, values);
  }

  /** Whether both have the same values, and the same gaps. */
  public boolean sameAs(Costs other) {
    return form == other.form
        && values.length == other.values.length
        && IntStream.range(0, values.length)
            .allMatch(j -> Double.compare(values[j] + 0.0, other.values[j] + 0.0) == 0);
  }
}
