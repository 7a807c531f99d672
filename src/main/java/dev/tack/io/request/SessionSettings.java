package dev.tack.io.request;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tack.io.text.Choices;
import dev.tack.io.text.Zones;
import dev.tack.learn.clock.ClockSettings;
import dev.tack.learner.Algorithm;
import dev.tack.learner.LossRange;
import dev.tack.learner.Play;
import dev.tack.learner.Settings;
import dev.tack.learner.Tuning;
import dev.tack.mdp.InvalidInputException;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@link Settings} by their names in requests, answers, the database and exports. Those left null
 * take their defaults. The names and their order are part of the stored format.
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record SessionSettings(
    @Schema(description = "Default `auto`.") @Nullable String algorithm,
    @Schema(description = "The planned rounds. Default 1000.") @Nullable Integer rounds,
    @Schema(description = "`theory`, the default, or `experiment`.") @Nullable String tuning,
    @Schema(
            description =
                "[lowest, highest] loss of any pair. Default [0, 1]. Where transitions are learnt:"
                    + " how good an untried pair may be.")
        @Nullable List<Double> lossRange,
    @Schema(
            description =
                "Steps in which every policy forgets its start by a factor of e. Worked out if"
                    + " absent.")
        @Nullable Double mixingTime,
    @Schema(description = "Stands in for the fast policy's longest hitting time.")
        @Nullable Double diameter,
    @Schema(description = "The least loss of any pair.") @Nullable Double minLoss,
    @Schema(description = "How many rounds the fading mean spans. Default 16.")
        @Nullable Integer memory,
    @Schema(description = "`mixture`, the default, or `sample` for one base learner an episode.")
        @Nullable String play,
    @Schema(description = "Makes `play: sample` and the draws of GET /action repeatable.")
        @Nullable Long seed,
    @Schema(
            description =
                "Names of numbers that are known before a round, such as a wind forecast.")
        @Nullable List<String> features,
    @Schema(description = "The rounds in a season. Without it, auto looks for one.")
        @Nullable Integer period,
    @Schema(
            description =
                "`full`, the default, or `partial` if a round shows only some of its losses.")
        @Nullable String feedback,
    @Schema(
            description =
                "Where transitions are learnt: false acts on what is known, and prefers what was"
                    + " seen often.")
        @Nullable Boolean explore,
    @Schema(
            description =
                "On a clock: whose hours and days count, such as Europe/Berlin. Default UTC.")
        @Nullable String zone,
    @Schema(description = "On a clock: the names of the keys that tell a fleet's members apart.")
        @Nullable List<String> by,
    @Schema(
            description =
                "On a clock: what you did before, as a formula for each action variable. The"
                    + " session then shows its saving.")
        @Nullable String baseline) {

  private enum Feedback {
    FULL,
    PARTIAL
  }

  /** Settings by name, with the defaults written out, so that a later release may change them. */
  public static SessionSettings of(Settings given) {
    Settings all = given.withDefaults();
    ClockSettings clock = all.clock();
    return new SessionSettings(
        all.algorithm().id(),
        all.rounds(),
        all.tuning() == null ? null : Choices.name(all.tuning()),
        all.lossRange() == null ? null : List.of(all.range().low(), all.range().high()),
        all.mixingTime(),
        all.diameter(),
        all.minLoss(),
        all.memory(),
        all.play() == null ? null : Choices.name(all.play()),
        all.seed(),
        all.features().isEmpty() ? null : all.features(),
        all.period(),
        all.partial() ? "partial" : null,
        all.explore(),
        clock == null ? null : clock.zone().getId(),
        clock == null || !clock.isFleet() ? null : clock.by(),
        clock == null ? null : clock.baseline());
  }

  /** Checks the options against each other. */
  public Settings toSettings() {
    if (lossRange != null && lossRange.size() != 2) {
      throw new InvalidInputException(
          "lossRange has " + lossRange.size() + " numbers. It must be [lowest, highest].");
    }
    return new Settings(
        Algorithm.named(requireNonNullElse(algorithm, Algorithm.AUTO.id())),
        rounds,
        Choices.choice("tuning", tuning, Tuning.values()),
        lossRange == null ? null : new LossRange(lossRange.get(0), lossRange.get(1)),
        mixingTime,
        diameter,
        minLoss,
        memory,
        Choices.choice("play", play, Play.values()),
        seed,
        requireNonNullElse(features, List.of()),
        period,
        isPartial("feedback", feedback),
        explore,
        zone == null && by == null && baseline == null
            ? null
            : new ClockSettings(
                zone == null ? ClockSettings.USUAL.zone() : Zones.named(zone),
                requireNonNullElse(by, List.of()),
                baseline));
  }

  /** Reads a field that says how much of its loss a round shows. */
  public static boolean isPartial(String field, @Nullable String given) {
    return Choices.choice(field, given, Feedback.values()) == Feedback.PARTIAL;
  }
}
