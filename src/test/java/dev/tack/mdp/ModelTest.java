package dev.tack.mdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tack.simulation.Worlds;
import dev.tack.support.Mdps;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ModelTest {
  @Test
  void infersTheKind() {
    assertThat(Mdps.model("s a m; s b g; m a g").kind()).isEqualTo(ModelKind.LOOP_FREE);
    assertThat(Mdps.model("s a s 0.5; s a g 0.5").kind()).isEqualTo(ModelKind.SSP);
    assertThat(Mdps.model("s a t; t a s").kind()).isEqualTo(ModelKind.INFINITE_HORIZON);
    assertThat(Model.of(Mdps.rows("s a t; t a s").horizon(5).build()).kind())
        .isEqualTo(ModelKind.LOOP_FREE);
    assertThat(Model.of(Mdps.rows("s a t; t a s").discount(0.5).build()).kind())
        .isEqualTo(ModelKind.SSP);
  }

  @Test
  void measuresEpisodes() {
    Model uneven = Mdps.model("s long m; s short g; m a n; n a g");
    assertThat(
            List.of(
                uneven.longestEpisode(),
                uneven.hittingTime(),
                uneven.diameter(),
                uneven.shiftInvariant()))
        .isEqualTo(List.of(3, 1.0, 2.0, false));
    Model grid = Model.of(Worlds.paper(ModelKind.LOOP_FREE, 10));
    assertThat(List.of(grid.longestEpisode(), grid.shiftInvariant())).isEqualTo(List.of(18, true));
  }

  @Test
  void ordersPairsByFirstAppearanceUnlessListed() {
    String rows = "z b y; a b z; z a g; y a g";
    assertThat(pairs(Mdps.rows(rows).build())).containsExactly("z b", "z a", "a b", "y a");
    assertThat(
            pairs(
                Mdps.rows(rows)
                    .states(List.of("y", "g", "z", "a"))
                    .actions(List.of("a", "b"))
                    .build()))
        .containsExactly("y a", "z a", "z b", "a b");
  }

  private static List<String> pairs(Mdp mdp) {
    return IntStream.range(0, mdp.pairs())
        .mapToObj(j -> mdp.states().get(mdp.state(j)) + " " + mdp.action(j))
        .toList();
  }

  @Test
  void dropsRisksToAFixedPointAndSaysSo() {
    Model model =
        Mdps.model("s risk t; s safe g; t a g 0.9; t a pit 0.1; pit stay pit; island a g");
    assertThat(model.live().source()).containsExactly(1);
    assertThat(model.toDeclared(new double[] {1})).containsExactly(0, 1, 1, 1, 1);
    assertThat(String.join(" ", model.warnings())).contains("'risk'", "'pit'", "'island'");
  }

  @Test
  void leadsTransientStatesIntoTheComponent() {
    Model model = Mdps.model("s doom bare; s enter x; x a x; x b x");
    assertThat(model.toDeclared(new double[] {0.5, 0.5})).containsExactly(0, 1, 0.5, 0.5);
    assertThat(String.join(" ", model.warnings())).contains("left for good", "'bare'", "goals");
  }

  @Test
  void aHorizonGivesAPolicyForEachStep() {
    Model.Optimum best =
        Model.of(Mdps.rows("s cash s; s invest rich; rich cash rich").horizon(3).build())
            .plan(new double[] {-2, 0, -3.5});
    assertThat(best.expectedLoss()).isEqualTo(-7);
    assertThat(best.policy()).hasSize(9).startsWith(0, 1, 1);
  }

  @Test
  void refusesANegativeLossOnlyWhereItCanRepeat() {
    Model model = Mdps.model("s wait s; s try s 0.5; s try g 0.5");
    assertThat(model.plan(new double[] {0, -1}).expectedLoss()).isEqualTo(-2);
    assertThatThrownBy(() -> model.plan(new double[] {-1, 0}))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("'wait'");
  }

  @Test
  void refusesAHorizonBeforeUnrollingIt() {
    Mdp mdp = Mdps.rows("s a s; s b s").horizon(Integer.MAX_VALUE).build();
    assertThatThrownBy(() -> Model.of(mdp, new SizeLimits(10, 10, 10, 1000, bytes -> {})))
        .isInstanceOf(LimitException.class)
        .hasMessageContaining("unrolled");
  }
}
