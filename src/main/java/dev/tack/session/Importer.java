package dev.tack.session;

import dev.tack.evaluation.Run;
import dev.tack.format.InputLimits;
import dev.tack.format.JsonInput;
import dev.tack.learner.Learner;
import dev.tack.learner.Settings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.NotConvergedException;
import dev.tack.sparse.Vectors;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/**
 * Reads an {@link ExportFile} into a new session. The session stays hidden until the whole file has
 * been checked, and a file that is refused leaves nothing behind.
 */
@Service
public class Importer {
  private static final String AGAIN = " Send a file from GET /sessions/{id}/export, unchanged.";

  private final SessionService sessions;
  private final MdpService mdps;
  private final Catalogue catalogue;
  private final EventLog log;
  private final Limits limits;

  Importer(
      SessionService sessions, MdpService mdps, Catalogue catalogue, EventLog log, Limits limits) {
    this.sessions = sessions;
    this.mdps = mdps;
    this.catalogue = catalogue;
    this.log = log;
    this.limits = limits;
  }

  /** Imports a file of any length. Under an idempotency key, the same file is imported once. */
  public Creation.Result<SessionState> read(@Nullable String key, InputStream body)
      throws IOException {
    MessageDigest digest = Creation.sha256();
    InputStream stream = new DigestInputStream(body, digest);
    UUID id = Creation.of("import", key, () -> "").id();
    if (catalogue.session(id).isPresent()) {
      stream.transferTo(OutputStream.nullOutputStream());
      catalogue.createdSession(new Creation(id, HexFormat.of().formatHex(digest.digest())));
      return new Creation.Result<>(sessions.get(id), true);
    }
    InputLimits usual = limits.input();
    InputLimits roomy =
        new InputLimits(
            usual.mdp(),
            usual.nesting(),
            usual.batchRounds(),
            Math.max(usual.numbers(), limits.sessionBytes() / 24));
    UUID mdpId = UUID.randomUUID();
    boolean whole = false;
    try {
      JsonInput.read(stream, roomy, input -> read(input, id, mdpId));
      String hash = HexFormat.of().formatHex(digest.digest());
      catalogue.update(
          id,
          session -> {
            session.hidden = false;
            session.requestHash = hash;
          });
      whole = true;
    } finally {
      if (!whole && catalogue.mdpCreatedAt(mdpId).isPresent()) {
        sessions.purge(id, mdpId);
        catalogue.deleteMdp(mdpId);
      }
    }
    return new Creation.Result<>(sessions.get(id), false);
  }

  private UUID read(JsonInput input, UUID id, UUID mdpId) {
    input.object("an exported session");
    if (!field(input, "format").name().equals(ExportFile.FORMAT)) {
      throw input.fault("is not " + ExportFile.FORMAT + "." + AGAIN);
    }
    long version = field(input, "version").whole(1, Integer.MAX_VALUE);
    if (version > ExportFile.VERSION) {
      throw input.fault(
          "is "
              + version
              + ", which a later release wrote. This one reads up to "
              + ExportFile.VERSION
              + ". Upgrade Tack.");
    }
    ExportFile.Head head = field(input, "session").bind(ExportFile.Head.class);
    LoadedMdp mdp = mdps.analyse(mdpId, head.name(), head.mdp().toMdp(limits.input().mdp()));
    SessionInfo info =
        new SessionInfo(
            id, mdpId, head.name(), Creation.now(), head.settings().toSettings(), null, 0);
    LiveSession session = sessions.admissible(info, mdp);
    resume(session, head.state());
    if (!sessions.insert(
        new SessionService.Draft(new Creation(id, null), info, mdp, true, null), true, List.of())) {
      throw new Refusal(
          Refusal.Reason.CONFLICT,
          "Another import with this Idempotency-Key is under way, or was cut off. Wait for it, or"
              + " use a new key.");
    }
    ExportFile file = new ExportFile(head);
    readEvents(field(input, "events"), session, file);
    if (!field(input, "checksum").name().equals(file.checksum()) || input.nextField() != null) {
      throw new InvalidInputException(
          "The file's checksum does not match: it is damaged or was edited." + AGAIN);
    }
    store(id, List.of(), new EventLog.Saved(session.round(), session.snapshot()));
    return id;
  }

  /** Takes the state, once it has shown that it can play a round. */
  private static void resume(LiveSession session, List<byte[]> state) {
    Optional<Checkpoint> checkpoint = Checkpoint.fromPieces(state);
    try {
      session.resume(checkpoint.orElseThrow());
      Settings settings = session.info().settings();
      Run trial = session.state().run();
      trial.learner().experts();
      trial.play(
          Vectors.filled(session.mdp().summary().pairCount(), settings.range().high()), null);
    } catch (RuntimeException unusable) {
      if (checkpoint.isEmpty()
          || !(unusable instanceof InvalidInputException
              || unusable instanceof NotConvergedException)) {
        throw new InvalidInputException(
            "session.state is damaged, or does not fit the MDP and the settings." + AGAIN);
      }
    }
  }

  private void readEvents(JsonInput input, LiveSession session, ExportFile file) {
    input.list("a list");
    UUID id = session.info().id();
    Learner learner = session.run().learner();
    List<Event> chunk = new ArrayList<>();
    long round = 1;
    int part = 0;
    while (input.nextItem()) {
      input.release();
      ExportFile.Entry entry = input.bind(ExportFile.Entry.class);
      if (entry.round() != round || (entry.loss() == null && entry.hint() == null)) {
        throw input.fault("should be a loss or a hint of round " + round + "." + AGAIN);
      }
      Optional.ofNullable(entry.loss()).ifPresent(learner::checkLoss);
      Optional.ofNullable(entry.hint()).ifPresent(learner::checkHint);
      file.add(entry);
      chunk.add(entry.event(part));
      round += entry.loss() == null ? 0 : 1;
      part = entry.loss() == null ? part + 1 : 0;
      if (chunk.size() == EventLog.roundsPerChunk(session.mdp().summary().pairCount())) {
        store(id, chunk, null);
        chunk.clear();
      }
    }
    if (round != session.round() || part != session.part()) {
      throw new InvalidInputException(
          "The events end in round "
              + round
              + ", and the state is that of round "
              + session.round()
              + "."
              + AGAIN);
    }
    store(id, chunk, null);
  }

  private void store(UUID id, List<Event> events, EventLog.@Nullable Saved checkpoint) {
    if (!log.append(id, events, checkpoint)) {
      throw new Refusal(
          Refusal.Reason.CONFLICT,
          "The import was given up, because it took too long. Send it again.");
    }
  }

  private static JsonInput field(JsonInput input, String name) {
    if (!name.equals(input.nextField())) {
      throw new InvalidInputException("The file should go on with the field " + name + "." + AGAIN);
    }
    return input;
  }
}
