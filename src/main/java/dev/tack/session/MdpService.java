package dev.tack.session;

import dev.tack.mdp.LimitException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.Words;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Registers, finds and deletes MDPs. */
@Service
public class MdpService {
  /** MDPs with more transitions than this, once unrolled, are analysed one at a time. */
  private static final long LARGE = 100_000;

  private final Database database;
  private final Catalogue catalogue;
  private final Residents residents;
  private final Limits limits;
  private final Semaphore largeAnalysis = new Semaphore(1, true);

  MdpService(Database database, Catalogue catalogue, Residents residents, Limits limits) {
    this.database = database;
    this.catalogue = catalogue;
    this.residents = residents;
    this.limits = limits;
  }

  /** Analyses and stores an MDP, unless an earlier attempt did. */
  public Creation.Result<LoadedMdp> register(Creation creation, @Nullable String name, Mdp mdp) {
    if (!catalogue.createdMdp(creation)) {
      LoadedMdp loaded = analyse(creation.id(), name, mdp);
      MdpEntity entity = new MdpEntity(loaded, creation.requestHash());
      if (database.write(manager -> manager.persist(entity))) {
        residents.forget(creation.id());
        residents.admit(creation.id(), loaded);
        return new Creation.Result<>(loaded, false);
      }
      catalogue.createdMdp(creation);
    }
    return new Creation.Result<>(get(creation.id().toString()), true);
  }

  /** Analyses an MDP without storing it. */
  LoadedMdp analyse(UUID id, @Nullable String name, Mdp mdp) {
    Creation.checkName(name, limits);
    int permits = (long) mdp.next().length * mdp.steps() > LARGE ? 1 : 0;
    try {
      if (permits > 0
          && !largeAnalysis.tryAcquire(limits.sessionWait().toMillis(), TimeUnit.MILLISECONDS)) {
        throw new Refusal(
            Refusal.Reason.UNAVAILABLE, "Other large MDPs are being analysed. Try again.");
      }
    } catch (InterruptedException stopping) {
      throw Refusal.interrupted();
    }
    try {
      LoadedMdp loaded =
          LoadedMdp.of(id, name, Creation.now(), Model.of(mdp, limits.input().mdp()));
      requireRoom("The MDP with its factorisation", loaded.bytes());
      return loaded;
    } finally {
      largeAnalysis.release(permits);
    }
  }

  void requireRoom(String what, long bytes) {
    if (bytes > limits.sessionBytes()) {
      throw new LimitException(
          what + " would take about " + bytes + " bytes", limits.sessionBytes(), "session-memory");
    }
  }

  /** Finds an MDP by its id, or by the word {@code latest}. */
  public LoadedMdp get(String id) {
    UUID key = catalogue.mdpId(id);
    Optional<Instant> created = catalogue.mdpCreatedAt(key);
    // Another instance may have deleted it, and a reused idempotency key may have made another.
    if (created.isEmpty()) {
      throw Refusal.notFound("MDP", id);
    }
    if (!residents.mdp(key).summary().createdAt().equals(created.get())) {
      residents.forget(key);
    }
    return residents.mdp(key);
  }

  /** Newest first. */
  public Page<MdpSummary> list(Page.Request page) {
    return catalogue.mdps(page);
  }

  /** Refuses while a session uses the MDP. */
  public void delete(String id) {
    UUID key = catalogue.mdpId(id);
    if (catalogue.mdpCreatedAt(key).isEmpty()) {
      throw Refusal.notFound("MDP", id);
    }
    if (!catalogue.deleteMdp(key)) {
      throw new Refusal(
          Refusal.Reason.CONFLICT,
          "The MDP is in use. Delete its sessions first: "
              + Words.quote(catalogue.sessionsOf(key).stream().map(UUID::toString).toList())
              + ".");
    }
    residents.forget(key);
  }
}
