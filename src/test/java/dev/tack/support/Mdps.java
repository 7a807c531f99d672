package dev.tack.support;

import dev.tack.learner.Algorithm;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.MdpBuilder;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.Vectors;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** Small MDPs for tests. */
public final class Mdps {
  private Mdps() {}

  /** Rows such as "s a g 0.5", divided by semicolons. The state g, if there is one, is the goal. */
  public static MdpBuilder rows(String rows) {
    MdpBuilder builder = Mdp.builder();
    Pattern.compile(";")
        .splitAsStream(rows)
        .map(row -> row.strip().split(" ", -1))
        .forEach(
            row ->
                builder.transition(
                    row[0], row[1], row[2], row.length > 3 ? Double.parseDouble(row[3]) : 1));
    return builder.hasState("g") ? builder.goal("g") : builder;
  }

  public static Model model(String rows) {
    return Model.of(rows(rows).build());
  }

  /** One to three actions a state and successors a pair, with probabilities up to e^skew apart. */
  public static Model random(ModelKind kind, int states, double skew, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    String beyond = kind == ModelKind.INFINITE_HORIZON ? "0" : "g";
    MdpBuilder builder = Mdp.builder();
    for (int x = 0; x < states; x++) {
      for (int a = random.nextInt(x == 0 ? 1 : 0, 3); a >= 0; a--) {
        double[] weights =
            random.doubles(random.nextInt(1, 4)).map(u -> Math.exp(-skew * u)).toArray();
        for (int i = 0; i < weights.length; i++) {
          int next =
              a == 0 && i == 0
                  ? x + 1
                  : kind == ModelKind.LOOP_FREE
                      ? random.nextInt(x + 1, states + 1)
                      : x == 0 ? 0 : random.nextInt(states);
          builder.transition(
              "" + x,
              "a" + a,
              next == states ? beyond : "" + next,
              weights[i] / Vectors.sum(weights));
        }
      }
    }
    return Model.of(builder.hasState("g") ? builder.goal("g").build() : builder.build());
  }

  /** "on" moves one state ahead. "back" returns to the start, or in a loop-free model gives up. */
  public static Model corridor(ModelKind kind, int length) {
    MdpBuilder builder = Mdp.builder();
    String end = kind == ModelKind.INFINITE_HORIZON ? "0" : "g";
    for (int x = 0; x < length; x++) {
      builder
          .transition("" + x, "on", x + 1 == length ? end : "" + (x + 1), 1)
          .transition("" + x, "back", kind == ModelKind.LOOP_FREE ? "g" : "0", 1);
    }
    return Model.of(builder.hasState("g") ? builder.goal("g").build() : builder.build());
  }

  /** An infinite-horizon MDP in which each pair leads to a few states drawn from all. */
  public static Mdp scrambled(int states, int actions, int successors, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    MdpBuilder builder = Mdp.builder();
    for (int x = 0; x < states; x++) {
      for (int a = 0; a < actions; a++) {
        double[] weights = random.doubles(successors, 0.1, 1).toArray();
        for (double weight : weights) {
          builder.transition(
              "s" + x, "a" + a, "s" + random.nextInt(states), weight / Vectors.sum(weights));
        }
      }
    }
    return builder.build();
  }

  public static double[] loss(Model model, long seed) {
    return new SplittableRandom(seed).doubles(model.mdp().pairs()).toArray();
  }

  /** Every algorithm with every model that it fits. */
  public static Stream<Arguments> algorithmsAndModels() {
    return Stream.of(Algorithm.values())
        .flatMap(
            algorithm ->
                Stream.of(ModelKind.values())
                    .filter(algorithm::fits)
                    .map(kind -> Arguments.of(algorithm, kind)));
  }

  /** The flow matrix B of a model without a horizon, dense and straight from the declared rows. */
  public static double[][] flowMatrix(Model model) {
    Mdp mdp = model.mdp();
    int[] source = model.live().source();
    double[][] matrix = new double[mdp.states().size()][source.length];
    for (int j = 0; j < source.length; j++) {
      int own = mdp.state(source[j]);
      for (int e = mdp.firstOutcome()[source[j]]; e < mdp.firstOutcome()[source[j] + 1]; e++) {
        int next = mdp.next()[e];
        matrix[own][j] += next == own ? 0 : mdp.probability()[e];
        matrix[next][j] -= next == own || mdp.goals().get(next) ? 0 : mdp.probability()[e];
      }
    }
    return matrix;
  }
}
