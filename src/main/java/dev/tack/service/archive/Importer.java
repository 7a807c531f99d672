package dev.tack.service.archive;

import static java.util.Objects.requireNonNull;

import dev.tack.io.json.JsonInput;
import dev.tack.io.text.InputLimits;
import dev.tack.learn.engine.Engine;
import dev.tack.learn.engine.Machine;
import dev.tack.learn.state.SavedState;
import dev.tack.learn.state.StateStore;
import dev.tack.learner.Settings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.NotConvergedException;
import dev.tack.round.RoundOrder;
import dev.tack.service.database.StorageFailure;
import dev.tack.service.format.Checkpoint;
import dev.tack.service.format.Event;
import dev.tack.service.format.ExportFile;
import dev.tack.service.format.ExportReader;
import dev.tack.service.legacy.FormatOneFile;
import dev.tack.service.limits.Limits;
import dev.tack.service.limits.MemoryBudget;
import dev.tack.service.limits.Refusal;
import dev.tack.service.session.Created;
import dev.tack.service.session.LoadedMdp;
import dev.tack.service.session.MdpService;
import dev.tack.service.session.RequestIdentity;
import dev.tack.service.session.SessionService;
import dev.tack.service.session.SessionState;
import dev.tack.service.storage.Catalogue;
import dev.tack.service.storage.LogPosition;
import dev.tack.service.storage.LogWriter;
import dev.tack.service.storage.SessionInfo;
import dev.tack.service.storage.SessionRemover;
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
import java.util.function.Supplier;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/**
 * Reads an exported session into a new one. That stays hidden until the whole file has been
 * checked, and a file that is refused or cut off leaves nothing behind.
 */
@Service
public class Importer {
  private final SessionService sessions;
  private final MdpService mdps;
  private final Catalogue catalogue;
  private final LogWriter log;
  private final SessionRemover remover;
  private final MemoryBudget budget;
  private final Limits limits;

  Importer(
      SessionService sessions,
      MdpService mdps,
      Catalogue catalogue,
      LogWriter log,
      SessionRemover remover,
      MemoryBudget budget,
      Limits limits) {
    this.sessions = sessions;
    this.mdps = mdps;
    this.catalogue = catalogue;
    this.log = log;
    this.remover = remover;
    this.budget = budget;
    this.limits = limits;
  }

  /**
   * Imports a file of any length. Under an idempotency key, the same file is imported once, and a
   * retry takes over from an attempt that has not finished.
   */
  public Created<SessionState> read(@Nullable String key, InputStream body) throws IOException {
    MessageDigest digest = DigestUtils.getSha256Digest();
    InputStream stream = new DigestInputStream(body, digest);
    UUID id = RequestIdentity.of("import", key, () -> "").id();
    if (catalogue.session(id).isPresent()) {
      stream.transferTo(OutputStream.nullOutputStream());
      new RequestIdentity(id, HexFormat.of().formatHex(digest.digest()))
          .repeats(catalogue::sessionRequestHash);
      return new Created<>(sessions.get(id), true);
    }
    InputLimits usual = limits.input();
    InputLimits roomy =
        new InputLimits(
            usual.mdp(),
            usual.nesting(),
            usual.batchRounds(),
            Math.max(usual.numbers(), limits.sessionBytes() / 24),
            budget::reserve);
    Attempt attempt = new Attempt(id);
    try (MemoryBudget.Scope scratch = budget.open()) {
      attempt.finish(
          JsonInput.read(stream, roomy, attempt::read), HexFormat.of().formatHex(digest.digest()));
    } catch (RuntimeException failure) {
      attempt.giveUp(failure);
      throw failure;
    }
    return new Created<>(sessions.get(id), false);
  }

  private final class Attempt {
    private final UUID id;

    /** Set once anything may have been stored. */
    private @Nullable SessionInfo begun;

    Attempt(UUID id) {
      this.id = id;
    }

    LogPosition read(JsonInput input) {
      ExportReader file = open(input);
      ExportFile.Head head = file.head();
      requireKnown(head.release());
      LoadedMdp mdp =
          mdps.analyse(
              UUID.randomUUID(), head.name(), head.mdp().toDefinition(limits.input().mdp()));
      SessionInfo info =
          new SessionInfo(
              id,
              mdp.summary().id(),
              head.name(),
              Created.now(),
              head.settings().toSettings(),
              null,
              0);
      Machine engine = sessions.reserveEngine(info, mdp);
      resume(engine, info.settings(), file.state(input));
      catalogue.anySession(id).ifPresent(remover::removeHidden);
      begun = info;
      LogPosition end =
          catalogue
              .beginImport(info, mdp.toStore(), Event.start(head.release()))
              .orElseThrow(Importer::takenOver);

      ExportFile.field(input, "events").list("a list");
      List<Event> chunk = new ArrayList<>();
      RoundOrder order = new RoundOrder();
      while (input.nextItem()) {
        Event event = file.event(input);
        requireKnown(event.release());
        if (!order.takes(event.inputs(engine.flatForm())) || order.open() != event.openRound()) {
          throw input.fault("does not follow round " + order.open() + "." + ExportFile.AGAIN);
        }
        engine.check(event.stored().stream().map(one -> one.toInput(engine.flatForm())).toList());
        chunk.add(event);
        if (chunk.size() == SessionState.eventsPerChunk(engine)) {
          end = store(end, chunk, null);
          chunk.clear();
          input.release();
        }
      }
      if (!ExportFile.field(input, "checksum").name().equals(file.checksum())
          || input.nextField() != null) {
        throw new InvalidInputException(
            "The file's checksum does not match: it is damaged or was edited." + ExportFile.AGAIN);
      }
      if (order.open() != engine.round()) {
        throw new InvalidInputException(
            String.format(
                "The events end in round %s, and the state is that of round %s.%s",
                order.open(), engine.round(), ExportFile.AGAIN));
      }
      return store(end, chunk, engine.save());
    }

    private LogPosition store(LogPosition end, List<Event> events, @Nullable SavedState state) {
      return log.append(id, true, end, new LogWriter.Addition(events, state, null))
          .orElseThrow(Importer::takenOver);
    }

    void finish(LogPosition end, String requestHash) {
      if (!catalogue.finishImport(requireNonNull(begun), end, requestHash)) {
        throw takenOver();
      }
    }

    /** If the database is away, the remover comes back to it. */
    void giveUp(RuntimeException cause) {
      try {
        Optional.ofNullable(begun).ifPresent(remover::removeHidden);
      } catch (StorageFailure away) {
        cause.addSuppressed(away);
      }
    }
  }

  private static ExportReader open(JsonInput input) {
    input.object("an exported session");
    if (!ExportFile.field(input, "format").name().equals(ExportFile.FORMAT)) {
      throw input.fault("is not " + ExportFile.FORMAT + "." + ExportFile.AGAIN);
    }
    long version = ExportFile.field(input, "version").whole(1, Integer.MAX_VALUE);
    if (version > ExportFile.VERSION) {
      throw input.fault(
          String.format(
              "is %s, which a later release wrote. This one reads up to %s. Upgrade Tack.",
              version, ExportFile.VERSION));
    }
    ExportFile.field(input, "session");
    return version == 1 ? new FormatOneFile(input) : new ExportFile(input);
  }

  private static void requireKnown(int release) {
    if (release < 1 || release > Engine.RELEASE) {
      throw new InvalidInputException(
          String.format(
              "The file is from release %s of Tack, and this is release %s. Upgrade Tack.",
              release, Engine.RELEASE));
    }
  }

  /** Takes the state, once it has shown that it can play a round. */
  private void resume(Machine engine, Settings settings, Supplier<byte @Nullable []> pieces) {
    try {
      Checkpoint.read(pieces, engine, budget::reserve);
    } catch (Checkpoint.Unusable unusable) {
      throw new InvalidInputException(
          "The file's state " + unusable.getMessage() + "." + ExportFile.AGAIN);
    }
    StateStore.Mark mark = engine.mark();
    try {
      engine.tryOut(settings.range().high());
    } catch (InvalidInputException | NotConvergedException ofThisLoss) {
      // Another loss may well be taken.
    } catch (RuntimeException misfit) {
      throw new InvalidInputException(
          "The file's state does not fit its MDP and settings." + ExportFile.AGAIN);
    } finally {
      engine.reset(mark);
    }
  }

  private static Refusal takenOver() {
    return new Refusal(
        Refusal.Reason.CONFLICT,
        "Another import with this Idempotency-Key has taken over, or this one took too long. Send"
            + " it again.");
  }
}
