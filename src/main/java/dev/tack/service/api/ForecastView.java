package dev.tack.service.api;

import dev.tack.io.json.Numbers;
import dev.tack.round.Forecast;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a session expects the open round to cost. */
@Schema(name = "Forecast")
record ForecastView(
    @Schema(description = "What has lately forecast best.") String source,
    @Schema(description = "The rounds in a season, as given or found.") @Nullable Integer period,
    @Nullable NamedSeriesJson signals,
    @Schema(
            description =
                "For each pair, step after step under a horizon. It is left out with policy=none.")
        @Nullable Numbers loss) {
  static ForecastView of(Forecast forecast, List<String> names, PolicyForm form) {
    double[] signals = forecast.signals();
    return new ForecastView(
        forecast.source(),
        forecast.period() == 0 ? null : forecast.period(),
        signals.length == 0 ? null : new NamedSeriesJson(names, signals),
        signals.length == 0 && form.wanted() ? new Numbers(forecast.loss()) : null);
  }
}
