package dev.tack.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tack.learner.Play;
import dev.tack.learner.Settings;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/**
 * A session's settings with the defaults that its algorithm uses written out. This is how they are
 * shown, stored and exported, so its field names are part of format 1.
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record SessionSettings(
    String algorithm,
    @Nullable Integer rounds,
    @Nullable String tuning,
    @Nullable List<Double> lossRange,
    @Nullable Double mixingTime,
    @Nullable Double diameter,
    @Nullable Double minLoss,
    @Nullable Integer memory,
    @Nullable String play,
    @Nullable Long seed)
    implements Options {

  public static SessionSettings of(Settings settings) {
    boolean paper = settings.algorithm().fromPaper();
    List<String> options = settings.algorithm().options();
    return new SessionSettings(
        settings.algorithm().id(),
        paper ? settings.plannedRounds() : null,
        paper ? (settings.theory() ? "theory" : "experiment") : null,
        paper ? List.of(settings.range().low(), settings.range().high()) : null,
        settings.mixingTime(),
        settings.diameter(),
        settings.minLoss(),
        options.contains("memory") ? settings.fadingMemory() : null,
        options.contains("play") ? (settings.play() == Play.SAMPLE ? "sample" : "mixture") : null,
        settings.seed());
  }

  public static SessionSettings fromJson(String json) {
    return JsonInput.read(
        Text.of(json.getBytes(UTF_8), null), InputLimits.NONE, SessionSettings.class);
  }

  public String toJson() {
    return JsonMapper.shared().writeValueAsString(this);
  }
}
