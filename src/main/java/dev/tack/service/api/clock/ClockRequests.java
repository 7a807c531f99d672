package dev.tack.service.api.clock;

import dev.tack.io.clock.NamedRow;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The shapes of a clock's requests, for the API's description. {@code ClockJson} reads them. */
final class ClockRequests {
  private ClockRequests() {}

  record ReadingsRequest(
      @Schema(
              description =
                  "Each has time, any signals and features, a fleet's keys, and perhaps atLeast:"
                      + " true.")
          List<NamedRow> readings) {}

  record ForecastsRequest(
      @Schema(
              description =
                  "Each has time, and any signals and features. In a fleet, one without keys is for"
                      + " all.")
          List<NamedRow> forecasts) {}

  record DecisionRequest(
      @Schema(description = "Any time within the step. Default: now.") @Nullable String time,
      @Schema(description = "Each state variable, as it is now.")
          @Nullable Map<String, Double> state,
      @Schema(
              description =
                  "In a fleet: each has the keys, the state, and any parameters, which hold from"
                      + " then on.")
          @Nullable List<NamedRow> members,
      @Nullable List<NamedRow> readings,
      @Nullable List<NamedRow> forecasts) {}
}
