package dev.tack.io.request;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.tack.learner.Settings;
import dev.tack.mdp.InvalidInputException;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The algorithm under which a session's losses are to be played again. */
@Schema(
    description =
        "The options of a new session, with the same defaults, but for features and feedback. The"
            + " source's hints go to an algorithm that takes them.")
public record ReplayRequest(@Nullable String name, @JsonUnwrapped SessionSettings settings) {
  /** The settings under which a source's inputs are played again. */
  public Settings settingsFor(Settings source) {
    if (settings.features() != null || settings.feedback() != null) {
      throw new InvalidInputException(
          "A replay has the features and the feedback of its source. Leave those out.");
    }
    return settings.toSettings().forInputsOf(source);
  }
}
