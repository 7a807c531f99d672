package dev.tack.service.session;

import static java.util.Objects.requireNonNull;

import dev.tack.io.request.MdpRequest;
import dev.tack.io.request.ParameterOptions;
import dev.tack.io.request.SessionRequest;
import dev.tack.learn.engine.Engine;
import dev.tack.learn.engine.Machine;
import dev.tack.learner.Settings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import dev.tack.problem.Definition;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import dev.tack.service.format.Event;
import dev.tack.service.limits.Limits;
import dev.tack.service.limits.MemoryBudget;
import dev.tack.service.limits.Refusal;
import dev.tack.service.storage.Catalogue;
import dev.tack.service.storage.Checkpoints;
import dev.tack.service.storage.EventLog;
import dev.tack.service.storage.LogPosition;
import dev.tack.service.storage.MdpSummary;
import dev.tack.service.storage.SessionInfo;
import dev.tack.service.storage.SessionRemover;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Creates, shows and deletes sessions. */
@Service
public class SessionService {
  /** A session as lists show it. */
  public record Summary(SessionInfo info, String model, long round, double cumulativeLoss) {}

  private final Catalogue catalogue;
  private final EventLog log;
  private final Checkpoints checkpoints;
  private final SessionRemover remover;
  private final SessionCache cache;
  private final SessionGate gate;
  private final MdpService mdps;
  private final MemoryBudget budget;
  private final Limits limits;

  SessionService(
      Catalogue catalogue,
      EventLog log,
      Checkpoints checkpoints,
      SessionRemover remover,
      SessionCache cache,
      SessionGate gate,
      MdpService mdps,
      MemoryBudget budget,
      Limits limits) {
    this.catalogue = catalogue;
    this.log = log;
    this.checkpoints = checkpoints;
    this.remover = remover;
    this.cache = cache;
    this.gate = gate;
    this.mdps = mdps;
    this.budget = budget;
    this.limits = limits;
  }

  /**
   * Starts a session on a registered MDP or on one that comes with it. A refusal stores neither.
   */
  public Created<SessionState> create(
      RequestIdentity identity, SessionRequest request, List<String> readingWarnings) {
    Settings settings = request.settings().toSettings();
    MdpRequest inline = request.mdp();
    if ((inline == null) == (request.mdpId() == null)) {
      throw new InvalidInputException(
          "Give either mdpId, the id of a registered MDP, or mdp, the MDP itself.");
    }
    if (identity.repeats(catalogue::sessionRequestHash)) {
      return new Created<>(gate.state(identity.id()), true);
    }
    Definition built =
        inline == null
            ? null
            : inline.build(
                limits.input().mdp().announcingTo(budget::reserve),
                readingWarnings,
                ParameterOptions.NONE);
    LoadedMdp mdp =
        inline == null || built == null
            ? mdps.get(requireNonNull(request.mdpId()))
            : mdps.analyse(UUID.randomUUID(), inline.nameOf(built), built);
    SessionInfo info =
        new SessionInfo(
            identity.id(), mdp.summary().id(), request.name(), Created.now(), settings, null, 0);
    return create(
        identity, info, mdp, inline != null, request.forecast(mdp.problem()), request.parameters());
  }

  /** The hint, if any, is round 1's. */
  Created<SessionState> create(
      RequestIdentity identity,
      SessionInfo info,
      LoadedMdp mdp,
      boolean mdpIsNew,
      @Nullable Costs hint,
      @Nullable Map<String, Double> parameters) {
    LiveSession session = admit(info, mdp);
    Optional<LogPosition> end;
    try (MemoryBudget.Scope scratch = budget.open()) {
      budget.reserve(session.bytes() + session.workingBytes(1));
      session.machine().start();
      Input.Context first =
          (parameters == null ? Input.Context.none() : mdps.changeOfParameters(session, parameters))
              .in(1, hint, null);
      List<Event> events = new ArrayList<>(List.of(Event.start(Engine.RELEASE)));
      if (!first.isEmpty()) {
        events.add(session.apply(session.machine().check(List.of(first))));
      }
      end =
          catalogue.insertSession(
              info, identity.requestHash(), mdpIsNew ? mdp.toStore() : null, events);
    }
    if (end.isEmpty()) {
      return lostRace(identity, info);
    }
    session.publish(end.get());
    cache.forgetSession(info.id());
    try {
      cache.add(session);
    } catch (Refusal noRoom) {
      // The session is stored, and is loaded when it is next used.
    }
    return new Created<>(session.state(), false);
  }

  private Created<SessionState> lostRace(RequestIdentity identity, SessionInfo info) {
    if (identity.repeats(catalogue::sessionRequestHash)) {
      return new Created<>(gate.state(info.id()), true);
    }
    Optional<SessionInfo> hidden = catalogue.anySession(info.id());
    if (hidden.isEmpty() && catalogue.mdp(info.mdpId()).isEmpty()) {
      throw Refusal.notFound("MDP", info.mdpId());
    }
    hidden.ifPresent(remover::removeHidden);
    throw new Refusal(
        Refusal.Reason.UNAVAILABLE,
        "A session with this Idempotency-Key was being deleted. Try again.");
  }

  /**
   * A session that has not taken its memory yet, and is known to fit with all that a batch needs.
   */
  private LiveSession admit(SessionInfo info, LoadedMdp mdp) {
    limits.requireName(info.name());
    if (info.settings().clock() != null) {
      var unused = mdp.problem().onClock();
    }
    LiveSession session = new LiveSession(info, mdp);
    String what = "A session of " + info.settings().algorithm().id() + " on this MDP";
    limits.requireRoom(what, mdp.bytes() + session.bytes());
    limits.requireRoomToWork(what, mdp.bytes() + session.bytes() + session.workingBytes(2));
    return session;
  }

  /**
   * An engine with no state for a session that fits, with memory reserved for it to play a round.
   */
  public Machine reserveEngine(SessionInfo info, LoadedMdp mdp) {
    LiveSession session = admit(info, mdp);
    budget.reserve(session.bytes() + session.workingBytes(1));
    return session.machine();
  }

  /** The id behind a path, which may be the word {@code latest}. */
  public UUID resolve(String id) {
    return Ids.resolve("session", id, catalogue::latestSession);
  }

  public SessionState get(UUID id) {
    return gate.state(id);
  }

  /** A session, with the name that it has now on any instance. */
  public SessionState getNamed(UUID id) {
    SessionState state = get(id);
    SessionInfo info =
        catalogue
            .session(id)
            .filter(now -> now.createdAt().equals(state.info().createdAt()))
            .orElse(state.info());
    return new SessionState(info, state.mdp(), state.machine(), state.position());
  }

  public void rename(UUID id, String name) {
    limits.requireName(name);
    catalogue.rename(
        catalogue.session(id).orElseThrow(() -> Refusal.notFound("session", id)), name);
  }

  /** The sessions whose names hold a text, in any case, newest first. It loads no learner. */
  public Page<Summary> list(String search, Page.Request page) {
    Words.requireText("search", search);
    var found = catalogue.sessions(search, page.page(), page.size());
    return page.of(found.getContent(), found.getTotalElements())
        .map(
            info -> {
              EventLog.Tally tally = log.tally(info.id(), checkpoints.seq(info.id()));
              return new Summary(
                  info,
                  catalogue.mdp(info.mdpId()).map(MdpSummary::model).orElse(""),
                  tally.openRound(),
                  tally.cumulativeLoss());
            });
  }

  /**
   * Deletes the session and its rounds, and ends any work on it. Its MDP stays. A deletion that was
   * cut off can be sent again.
   */
  public void delete(UUID id) {
    SessionInfo info = catalogue.anySession(id).orElseThrow(() -> Refusal.notFound("session", id));
    remover.hide(info);
    Optional.ofNullable(cache.peek(id)).ifPresent(LiveSession::markDeleted);
    cache.forgetSession(id);
    remover.removeHidden(info);
  }
}
