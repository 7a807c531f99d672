package dev.tack.service.legacy;

import static java.util.Objects.requireNonNullElse;

import dev.tack.round.Charge;
import dev.tack.round.Costs;
import dev.tack.round.FlatForm;
import dev.tack.round.Input;
import dev.tack.service.format.Event;
import dev.tack.service.format.StoredInput;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Format 1 had a row for each loss, with the next round's hint, and for each hint to the open
 * round.
 */
final class FormatOneEvents {
  /** It had losses only, which are stored as they are. */
  private static final FlatForm FORM = new FlatForm(0, 0, 0);

  private FormatOneEvents() {}

  static Event of(
      long round,
      double @Nullable [] loss,
      double @Nullable [] hint,
      byte @Nullable [] weights,
      Charge charge,
      double cumulativeLoss) {
    Costs forecast = hint == null ? null : new Costs.Losses(hint);
    List<Input> inputs =
        loss == null
            ? List.of(Input.Context.of(round, forecast, null))
            : Input.closing(round, new Costs.Losses(loss), forecast);
    return new Event(
        1,
        inputs.stream().map(input -> StoredInput.of(input, FORM)).toList(),
        loss == null ? round : round + 1,
        requireNonNullElse(weights, new byte[0]),
        charge,
        cumulativeLoss);
  }
}
