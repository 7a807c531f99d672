package dev.tack.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tack.engine.Costs;
import dev.tack.engine.Input;
import dev.tack.evaluation.Outcome;
import dev.tack.format.Numbers;
import dev.tack.format.Options;
import dev.tack.mdp.InvalidInputException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An {@link Input} as the log and exports hold it. Its field names and tags are part of the format.
 * A later release may add fields, each under a new tag.
 *
 * @param kind context, open, feedback or dropped; or facts, for {@link Event#facts}
 * @param form what the values are: the name of a {@link Costs.Form}, in lower case
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record StoredInput(
    String kind,
    Long round,
    @Nullable String form,
    @Nullable Numbers values,
    @Nullable String time,
    @Nullable Numbers features,
    @Nullable Numbers closed,
    @Nullable Numbers start) {
  private enum Kind {
    CONTEXT('c'),
    OPEN('o'),
    FEEDBACK('f'),
    FACTS('p'),
    DROPPED('d');

    final byte tag;

    Kind(char tag) {
      this.tag = (byte) tag;
    }

    static Kind tagged(byte tag) {
      return Stream.of(values()).filter(kind -> kind.tag == tag).findFirst().orElseThrow();
    }
  }

  /**
   * The tags of the packed form. Each but the first is followed by its field's length and bytes.
   */
  private static final byte END = 0;

  private static final byte FORM = 1;
  private static final byte VALUES = 2;
  private static final byte TIME = 3;
  private static final byte FEATURES = 4;
  private static final byte CLOSED = 5;
  private static final byte START = 6;

  /** An event's inputs, and then its facts. */
  public static List<StoredInput> allOf(Event event) {
    return Stream.concat(
            event.inputs().stream().map(StoredInput::of),
            Stream.ofNullable(event.facts()).map(facts -> of(Kind.FACTS, facts, null, null)))
        .toList();
  }

  /** The event that has these inputs and facts. */
  public static Event toEvent(
      List<StoredInput> stored,
      int release,
      long openRound,
      byte[] weights,
      Outcome outcome,
      double cumulativeLoss) {
    List<Input> inputs =
        stored.stream()
            .filter(one -> one.parsedKind() != Kind.FACTS)
            .map(StoredInput::toInput)
            .toList();
    Input.Context facts =
        stored.stream()
            .filter(one -> one.parsedKind() == Kind.FACTS)
            .map(StoredInput::toContext)
            .findFirst()
            .orElse(null);
    return new Event(release, inputs, openRound, weights, outcome, cumulativeLoss, facts);
  }

  private static StoredInput of(Input input) {
    if (input instanceof Input.Feedback feedback) {
      return of(Kind.FEEDBACK, input, feedback.costs(), feedback.time());
    }
    return input instanceof Input.Context context
        ? of(Kind.CONTEXT, input, context.hint(), null)
        : of(input instanceof Input.Open ? Kind.OPEN : Kind.DROPPED, input, null, null);
  }

  private static StoredInput of(
      Kind kind, Input input, @Nullable Costs costs, @Nullable String time) {
    Input.Context context =
        input instanceof Input.Context given ? given : new Input.Context(0, null, null, null, null);
    return new StoredInput(
        Options.name(kind),
        input.round(),
        costs == null ? null : Options.name(costs.form()),
        costs == null ? null : new Numbers(costs.values()),
        time,
        Numbers.of(context.features()),
        Numbers.of(context.closed()),
        Numbers.of(context.start()));
  }

  private Input toInput() {
    return switch (parsedKind()) {
      case CONTEXT, FACTS -> toContext();
      case DROPPED -> new Input.GiveUp(round);
      case OPEN -> new Input.Open(round);
      case FEEDBACK -> new Input.Feedback(round, costs(), time);
    };
  }

  private Input.Context toContext() {
    return new Input.Context(
        round,
        form == null ? null : costs(),
        Numbers.valuesOf(features),
        Numbers.valuesOf(closed),
        Numbers.valuesOf(start));
  }

  private Kind parsedKind() {
    return requireNonNull(Options.choice("kind", kind, Kind.values()));
  }

  private Costs costs() {
    Costs.Form parsed = Options.choice("form", form, Costs.Form.values());
    if (parsed == null || values == null) {
      throw new InvalidInputException("The " + kind + " of round " + round + " lacks its values.");
    }
    return new Costs(parsed, values.values());
  }

  static byte[] pack(List<StoredInput> inputs) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (StoredInput stored : inputs) {
      bytes.writeBytes(
          ByteBuffer.allocate(9).put(stored.parsedKind().tag).putLong(stored.round).array());
      put(bytes, FORM, text(stored.form));
      put(bytes, VALUES, vector(stored.values));
      put(bytes, TIME, text(stored.time));
      put(bytes, FEATURES, vector(stored.features));
      put(bytes, CLOSED, vector(stored.closed));
      put(bytes, START, vector(stored.start));
      bytes.write(END);
    }
    return bytes.toByteArray();
  }

  private static void put(ByteArrayOutputStream bytes, byte tag, byte @Nullable [] field) {
    if (field != null) {
      bytes.writeBytes(ByteBuffer.allocate(5).put(tag).putInt(field.length).array());
      bytes.writeBytes(field);
    }
  }

  static List<StoredInput> unpack(byte[] bytes) {
    List<StoredInput> inputs = new ArrayList<>();
    for (ByteBuffer buffer = ByteBuffer.wrap(bytes); buffer.hasRemaining(); ) {
      String kind = Options.name(Kind.tagged(buffer.get()));
      long round = buffer.getLong();
      Map<Byte, byte[]> fields = new HashMap<>();
      for (byte tag = buffer.get(); tag != END; tag = buffer.get()) {
        byte[] field = new byte[buffer.getInt()];
        buffer.get(field);
        fields.put(tag, field);
      }
      inputs.add(
          new StoredInput(
              kind,
              round,
              text(fields.get(FORM)),
              vector(fields.get(VALUES)),
              text(fields.get(TIME)),
              vector(fields.get(FEATURES)),
              vector(fields.get(CLOSED)),
              vector(fields.get(START))));
    }
    return inputs;
  }

  private static byte @Nullable [] text(@Nullable String text) {
    return text == null ? null : text.getBytes(UTF_8);
  }

  private static @Nullable String text(byte @Nullable [] bytes) {
    return bytes == null ? null : new String(bytes, UTF_8);
  }

  private static byte @Nullable [] vector(@Nullable Numbers numbers) {
    return numbers == null ? null : Packing.packVector(numbers.values());
  }

  private static @Nullable Numbers vector(byte @Nullable [] bytes) {
    return bytes == null ? null : new Numbers(Packing.unpackVector(bytes));
  }
}
