package dev.tack.round;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Words;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a round's values into the plain arrays that logs, exports and checkpoints hold, and back.
 * Only this class knows how those are coded. They are part of the stored format.
 *
 * @param pairs how many the MDP declares; likewise its signals, and the session's features
 */
public record FlatForm(int pairs, int signals, int features) {
  public static FlatForm of(Mdp mdp, int features) {
    return new FlatForm(mdp.pairs(), mdp.pricing().signals().size(), features);
  }

  /** The name under which a form of costs is stored. */
  public static String nameOf(Costs costs) {
    return costs instanceof Costs.Observed observed && observed.hasMoves()
        ? "moves"
        : costs.getClass().getSimpleName().toLowerCase(Locale.ROOT);
  }

  /**
   * Signals go one after the other. A sighting is its pair plus the pairs times its step, then its
   * loss, and among moves where it led.
   */
  public double[] flatten(Costs costs) {
    if (costs instanceof Costs.Observed observed) {
      int each = observed.hasMoves() ? 3 : 2;
      return observed.sightings().stream()
          .flatMapToDouble(
              one ->
                  DoubleStream.of((double) one.step() * pairs + one.pair(), one.loss(), one.next())
                      .limit(each))
          .toArray();
    }
    return costs instanceof Costs.Signals
        ? Vectors.transposed(costs.values(), signals)
        : costs.values();
  }

  public Costs costs(String name, double[] flat) {
    return switch (name) {
      case "losses" -> new Costs.Losses(flat);
      case "signals" -> new Costs.Signals(stepByStep(flat, signals));
      case "observed" ->
          new Costs.Observed(
              inTwos(flat, (cell, loss) -> new Costs.Sighting(cell / pairs, cell % pairs, loss)));
      case "moves" -> moves(flat);
      default ->
          throw new InvalidInputException(
              "form is "
                  + Words.quote(name)
                  + ". It must be one of losses, signals, observed, moves.");
    };
  }

  private Costs moves(double[] flat) {
    require(flat.length % 3 == 0);
    return new Costs.Observed(
        IntStream.iterate(0, i -> i < flat.length, i -> i + 3)
            .mapToObj(
                i ->
                    new Costs.Sighting(
                        index(flat[i]) / pairs,
                        index(flat[i]) % pairs,
                        flat[i + 1],
                        index(flat[i + 2] - Costs.Sighting.UNSEEN) + Costs.Sighting.UNSEEN))
            .toList());
  }

  /** Features go one after the other. */
  public double @Nullable [] flatFeatures(Input.Context context) {
    return context.features() == null ? null : Vectors.transposed(context.features(), features);
  }

  /** A closure is its pair. For one step only, the pairs times (step + 1) are added. */
  public double @Nullable [] flatClosures(Input.Context context) {
    return context.closed() == null
        ? null
        : context.closed().stream()
            .mapToDouble(one -> one.pair() + (one.step() == null ? 0 : (one.step() + 1.0) * pairs))
            .toArray();
  }

  /** States and their probabilities, in turn. */
  public double @Nullable [] flatStart(Input.Context context) {
    return context.start() == null
        ? null
        : context.start().stream()
            .flatMapToDouble(one -> DoubleStream.of(one.state(), one.probability()))
            .toArray();
  }

  public Input.Context context(
      long round,
      @Nullable Costs hint,
      double @Nullable [] known,
      double @Nullable [] closed,
      double @Nullable [] start) {
    return new Input.Context(
        round,
        hint,
        known == null ? null : stepByStep(known, features),
        closed == null
            ? null
            : Arrays.stream(closed)
                .mapToInt(FlatForm::index)
                .mapToObj(at -> new Input.Closure(at % pairs, at < pairs ? null : at / pairs - 1))
                .toList(),
        start == null ? null : inTwos(start, Input.StartShare::new));
  }

  private static double[] stepByStep(double[] flat, int series) {
    require(series > 0 && flat.length % series == 0);
    return Vectors.transposed(flat, flat.length / series);
  }

  private static <T> List<T> inTwos(double[] flat, BiFunction<Integer, Double, T> item) {
    require(flat.length % 2 == 0);
    return IntStream.range(0, flat.length / 2)
        .mapToObj(i -> item.apply(index(flat[2 * i]), flat[2 * i + 1]))
        .toList();
  }

  private static int index(double value) {
    require(value >= 0 && value == (int) value);
    return (int) value;
  }

  private static void require(boolean sound) {
    if (!sound) {
      throw new InvalidInputException("A stored input names what the MDP does not have.");
    }
  }
}
