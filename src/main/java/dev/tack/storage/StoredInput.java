package dev.tack.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tack.engine.Costs;
import dev.tack.engine.Input;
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
 * @param kind context, open or feedback
 * @param form what the values are: the name of a {@link Costs.Form}, in lower case
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record StoredInput(
    String kind, Long round, @Nullable String form, @Nullable Numbers values) {
  private enum Kind {
    CONTEXT('c'),
    OPEN('o'),
    FEEDBACK('f');

    final byte tag;

    Kind(char tag) {
      this.tag = (byte) tag;
    }

    static Kind tagged(byte tag) {
      return Stream.of(values()).filter(kind -> kind.tag == tag).findFirst().orElseThrow();
    }
  }

  /** The tags of the packed form. Each is followed by its field's length and bytes. */
  private static final byte END = 0;

  private static final byte FORM = 1;
  private static final byte VALUES = 2;

  public static StoredInput of(Input input) {
    if (input instanceof Input.Feedback feedback) {
      return of(Kind.FEEDBACK, input, feedback.costs());
    }
    return input instanceof Input.Context context
        ? of(Kind.CONTEXT, input, context.hint())
        : of(Kind.OPEN, input, null);
  }

  private static StoredInput of(Kind kind, Input input, @Nullable Costs costs) {
    return new StoredInput(
        Options.name(kind),
        input.round(),
        costs == null ? null : Options.name(costs.form()),
        costs == null ? null : new Numbers(costs.values()));
  }

  public Input toInput() {
    return switch (parsedKind()) {
      case CONTEXT -> new Input.Context(round, costs());
      case OPEN -> new Input.Open(round);
      case FEEDBACK -> new Input.Feedback(round, costs());
    };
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

  static byte[] pack(List<Input> inputs) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (Input input : inputs) {
      StoredInput stored = of(input);
      bytes.writeBytes(
          ByteBuffer.allocate(9).put(stored.parsedKind().tag).putLong(stored.round).array());
      put(bytes, FORM, text(stored.form));
      put(bytes, VALUES, vector(stored.values));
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

  static List<Input> unpack(byte[] bytes) {
    List<Input> inputs = new ArrayList<>();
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
          new StoredInput(kind, round, text(fields.get(FORM)), vector(fields.get(VALUES)))
              .toInput());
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
