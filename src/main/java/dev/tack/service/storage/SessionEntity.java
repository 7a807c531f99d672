package dev.tack.service.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tack.io.json.JsonInput;
import dev.tack.io.request.SessionSettings;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Text;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Persistable;
import tools.jackson.databind.json.JsonMapper;

/** What never changes about a session, and how its import, deletion or replay stands. */
@Entity
@Table(name = "learning_session")
class SessionEntity implements Persistable<UUID> {
  /** Stands in for the request's hash until an import has read its whole file. */
  static final String IMPORTING = "importing";

  @Id UUID id;
  UUID mdpId;
  @Nullable String name;
  Instant createdAt;
  @Nullable String requestHash;
  String settings;
  boolean hidden;
  @Nullable UUID replayOf;
  @Nullable Long replayRounds;
  @Nullable String replayError;

  SessionEntity() {}

  SessionEntity(SessionInfo info, @Nullable String requestHash, boolean hidden) {
    id = info.id();
    mdpId = info.mdpId();
    name = info.name();
    createdAt = info.createdAt();
    this.requestHash = requestHash;
    settings = JsonMapper.shared().writeValueAsString(SessionSettings.of(info.settings()));
    this.hidden = hidden;
    replayOf = info.replayOf();
    replayRounds = info.replayOf() == null ? null : info.replayRounds();
  }

  SessionInfo info() {
    return new SessionInfo(
        id,
        mdpId,
        name,
        createdAt,
        JsonInput.read(
                Text.of(settings.getBytes(UTF_8), null), InputLimits.NONE, SessionSettings.class)
            .toSettings(),
        replayOf,
        requireNonNullElse(replayRounds, 0L));
  }

  @Override
  public UUID getId() {
    return id;
  }

  /** Saving always inserts, so that a taken id fails and is never overwritten. */
  @Override
  public boolean isNew() {
    return true;
  }
}
