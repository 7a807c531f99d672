package dev.tack.web;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * An error, as RFC 9457 has it.
 *
 * @param openRound with a conflict over rounds, the round that the session is waiting for
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record Problem(
    String title,
    int status,
    @Schema(description = "The cause, and what would mend it.") String detail,
    @Nullable Long openRound) {
  @JsonProperty
  String type() {
    return "about:blank";
  }
}
