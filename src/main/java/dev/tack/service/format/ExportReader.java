package dev.tack.service.format;

import dev.tack.io.json.JsonInput;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One format of an exported session, as it is read from front to back. */
public interface ExportReader {
  ExportFile.Head head();

  /** The pieces of the checkpoint, one at a time, and then null. */
  Supplier<byte @Nullable []> state(JsonInput input);

  /** The event at which the input stands. */
  Event event(JsonInput input);

  /** Of all that has been read. */
  String checksum();
}
