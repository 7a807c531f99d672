package dev.tack.service.format;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tack.io.json.JsonInput;
import dev.tack.io.request.SessionSettings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.round.Charge;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Format 2 of an exported session: one JSON object with the fields {@code format}, {@code version},
 * {@code session}, {@code state}, {@code events} and {@code checksum}, in that order, so that it
 * can be streamed. The state is a {@link Checkpoint} after the last event, in pieces. The checksum
 * covers every value, so only reformatting the JSON keeps it.
 */
public final class ExportFile implements ExportReader {
  public static final String FORMAT = "tack-session";
  public static final int VERSION = 2;
  public static final String AGAIN = " Send a file from GET /sessions/{id}/export, unchanged.";

  /**
   * The field {@code session}.
   *
   * @param release the release of Tack that started the session
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Head(
      @Nullable String name, SessionSettings settings, StoredMdp mdp, Integer release) {}

  /** An {@link Event}. */
  public record Entry(
      Integer release,
      List<StoredInput> inputs,
      Long openRound,
      byte[] weights,
      Double expectedLoss,
      Double stationaryLoss,
      Double moved,
      Double cumulativeLoss) {
    public static Entry of(Event event) {
      Charge charge = event.charge();
      return new Entry(
          event.release(),
          event.stored(),
          event.openRound(),
          event.weights(),
          charge.expectedLoss(),
          charge.stationaryLoss(),
          charge.moved(),
          event.cumulativeLoss());
    }
  }

  private final ValueChecksum checksum = new ValueChecksum();
  private final Head head;

  public ExportFile(JsonInput input) {
    head = checksum.add(input.bind(Head.class));
  }

  /** Moves to the next field, which must be the one named. */
  public static JsonInput field(JsonInput input, String name) {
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
    return new Event(
        entry.release,
        entry.inputs,
        entry.openRound,
        entry.weights,
        new Charge(entry.expectedLoss, entry.stationaryLoss, entry.moved),
        entry.cumulativeLoss);
  }

  @Override
  public String checksum() {
    return checksum.text();
  }
}
