package dev.tack.simulation;

import dev.tack.mdp.Mdp;
import dev.tack.mdp.MdpBuilder;
import dev.tack.mdp.ModelKind;
import java.util.List;
import java.util.function.IntFunction;

/** The MDPs of the paper's experiments, at any size. */
public final class Worlds {
  private static final double SUCCESS = 0.9;
  private static final List<String> MOVES = List.of("up", "down", "left", "right");

  private Worlds() {}

  /** The paper's world for a model: a grid with this side, or a ring of side² cells. */
  public static Mdp paper(ModelKind kind, int side) {
    return switch (kind) {
      case LOOP_FREE -> loopFreeGrid(side);
      case SSP -> ring(side * side, 2 * side - 2);
      case INFINITE_HORIZON -> openGrid(side);
    };
  }

  /** From one corner to the other, up or right. A move that slips goes the other way. */
  private static Mdp loopFreeGrid(int side) {
    MdpBuilder builder = Mdp.builder();
    for (int x = 0; x < side; x++) {
      for (int y = 0; y < side && x + y < 2 * side - 2; y++) {
        boolean last = x + y == 2 * side - 3;
        String up = last ? "goal" : y + 1 < side ? cell(x, y + 1) : cell(x + 1, y);
        String right = last ? "goal" : x + 1 < side ? cell(x + 1, y) : up;
        either(builder, cell(x, y), "up", up, "right", right);
      }
    }
    return builder.goal("goal").build();
  }

  /** A ring whose goal lies so many steps clockwise of the start. */
  private static Mdp ring(int cells, int goal) {
    IntFunction<String> name = cell -> cell % cells == goal ? "goal" : "c" + cell % cells;
    MdpBuilder builder = Mdp.builder();
    for (int cell = 0; cell < cells; cell++) {
      if (cell != goal) {
        either(
            builder,
            name.apply(cell),
            "cw",
            name.apply(cell + 1),
            "ccw",
            name.apply(cell + cells - 1));
      }
    }
    return builder.goal("goal").build();
  }

  private static void either(
      MdpBuilder builder, String state, String one, String oneWay, String other, String otherWay) {
    builder.transition(state, one, oneWay, SUCCESS).transition(state, one, otherWay, 1 - SUCCESS);
    builder
        .transition(state, other, otherWay, SUCCESS)
        .transition(state, other, oneWay, 1 - SUCCESS);
  }

  /** Four moves for ever. Walls block, and a move that slips takes any of the other three. */
  private static Mdp openGrid(int side) {
    MdpBuilder builder = Mdp.builder();
    for (int x = 0; x < side; x++) {
      for (int y = 0; y < side; y++) {
        List<String> next =
            List.of(
                cell(x, Math.min(side - 1, y + 1)),
                cell(x, Math.max(0, y - 1)),
                cell(Math.max(0, x - 1), y),
                cell(Math.min(side - 1, x + 1), y));
        for (int meant = 0; meant < 4; meant++) {
          for (int made = 0; made < 4; made++) {
            builder.transition(
                cell(x, y),
                MOVES.get(meant),
                next.get(made),
                meant == made ? SUCCESS : (1 - SUCCESS) / 3);
          }
        }
      }
    }
    return builder.build();
  }

  static String cell(int x, int y) {
    return x + "-" + y;
  }
}
