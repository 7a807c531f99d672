package dev.tack.service.legacy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tack.io.json.JsonInput;
import dev.tack.io.request.SessionSettings;
import dev.tack.round.Charge;
import dev.tack.service.format.Event;
import dev.tack.service.format.ExportFile;
import dev.tack.service.format.ExportReader;
import dev.tack.service.format.StoredMdp;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Reads format 1 of an exported session, which has its state inside {@code session} and a loss or a
 * hint for each event. Its checksum leaves out names, {@code pairAction} and {@code baseLoss}.
 */
public final class FormatOneFile implements ExportReader {

  record Head(@Nullable String name, SessionSettings settings, StoredMdp mdp, List<byte[]> state) {}

  record Entry(
      Long round,
      double @Nullable [] loss,
      double @Nullable [] hint,
      byte @Nullable [] weights,
      Double expectedLoss,
      Double stationaryLoss,
      Double moved,
      Double cumulativeLoss) {}

  private final CRC32C crc = new CRC32C();
  private final Head head;
  private double total;

  /**
   * Starts the checksum. It covers all that the state rests on, by value, so reformatting the JSON
   * keeps it.
   */
  public FormatOneFile(JsonInput input) {
    head = input.bind(Head.class);
    StoredMdp mdp = head.mdp;
    SessionSettings settings = head.settings;
    crc.update(
        String.join(
                " ",
                String.valueOf(settings.algorithm()),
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

  @Override
  public ExportFile.Head head() {
    return new ExportFile.Head(head.name, head.settings, head.mdp, 1);
  }

  @Override
  public Supplier<byte @Nullable []> state(JsonInput input) {
    Deque<byte[]> pieces = new ArrayDeque<>(head.state);
    head.state.clear();
    return pieces::poll;
  }

  @Override
  public Event event(JsonInput input) {
    Entry entry = input.bind(Entry.class);
    if (entry.loss == null && entry.hint == null) {
      throw input.fault("has neither a loss nor a hint." + ExportFile.AGAIN);
    }
    add(entry.loss);
    add(entry.hint);
    add(new double[] {entry.expectedLoss, entry.stationaryLoss, entry.moved, entry.cumulativeLoss});
    total = entry.loss == null ? total : entry.cumulativeLoss;
    return FormatOneEvents.of(
        entry.round,
        entry.loss,
        entry.hint,
        entry.weights,
        new Charge(entry.expectedLoss, entry.stationaryLoss, entry.moved),
        total);
  }

  private void add(double @Nullable [] numbers) {
    ByteBuffer buffer = ByteBuffer.allocate(numbers == null ? 1 : Double.BYTES * numbers.length);
    for (int i = 0; numbers != null && i < numbers.length; i++) {
      buffer.putDouble(numbers[i] + 0.0);
    }
    crc.update(buffer.array());
  }

  @Override
  public String checksum() {
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }
}
