package dev.tack.mdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.numeric.Vectors;
import dev.tack.numeric.chain.ValueIteration.Draft;
import dev.tack.support.Mdps;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ValueIterationTest {
  private static final double FOR_EVER = Double.POSITIVE_INFINITY;

  private static Draft sweep(Model model, double[] loss, int calls, double horizon) {
    Plan fast = model.planner().fast();
    Draft draft = new Draft(new double[model.live().states()], fast.choice(), fast.occupancy());
    for (int call = 0; call < calls; call++) {
      draft = model.planner().valueIteration().improve(loss, draft, 8, horizon);
    }
    return draft;
  }

  /** The corridor's cycles are certain, so an undamped iteration would oscillate on them. */
  @Test
  void reachesThePlanOfPolicyIterationAFewSweepsAtATime() {
    List<Model> models =
        Stream.concat(
                IntStream.range(0, 40)
                    .mapToObj(
                        seed -> Mdps.random(ModelKind.INFINITE_HORIZON, 3 + seed % 12, 1, seed)),
                Stream.of(
                    Mdps.corridor(ModelKind.INFINITE_HORIZON, 7),
                    Model.of(Mdps.scrambled(30, 9, 2, 1))))
            .toList();
    for (Model model : models) {
      double[] loss = model.toLive(Mdps.loss(model, 5));
      double best = model.planner().plan(loss).cost(loss);
      Draft draft = sweep(model, loss, 3000, FOR_EVER);
      assertThat(model.planner().finish(draft).cost(loss)).isCloseTo(best, within(1e-9));
      assertThat(Vectors.dot(draft.occupancy(), loss)).isCloseTo(best, within(1e-6));
    }
  }

  /** With a discount of γ, going costs 3 and staying costs 1 / (1 − γ), which is the horizon. */
  @Test
  void travelsOnlyForWhatPaysWithinItsHorizon() {
    Model model = Mdps.model("here stay here; here go there; there stay there; there back here");
    double[] loss = {1, 3, 0, 9};
    Draft near = sweep(model, loss, 100, 2.5);
    assertThat(near.choice()).containsExactly(0, 2);
    assertThat(near.value()).containsExactly(new double[] {2.5, 0}, within(1e-9));
    Draft far = sweep(model, loss, 100, 3.5);
    assertThat(far.choice()).containsExactly(1, 2);
    assertThat(far.value()).containsExactly(new double[] {3, 0}, within(1e-9));
  }

  @Test
  void finishingKeepsTheBusiestOfSeveralLongRuns() {
    Model model = Mdps.model("here stay here; here go there; there stay there; there back here");
    Plan plan =
        model
            .planner()
            .finish(new Draft(new double[2], new int[] {0, 2}, new double[] {0.3, 0, 0.7, 0}));
    assertThat(plan.choice()).containsExactly(1, 2);
    assertThat(plan.occupancy()).containsExactly(0, 0, 1, 0);
  }
}
