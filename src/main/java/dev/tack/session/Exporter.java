package dev.tack.session;

import dev.tack.format.SessionSettings;
import dev.tack.format.StoredMdp;
import java.io.OutputStream;
import java.util.UUID;
import org.springframework.stereotype.Service;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** Writes a whole session as one {@link ExportFile}, while it goes on taking rounds. */
@Service
public class Exporter {
  /** An export that knows where it ends, and has not been written yet. */
  public interface Export {
    void writeTo(OutputStream out);
  }

  private record Moment(SessionState session, Checkpoint state) {}

  private final SessionGate gate;
  private final EventLog log;

  Exporter(SessionGate gate, EventLog log) {
    this.gate = gate;
    this.log = log;
  }

  /** The session as it stands now. */
  public Export export(UUID id) {
    Moment moment = gate.read(id, session -> new Moment(session.state(), session.snapshot()));
    return out -> write(moment.session, moment.state, out);
  }

  private void write(SessionState session, Checkpoint state, OutputStream out) {
    ExportFile.Head head =
        new ExportFile.Head(
            session.info().name(),
            SessionSettings.of(session.info().settings()),
            StoredMdp.of(session.mdp().model().mdp()),
            state.toPieces());
    ExportFile file = new ExportFile(head);
    long open = session.closed() + 1;
    // Not closed on failure: that would end the JSON neatly and hide that it is cut short.
    JsonGenerator json =
        JsonMapper.shared()
            .writer()
            .without(SerializationFeature.FLUSH_AFTER_WRITE_VALUE)
            .createGenerator(out);
    json.writeStartObject();
    json.writeStringProperty("format", ExportFile.FORMAT);
    json.writeNumberProperty("version", ExportFile.VERSION);
    json.writePOJOProperty("session", head);
    json.writeArrayPropertyStart("events");
    log.stream(session.info().id(), session.pairs(), 1, open)
        .filter(event -> event.round() < open || event.part() < state.part())
        .map(ExportFile.Entry::of)
        .forEachOrdered(
            entry -> {
              file.add(entry);
              json.writePOJO(entry);
            });
    json.writeEndArray();
    json.writeStringProperty("checksum", file.checksum());
    json.writeEndObject();
    json.flush();
  }
}
