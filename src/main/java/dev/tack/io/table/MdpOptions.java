package dev.tack.io.table;

import dev.tack.io.request.MdpRequest;
import dev.tack.io.request.Start;
import dev.tack.io.request.StateValues;
import dev.tack.io.request.TransitionRows;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Text;
import dev.tack.io.text.Unsplit;
import io.swagger.v3.oas.annotations.Parameter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a user says about an MDP beside its table of transitions. Each is a query parameter, and
 * most are flags of {@code backtest}.
 */
public record MdpOptions(
    @Nullable String name,
    @Parameter(description = "For an MDP as CSV: the first state, or {state: probability} as JSON.")
        @Nullable String start,
    @Parameter(description = "For an MDP as CSV: the states that end an episode.")
        @Nullable List<String> goals,
    @Nullable List<String> states,
    @Nullable List<String> actions,
    @Parameter(description = "For an MDP as CSV: the steps of an episode.")
        @Nullable Integer horizon,
    @Parameter(description = "For an MDP as CSV: the chance that an episode goes on after a step.")
        @Nullable Double discount,
    @Parameter(description = "For an MDP as CSV: {state: loss}, as JSON.") @Nullable String endLoss,
    @Parameter(
            description =
                "For an MDP as CSV, NAME=HEADER: the column that holds a field, such as state.")
        @Unsplit
        @Nullable List<String> column,
    @Parameter(description = "For an MDP as CSV: how many observations each pair's rows are worth.")
        @Nullable Double certainty) {
  public MdpRequest read(Text text, InputLimits limits) {
    ColumnMap map = ColumnMap.parse(column);
    TransitionRows rows =
        text.naming(
            () ->
                EpisodeLog.isOne(text, map)
                    ? LoggedMdp.of(EpisodeLog.read(text, map, limits), this, limits.mdp())
                    : MdpCsv.read(text, limits.mdp(), map, horizon != null));
    return new MdpRequest(
        name,
        rows,
        null,
        null,
        null,
        states,
        actions,
        start == null ? null : Start.parse(start, limits),
        goals == null ? null : rows.regroup(goals),
        horizon,
        discount,
        endLoss == null ? null : StateValues.parse(endLoss, limits),
        null,
        certainty);
  }
}
