package dev.tack.table;

import dev.tack.format.InputLimits;
import dev.tack.format.MdpRequest;
import dev.tack.format.Start;
import dev.tack.format.StateValues;
import dev.tack.format.Text;
import dev.tack.format.TransitionRows;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a user says about an MDP beside its table of transitions.
 *
 * @param start a state, or {@code {state: probability}} as JSON
 * @param endLoss {@code {state: loss}} as JSON
 */
public record MdpOptions(
    @Nullable String name,
    @Nullable String start,
    @Nullable List<String> goals,
    @Nullable List<String> states,
    @Nullable List<String> actions,
    @Nullable Integer horizon,
    @Nullable Double discount,
    @Nullable String endLoss) {
  public MdpRequest read(Text text, ColumnMap columns, InputLimits limits) {
    TransitionRows rows = MdpCsv.read(text, limits.mdp(), columns);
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
        endLoss == null ? null : StateValues.parse(endLoss, limits));
  }
}
