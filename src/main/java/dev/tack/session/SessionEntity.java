package dev.tack.session;

import static java.util.Objects.requireNonNullElse;

import dev.tack.format.SessionSettings;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What never changes about a session, and how its import, deletion or replay stands. */
@Entity
@Table(name = "learning_session")
class SessionEntity {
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
    settings = SessionSettings.of(info.settings()).toJson();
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
        SessionSettings.fromJson(settings).toSettings(),
        replayOf,
        requireNonNullElse(replayRounds, 0L));
  }
}
