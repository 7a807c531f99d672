package dev.tack.archive;

import dev.tack.session.HistoryService;
import dev.tack.session.SessionState;
import dev.tack.storage.Checkpoint;
import dev.tack.storage.Event;
import dev.tack.storage.StoredMdp;
import dev.tack.storage.StoredSettings;
import java.io.OutputStream;
import java.util.Iterator;
import org.springframework.stereotype.Service;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** Writes a whole session as one {@link ExportFile}, while it goes on taking rounds. */
@Service
public class Exporter {
  private final HistoryService history;

  Exporter(HistoryService history) {
    this.history = history;
  }

  /** If it throws, what it has written is not a whole JSON value. */
  public void write(SessionState session, OutputStream out) {
    Iterator<Event> events = history.events(session).iterator();
    ValueChecksum checksum = new ValueChecksum();
    ExportFile.Head head =
        new ExportFile.Head(
            session.info().name(),
            StoredSettings.of(session.info().settings()),
            StoredMdp.of(session.mdp().model().mdp()),
            events.next().release());
    // Not closed on failure: that would end the JSON neatly and hide that it is cut short.
    JsonGenerator json =
        JsonMapper.shared()
            .writer()
            .without(SerializationFeature.FLUSH_AFTER_WRITE_VALUE)
            .createGenerator(out);
    json.writeStartObject();
    json.writeStringProperty("format", ExportFile.FORMAT);
    json.writeNumberProperty("version", ExportFile.VERSION);
    json.writePOJOProperty("session", checksum.add(head));
    json.writeArrayPropertyStart("state");
    Checkpoint.write(session.engine().save(), piece -> json.writeBinary(checksum.add(piece)));
    json.writeEndArray();
    json.writeArrayPropertyStart("events");
    events.forEachRemaining(event -> json.writePOJO(checksum.add(ExportFile.Entry.of(event))));
    json.writeEndArray();
    json.writeStringProperty("checksum", checksum.text());
    json.writeEndObject();
    json.flush();
  }
}
