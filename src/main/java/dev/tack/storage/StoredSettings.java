package dev.tack.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tack.format.InputLimits;
import dev.tack.format.JsonInput;
import dev.tack.format.Options;
import dev.tack.format.Text;
import dev.tack.learner.Settings;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/**
 * A session's settings as the database and exports hold them. Defaults are written out, so that a
 * later release may change them. The field names are part of the format.
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record StoredSettings(
    String algorithm,
    @Nullable Integer rounds,
    @Nullable String tuning,
    @Nullable List<Double> lossRange,
    @Nullable Double mixingTime,
    @Nullable Double diameter,
    @Nullable Double minLoss,
    @Nullable Integer memory,
    @Nullable String play,
    @Nullable Long seed,
    @Nullable List<String> features,
    @Nullable Integer period,
    @Nullable String feedback)
    implements Options {
  public static StoredSettings of(Settings given) {
    Settings all = given.withDefaults();
    return new StoredSettings(
        all.algorithm().id(),
        all.rounds(),
        all.tuning() == null ? null : Options.name(all.tuning()),
        all.lossRange() == null ? null : List.of(all.range().low(), all.range().high()),
        all.mixingTime(),
        all.diameter(),
        all.minLoss(),
        all.memory(),
        all.play() == null ? null : Options.name(all.play()),
        all.seed(),
        all.features().isEmpty() ? null : all.features(),
        all.period(),
        all.partial() ? "partial" : null);
  }

  static Settings fromJson(String json) {
    return JsonInput.read(
            Text.of(json.getBytes(UTF_8), null), InputLimits.NONE, StoredSettings.class)
        .toSettings();
  }

  String toJson() {
    return JsonMapper.shared().writeValueAsString(this);
  }
}
