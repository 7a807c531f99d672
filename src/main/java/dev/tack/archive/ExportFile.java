package dev.tack.archive;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tack.evaluation.Outcome;
import dev.tack.format.JsonInput;
import dev.tack.mdp.InvalidInputException;
import dev.tack.storage.Event;
import dev.tack.storage.StoredInput;
import dev.tack.storage.StoredMdp;
import dev.tack.storage.StoredSettings;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Format 2 of an exported session: one JSON object with the fields {@code format}, {@code version},
 * {@code session}, {@code state}, {@code events} and {@code checksum}, in that order, so that it
 * can be streamed. The state is a {@link dev.tack.storage.Checkpoint} after the last event, in
 * pieces. The checksum covers every value, so only reformatting the JSON keeps it.
 */
final class ExportFile implements ExportReader {
  static final String FORMAT = "tack-session";
  static final int VERSION = 2;
  static final String AGAIN = " Send a file from GET /sessions/{id}/export, unchanged.";

  /**
   * The field {@code session}.
   *
   * @param release the release of Tack that started the session
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Head(@Nullable String name, StoredSettings settings, StoredMdp mdp, Integer release) {}

  /** An {@link Event}. */
  record Entry(
      Integer release,
      List<StoredInput> inputs,
      Long openRound,
      byte[] weights,
      Double expectedLoss,
      Double stationaryLoss,
      Double moved,
      Double cumulativeLoss) {
    static Entry of(Event event) {
      Outcome outcome = event.outcome();
      return new Entry(
          event.release(),
          StoredInput.allOf(event),
          event.openRound(),
          event.weights(),
          outcome.expectedLoss(),
          outcome.stationaryLoss(),
          outcome.moved(),
          event.cumulativeLoss());
    }
  }

  private final ValueChecksum checksum = new ValueChecksum();
  private final Head head;

  ExportFile(JsonInput input) {
    head = checksum.add(input.bind(Head.class));
  }

  /** Moves to the next field, which must be the one named. */
  static JsonInput field(JsonInput input, String name) {
    if (!name.equals(input.nextField())) {
      throw new InvalidInputException("The file should go on with the field " + name + "." + AGAIN);
    }
    return input;
  }

  @Override
  public Head head() {
    return head;
  }

  @Override
  public Supplier<byte @Nullable []> state(JsonInput input) {
    field(input, "state").list("a list");
    return () -> {
      input.release();
      return input.nextItem() ? checksum.add(input.binary()) : null;
    };
  }

  @Override
  public Event event(JsonInput input) {
    Entry entry = checksum.add(input.bind(Entry.class));
    return StoredInput.toEvent(
        entry.inputs,
        entry.release,
        entry.openRound,
        entry.weights,
        new Outcome(entry.expectedLoss, entry.stationaryLoss, entry.moved),
        entry.cumulativeLoss);
  }

  @Override
  public String checksum() {
    return checksum.text();
  }
}
