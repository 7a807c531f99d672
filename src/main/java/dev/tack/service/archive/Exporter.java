package dev.tack.service.archive;

import dev.tack.io.request.SessionSettings;
import dev.tack.service.format.Checkpoint;
import dev.tack.service.format.Event;
import dev.tack.service.format.ExportFile;
import dev.tack.service.format.StoredMdp;
import dev.tack.service.format.ValueChecksum;
import dev.tack.service.session.HistoryService;
import dev.tack.service.session.SessionState;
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
            SessionSettings.of(session.info().settings()),
            StoredMdp.of(session.mdp().problem().definition()),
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
    Checkpoint.write(session.machine().save(), piece -> json.writeBinary(checksum.add(piece)));
    json.writeEndArray();
    json.writeArrayPropertyStart("events");
    events.forEachRemaining(event -> json.writePOJO(checksum.add(ExportFile.Entry.of(event))));
    json.writeEndArray();
    json.writeStringProperty("checksum", checksum.text());
    json.writeEndObject();
    json.flush();
  }
}
