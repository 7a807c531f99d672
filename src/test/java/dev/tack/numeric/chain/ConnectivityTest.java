package dev.tack.numeric.chain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.numeric.Checkup;
import dev.tack.numeric.Vectors;
import java.util.BitSet;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConnectivityTest {
  /** Layers of states. One action moves within a layer, and the others a few states up or down. */
  private static Dynamics strip(int layers, int width, int trap, SplittableRandom random) {
    int states = layers * width;
    Dynamics.Builder builder = new Dynamics.Builder();
    for (int x = 0; x < states; x++) {
      builder.pair(0);
      builder.outcome(x / width * width + (x + 1) % width, 1);
      if (x / width != trap) {
        builder.pair(0);
        int reach = random == null ? width : random.nextInt(1, 2 * width + 1);
        builder.outcome(x + reach < states ? x + reach : Dynamics.END, 0.5);
        builder.outcome(
            random != null && random.nextInt(40) == 0 ? x : Math.max(0, x - width), 0.5);
      }
      builder.endState();
    }
    return builder.build(Vectors.unit(states, 0));
  }

  @Test
  void peelingGivesWhatRepeatedSearchesGive() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 200; trial++) {
      Dynamics dynamics = strip(30, random.nextInt(1, 4), random.nextInt(-5, 10), random);
      Connectivity graph = new Connectivity(dynamics);
      BitSet repeatable = graph.allPairs();
      BitSet sure = graph.allPairs();
      graph.drop(repeatable, j -> dynamics.exit()[j] > 0);
      for (int pass = 0; pass < dynamics.states(); pass++) {
        int[] component = graph.components(repeatable);
        graph.drop(repeatable, j -> graph.leaves(j, component));
        BitSet hopeful = graph.leadingTo(new BitSet(), sure);
        graph.drop(sure, j -> !hopeful.get(dynamics.state(j)));
      }
      assertThat(graph.repeatable(graph.allPairs())).isEqualTo(repeatable);
      assertThat(graph.surelyLeadingTo(new BitSet())).isEqualTo(sure);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7})
  void aLongChainTakesAFewPasses(int width) {
    int[] passes = {0};
    try (Checkup.Scope counting = Checkup.of(() -> assertThat(++passes[0]).isLessThan(9))) {
      Connectivity open = new Connectivity(strip(10_000, width, -1, null));
      assertThat(open.repeatable(open.allPairs()).cardinality()).isEqualTo(10_000 * width);
      assertThat(
              new Connectivity(strip(10_000, width, 0, null))
                  .surelyLeadingTo(new BitSet())
                  .isEmpty())
          .isTrue();
    }
  }
}
