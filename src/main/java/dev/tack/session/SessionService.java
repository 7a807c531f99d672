package dev.tack.session;

import static java.util.Objects.requireNonNull;

import dev.tack.format.MdpRequest;
import dev.tack.format.SessionRequest;
import dev.tack.learner.Settings;
import dev.tack.mdp.InvalidInputException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.event.ApplicationStartedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Service;

/** Creates, shows and deletes sessions. */
@Service
public class SessionService {
  /**
   * A session that has been hidden for this long was left by an import or a deletion that was cut
   * off.
   */
  private static final Duration ABANDONED = Duration.ofHours(6);

  /** A session as lists show it. */
  public record Summary(SessionInfo info, long round, double cumulativeLoss) {}

  /**
   * A session that is wanted.
   *
   * @param mdpIsNew whether the MDP is to be stored along with it
   * @param hint for round 1
   */
  record Draft(
      Creation creation,
      SessionInfo info,
      LoadedMdp mdp,
      boolean mdpIsNew,
      double @Nullable [] hint) {}

  private final Database database;
  private final Catalogue catalogue;
  private final EventLog log;
  private final Residents residents;
  private final SessionGate gate;
  private final MdpService mdps;
  private final Limits limits;

  SessionService(
      Database database,
      Catalogue catalogue,
      EventLog log,
      Residents residents,
      SessionGate gate,
      MdpService mdps,
      Limits limits) {
    this.database = database;
    this.catalogue = catalogue;
    this.log = log;
    this.residents = residents;
    this.gate = gate;
    this.mdps = mdps;
    this.limits = limits;
  }

  /**
   * Starts a session on a registered MDP or on one that comes with it. A refusal stores neither.
   */
  public Creation.Result<SessionState> create(
      Creation creation, SessionRequest request, List<String> readingWarnings) {
    Settings settings = request.toSettings();
    MdpRequest inline = request.mdp();
    if ((inline == null) == (request.mdpId() == null)) {
      throw new InvalidInputException(
          "Give either mdpId, the id of a registered MDP, or mdp, the MDP itself.");
    }
    if (catalogue.createdSession(creation)) {
      return new Creation.Result<>(gate.state(creation.id()), true);
    }
    LoadedMdp mdp =
        inline == null
            ? mdps.get(requireNonNull(request.mdpId()))
            : mdps.analyse(
                UUID.randomUUID(),
                inline.name(),
                inline.build(limits.input().mdp(), readingWarnings));
    SessionInfo info =
        new SessionInfo(
            creation.id(), mdp.summary().id(), request.name(), Creation.now(), settings, null, 0);
    double[] hint =
        request.hint() == null
            ? null
            : mdp.reader().loss("hint", request.hint(), 1, request.defaultLoss());
    return create(new Draft(creation, info, mdp, inline != null, hint));
  }

  Creation.Result<SessionState> create(Draft draft) {
    UUID id = draft.info.id();
    LiveSession session = admissible(draft.info, draft.mdp);
    session.start();
    List<Event> events = draft.hint == null ? List.of() : List.of(session.hint(draft.hint));
    if (!insert(draft, false, events)) {
      if (catalogue.createdSession(draft.creation)) {
        return new Creation.Result<>(gate.state(id), true);
      }
      mdps.get(draft.info.mdpId().toString());
      throw new Refusal(
          Refusal.Reason.UNAVAILABLE,
          "A session with this Idempotency-Key is being deleted. Try again.");
    }
    SessionState state = session.state();
    residents.forget(id);
    residents.admit(draft.info.mdpId(), draft.mdp);
    residents.admit(id, session);
    return new Creation.Result<>(state, false);
  }

  /** A session that has not taken its memory yet, and is known to fit. */
  LiveSession admissible(SessionInfo info, LoadedMdp mdp) {
    Creation.checkName(info.name(), limits);
    LiveSession session = new LiveSession(info, mdp);
    mdps.requireRoom(
        "A session of " + info.settings().algorithm().id() + " on this MDP",
        session.bytes() + mdp.bytes());
    return session;
  }

  boolean insert(Draft draft, boolean hidden, List<Event> events) {
    MdpEntity mdp = draft.mdpIsNew ? new MdpEntity(draft.mdp, null) : null;
    return database.write(
        manager -> {
          if (mdp != null) {
            manager.persist(mdp);
          }
          manager.persist(new SessionEntity(draft.info, draft.creation.requestHash(), hidden));
          EventLog.append(manager, draft.info.id(), events, null);
        });
  }

  /** The id behind a path, which may be the word {@code latest}. */
  public UUID resolve(String id) {
    return catalogue.sessionId(id);
  }

  public SessionState get(UUID id) {
    return gate.state(id);
  }

  /** The session's MDP, without waiting for its other requests. */
  public LoadedMdp mdp(UUID id) {
    return residents.session(id).mdp();
  }

  /** Newest first. It loads no learner. */
  public Page<Summary> list(Page.Request page) {
    return catalogue
        .sessions(page)
        .map(
            stored -> {
              EventLog.Tally tally = log.tally(stored.id);
              return new Summary(stored.info(), tally.round() + 1, tally.cumulativeLoss());
            });
  }

  /**
   * Deletes the session and its rounds. Its MDP stays. A deletion that was cut off can be sent
   * again.
   */
  public void delete(UUID id) {
    UUID mdp = catalogue.mdpOf(id).orElseThrow(() -> Refusal.notFound("session", id));
    catalogue.update(id, session -> session.hidden = true);
    purge(id, mdp);
  }

  void purge(UUID id, UUID mdpId) {
    residents.forget(id);
    do {
      log.delete(id, catalogue.pairCount(mdpId));
    } while (!catalogue.deleteSession(id));
  }

  @EventListener(ApplicationStartedEvent.class)
  void purgeAbandoned() {
    catalogue
        .hiddenSince(Instant.now().minus(ABANDONED))
        .forEach(session -> purge(session.id, session.mdpId));
  }
}
