package dev.tack.io.clock;

import static java.util.Objects.requireNonNullElse;

import dev.tack.formula.Unit;
import dev.tack.io.shape.HistoryOptions;
import dev.tack.io.shape.SeriesOptions;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Records;
import dev.tack.io.text.Text;
import dev.tack.learn.clock.ClockEngine;
import dev.tack.learn.clock.TimedValues;
import dev.tack.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A history in which some columns are forecasts of signals, parted into readings and forecasts.
 * Those columns are read as further features.
 */
public final class ForecastColumns {
  private static final String FORECAST = "the forecast of ";
  private final ClockEngine engine;
  private final List<Integer> signals;

  /** The session's features, and then the forecasts. */
  final List<String> features;

  /** The file's options, with the forecasts' columns mapped. */
  final HistoryOptions options;

  /** Takes the option {@code forecast}: NAME=HEADER for each. */
  public ForecastColumns(
      ClockEngine engine, HistoryOptions given, @Nullable List<String> forecast) {
    this.engine = engine;
    Map<Integer, String> headers =
        new ClockOptions(null, null, forecast, null).forecastColumns(engine.model());
    signals = List.copyOf(headers.keySet());
    features = new ArrayList<>(engine.features);
    List<String> columns = new ArrayList<>(requireNonNullElse(given.column(), List.of()));
    headers.forEach(
        (of, header) -> {
          features.add(FORECAST + engine.series().get(of));
          columns.add(FORECAST + engine.series().get(of) + "=" + header);
        });
    Map<String, Object> all = Records.given(given);
    all.put("column", columns);
    options = Records.construct(HistoryOptions.class, part -> all.get(part.getName()));
  }

  public ClockFile read(Text text, InputLimits limits) {
    return ClockFile.read(text, engine, features, options, limits);
  }

  public List<TimedValues> readings(ClockFile file) {
    return signals.isEmpty()
        ? file.rows()
        : file.rows().stream()
            .map(row -> row.with(Arrays.copyOf(row.values(), engine.record.series)))
            .toList();
  }

  /** A column without a unit has that of its signal's column. */
  public List<TimedValues> forecasts(ClockFile file) {
    int series = engine.record.series;
    int seconds = engine.cadence().seconds();
    List<TimedValues> rows = new ArrayList<>();
    for (TimedValues row : signals.isEmpty() ? List.<TimedValues>of() : file.rows()) {
      double[] values = Vectors.filled(series, Double.NaN);
      for (int i = 0; i < signals.size(); i++) {
        SeriesOptions signal = file.series().get(signals.get(i));
        Unit own = file.series().get(series + i).from();
        SeriesOptions column =
            new SeriesOptions(
                signal.name(),
                SeriesOptions.Form.PLAIN,
                Double.NaN,
                own != null ? own : signal.from(),
                signal.to());
        values[signals.get(i)] = column.converted(row.values()[series + i], seconds, seconds);
      }
      rows.add(new TimedValues(row.key(), row.time(), row.length(), values, false));
    }
    return rows;
  }
}
