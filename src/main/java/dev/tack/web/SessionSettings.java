package dev.tack.web;

import dev.tack.format.Options;
import dev.tack.learner.Settings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A session's settings as the API shows them, with the defaults that its algorithm uses. */
record SessionSettings(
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
    @Nullable String feedback) {
  static SessionSettings of(Settings given) {
    Settings all = given.withDefaults();
    return new SessionSettings(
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
}
