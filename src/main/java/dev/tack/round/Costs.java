package dev.tack.round;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A round's costs, or a forecast of them, as they were given.
 *
 * <p>Wherever values come step by step of a horizon, in this package and beyond, all of step 0's
 * are first, then step 1's, and so on. Values for one step alone hold in all. NaN is one that was
 * not seen.
 */
public sealed interface Costs {
  /** One for each declared pair. */
  record Losses(double[] values) implements Costs {
    @Override
    public double[] declared(Mdp mdp) {
      return values;
    }

    @Override
    public SeenCosts seen(Mdp mdp) {
      return SeenCosts.of(false, values, mdp.pairs());
    }
  }

  /** One for each of the MDP's signals. */
  record Signals(double[] values) implements Costs {
    @Override
    public double[] declared(Mdp mdp) {
      return mdp.pricing().losses(mdp, values);
    }

    @Override
    public SeenCosts seen(Mdp mdp) {
      return SeenCosts.of(true, values, mdp.pricing().signals().size());
    }
  }

  /** Under partial feedback, the losses that were met. A pair may come more than once. */
  record Observed(List<Sighting> sightings) implements Costs {
    /** Refuses a step or a state that the MDP lacks, and a loss out of range. */
    public void requireFits(Mdp mdp) {
      if (!sightings.stream()
          .allMatch(one -> one.step < mdp.steps() && one.next < mdp.states().size())) {
        throw new InvalidInputException("observed names what the MDP does not have.");
      }
      SeenCosts seen = seen(mdp);
      requireInRange(
          seen.values(), false, i -> "The observed loss of " + mdp.describe(seen.cells()[i]));
    }

    /** Whether it says where any step led. */
    public boolean hasMoves() {
      return sightings.stream().anyMatch(one -> one.next != Sighting.UNSEEN);
    }

    @Override
    public double[] values() {
      return sightings.stream().mapToDouble(Sighting::loss).toArray();
    }

    @Override
    public double[] declared(Mdp mdp) {
      return seen(mdp).losses(mdp);
    }

    @Override
    public SeenCosts seen(Mdp mdp) {
      return new SeenCosts(
          false,
          mdp.steps() > 1,
          sightings.stream().mapToInt(one -> one.step * mdp.pairs() + one.pair).toArray(),
          values());
    }
  }

  /**
   * The loss of a declared pair in a step. Without a horizon, the step is 0.
   *
   * @param next the state that it led to, {@link Mdp#END} or {@link #UNSEEN}
   */
  record Sighting(int step, int pair, double loss, int next) {
    public static final int UNSEEN = -2;

    public Sighting(int step, int pair, double loss) {
      this(step, pair, loss, UNSEEN);
    }
  }

  /** The largest size of a loss. */
  double LARGEST = 1e250;

  /** Refuses a value beyond that, by its name, and a gap unless there may be some. */
  static void requireInRange(double[] values, boolean gaps, IntFunction<String> name) {
    for (int i = 0; i < values.length; i++) {
      if (!(Math.abs(values[i]) <= LARGEST) && !(gaps && Double.isNaN(values[i]))) {
        throw new InvalidInputException(
            name.apply(i)
                + " is "
                + values[i]
                + ". It must be finite and within ±1e250, so that sums cannot overflow.");
      }
    }
  }

  /** The numbers that were given. */
  double[] values();

  /** As a declared loss, without the MDP's end losses. */
  double[] declared(Mdp mdp);

  /** The values that are no gaps. */
  SeenCosts seen(Mdp mdp);

  /** Whether both have the same form, the same values and the same gaps. */
  default boolean sameAs(Costs other) {
    return this instanceof Observed
        ? equals(other)
        : getClass() == other.getClass()
            && values().length == other.values().length
            && IntStream.range(0, values().length)
                .allMatch(j -> Double.compare(values()[j] + 0.0, other.values()[j] + 0.0) == 0);
  }

  /** Whether both have the same form, and differ by more than rounding where neither has a gap. */
  default boolean contradicts(Costs other) {
    double[] one = values();
    double[] two = other.values();
    return getClass() == other.getClass()
        && IntStream.range(0, Math.max(one.length, two.length))
            .anyMatch(
                j ->
                    Math.abs(one[j % one.length] - two[j % two.length])
                        > 1e-6 * Math.abs(one[j % one.length]) + 1e-12);
  }
}
