package dev.tack.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tack.evaluation.Outcome;
import dev.tack.format.SessionSettings;
import dev.tack.format.StoredMdp;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Format 1 of an exported session: one JSON object with the fields {@code format}, {@code version},
 * {@code session}, {@code events} and {@code checksum}, in that order, so that it can be streamed.
 */
final class ExportFile {
  static final String FORMAT = "tack-session";
  static final int VERSION = 1;

  /**
   * All but the events.
   *
   * @param state the pieces of a {@link Checkpoint} after the last event
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Head(@Nullable String name, SessionSettings settings, StoredMdp mdp, List<byte[]> state) {}

  /** An {@link Event}, whose place in the list gives its part. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Entry(
      Long round,
      double @Nullable [] loss,
      double @Nullable [] hint,
      byte @Nullable [] weights,
      Double expectedLoss,
      Double stationaryLoss,
      Double moved,
      Double cumulativeLoss) {
    static Entry of(Event event) {
      Outcome outcome = event.outcome();
      return new Entry(
          event.round(),
          event.loss(),
          event.hint(),
          event.weights(),
          outcome.expectedLoss(),
          outcome.stationaryLoss(),
          outcome.moved(),
          event.cumulativeLoss());
    }

    Event event(int part) {
      return new Event(
          round,
          part,
          loss,
          hint,
          weights,
          new Outcome(expectedLoss, stationaryLoss, moved),
          cumulativeLoss);
    }
  }

  private final CRC32C crc = new CRC32C();

  /**
   * Starts the checksum. It covers all that the state rests on, by value, so reformatting the JSON
   * keeps it.
   */
  ExportFile(Head head) {
    StoredMdp mdp = head.mdp;
    SessionSettings settings = head.settings;
    crc.update(
        String.join(
                " ",
                settings.algorithm(),
                String.valueOf(settings.tuning()),
                String.valueOf(settings.play()),
                String.valueOf(settings.seed()))
            .getBytes(UTF_8));
    add(
        Stream.<@Nullable Number>of(
                settings.rounds(),
                settings.mixingTime(),
                settings.diameter(),
                settings.minLoss(),
                settings.memory(),
                mdp.horizon(),
                mdp.discount())
            .mapToDouble(number -> number == null ? -1 : number.doubleValue())
            .toArray());
    add(
        requireNonNullElse(settings.lossRange(), List.<Double>of()).stream()
            .mapToDouble(bound -> bound)
            .toArray());
    for (int[] numbers : List.of(mdp.firstPair(), mdp.firstOutcome(), mdp.next(), mdp.goals())) {
      add(Arrays.stream(numbers).asDoubleStream().toArray());
    }
    add(mdp.probability());
    add(mdp.start());
    head.state.forEach(crc::update);
  }

  void add(Entry entry) {
    add(entry.loss);
    add(entry.hint);
    add(new double[] {entry.expectedLoss, entry.stationaryLoss, entry.moved, entry.cumulativeLoss});
  }

  private void add(double @Nullable [] numbers) {
    ByteBuffer buffer = ByteBuffer.allocate(numbers == null ? 1 : Double.BYTES * numbers.length);
    for (int i = 0; numbers != null && i < numbers.length; i++) {
      buffer.putDouble(numbers[i] + 0.0);
    }
    crc.update(buffer.array());
  }

  String checksum() {
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }
}
