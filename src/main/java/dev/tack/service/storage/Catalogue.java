package dev.tack.service.storage;

import dev.tack.problem.Definition;
import dev.tack.service.database.Database;
import dev.tack.service.format.Event;
import dev.tack.service.format.StoredMdp;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.stereotype.Component;

/** The stored MDPs and sessions, without their logs. */
@Component
public class Catalogue {
  /** An MDP that is to be stored. */
  public record NewMdp(MdpSummary summary, Definition mdp) {}

  private final Database database;
  private final MdpRepository mdps;
  private final SessionRepository sessions;
  private final LogWriter log;

  Catalogue(Database database, MdpRepository mdps, SessionRepository sessions, LogWriter log) {
    this.database = database;
    this.mdps = mdps;
    this.sessions = sessions;
    this.log = log;
  }

  /** False if the id is taken. */
  public boolean insertMdp(NewMdp mdp, @Nullable String requestHash) {
    MdpEntity entity = new MdpEntity(mdp.summary, mdp.mdp, requestHash);
    return database.run(() -> mdps.save(entity));
  }

  public Optional<MdpSummary> mdp(UUID id) {
    return database.read(() -> mdps.findSummary(id));
  }

  public Optional<Definition> mdpContent(UUID id) {
    return database
        .read(() -> mdps.findById(id))
        .map(stored -> StoredMdp.fromBytes(stored.content));
  }

  public Optional<String> mdpRequestHash(UUID id) {
    return database.read(() -> mdps.findRequestHash(id));
  }

  /** Newest first. */
  public Page<MdpSummary> mdps(int page, int size) {
    return database.read(() -> mdps.findNewest(PageRequest.of(page, size)));
  }

  /** False if a session still uses it. */
  public boolean deleteMdp(UUID id) {
    return database.run(() -> mdps.remove(id));
  }

  /** Stores a session with its first events. Empty if the id is taken, or the MDP is gone. */
  public Optional<LogPosition> insertSession(
      SessionInfo info, @Nullable String requestHash, @Nullable NewMdp mdp, List<Event> events) {
    return insert(new SessionEntity(info, requestHash, false), mdp, events);
  }

  /** Stores a session that stays hidden until {@link #finishImport}. */
  public Optional<LogPosition> beginImport(SessionInfo info, NewMdp mdp, Event start) {
    return insert(new SessionEntity(info, SessionEntity.IMPORTING, true), mdp, List.of(start));
  }

  private Optional<LogPosition> insert(
      SessionEntity session, @Nullable NewMdp mdp, List<Event> events) {
    Optional<MdpEntity> entity =
        Optional.ofNullable(mdp).map(one -> new MdpEntity(one.summary, one.mdp, null));
    return database.write(
        () -> {
          entity.ifPresent(mdps::save);
          sessions.save(session);
          return Optional.of(
              log.insert(session.id, null, new LogWriter.Addition(events, null, null)));
        });
  }

  /** False if another attempt has taken the import over. */
  public boolean finishImport(SessionInfo info, LogPosition end, String requestHash) {
    return database
        .write(
            () ->
                sessions
                    .lock(info.id(), info.createdAt())
                    .filter(session -> log.holds(info.id(), true, end))
                    .map(
                        session -> {
                          session.hidden = false;
                          session.requestHash = requestHash;
                          return session;
                        }))
        .isPresent();
  }

  public Optional<SessionInfo> session(UUID id) {
    return visible(id).map(SessionEntity::info);
  }

  /** Whether this very session is stored, and not another that a reused key gave the same id. */
  public boolean holds(SessionInfo info) {
    return visible(info.id())
        .filter(stored -> stored.createdAt.equals(info.createdAt()))
        .isPresent();
  }

  /** Even one that is being imported or deleted. */
  public Optional<SessionInfo> anySession(UUID id) {
    return database.read(() -> sessions.findById(id)).map(SessionEntity::info);
  }

  public Optional<String> sessionRequestHash(UUID id) {
    return visible(id).map(session -> session.requestHash);
  }

  public Optional<String> replayError(UUID id) {
    return visible(id).map(session -> session.replayError);
  }

  private Optional<SessionEntity> visible(UUID id) {
    return database.read(() -> sessions.findByIdAndHiddenFalse(id));
  }

  public void failReplay(SessionInfo info, String why) {
    database.run(
        () ->
            sessions
                .lock(info.id(), info.createdAt())
                .ifPresent(session -> session.replayError = why));
  }

  public void rename(SessionInfo info, String name) {
    database.run(
        () -> sessions.lock(info.id(), info.createdAt()).ifPresent(session -> session.name = name));
  }

  /** The newest session that is no replay. */
  public Optional<UUID> latestSession() {
    return database
        .read(sessions::findFirstByHiddenFalseAndReplayOfIsNullOrderByCreatedAtDesc)
        .map(SessionEntity::getId);
  }

  /** Newest first. */
  public Page<SessionInfo> sessions(String search, int page, int size) {
    return database
        .read(
            () ->
                search.isEmpty()
                    ? sessions.findByHiddenFalseOrderByCreatedAtDescId(PageRequest.of(page, size))
                    : sessions.findByHiddenFalseAndNameContainingIgnoreCaseOrderByCreatedAtDescId(
                        search, PageRequest.of(page, size)))
        .map(SessionEntity::info);
  }

  public List<UUID> sessionsOf(UUID mdp) {
    return database.read(() -> sessions.findByMdpId(mdp)).stream()
        .map(SessionEntity::getId)
        .toList();
  }

  /** The sessions whose logs go beyond their checkpoints, newest first. */
  public List<UUID> sessionsBeyondCheckpoint() {
    return database.read(sessions::findBeyondCheckpoint);
  }
}
