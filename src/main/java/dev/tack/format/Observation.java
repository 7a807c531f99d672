package dev.tack.format;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tack.engine.Costs;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.strategy.Seen;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One loss that was seen. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Observation(
    String state,
    String action,
    @Schema(description = "Required if the MDP has a horizon. From 0.") @Nullable Integer step,
    @Nullable Double loss,
    @Schema(description = "In place of loss.") @Nullable Double reward) {
  static Costs resolve(String field, List<Observation> observed, PairReader pairs) {
    Mdp mdp = pairs.mdp();
    double[] values = new double[2 * observed.size()];
    for (int i = 0; i < observed.size(); i++) {
      Observation one = observed.get(i);
      String place = field + "[" + i + "]";
      CostReader.requireOne(
          place + " needs either a loss or a reward. Leave out what was not seen.",
          one.loss,
          one.reward);
      if (one.step == null && mdp.horizon() > 1) {
        throw new InvalidInputException(
            place
                + " has no step. The MDP has a horizon, so give one from 0 to "
                + (mdp.horizon() - 1)
                + ".");
      }
      values[2 * i] =
          pairs.index().pair(place, one.state, one.action)
              + (one.step == null ? 0 : pairs.step(place, one.step) * mdp.pairs());
      values[2 * i + 1] = (one.loss != null ? one.loss : -requireNonNull(one.reward)) + 0.0;
    }
    return new Costs(Costs.Form.OBSERVED, values);
  }

  /** The way back. */
  public static List<Observation> listOf(Seen seen, Mdp mdp) {
    return IntStream.range(0, seen.cells().length)
        .mapToObj(
            i -> {
              int pair = seen.cells()[i] % mdp.pairs();
              Integer step =
                  mdp.horizon() > 0 ? Integer.valueOf(seen.cells()[i] / mdp.pairs()) : null;
              return new Observation(
                  mdp.states().get(mdp.state(pair)),
                  mdp.action(pair),
                  step,
                  seen.values()[i],
                  null);
            })
        .toList();
  }
}
