package dev.tack.service.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tack.io.json.Numbers;
import dev.tack.io.text.Choices;
import dev.tack.mdp.InvalidInputException;
import dev.tack.round.Costs;
import dev.tack.round.FlatForm;
import dev.tack.round.Input;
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
 * @param kind context, open, feedback or dropped or timed; or facts, for a settled round's features
 *     and conditions
 * @param form what the values are: see {@link FlatForm}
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
    @Nullable Numbers start,
    @Nullable Boolean certain,
    @Nullable Numbers point,
    @Nullable Numbers parameters,
    @Nullable List<String> keys) {
  enum Kind {
    CONTEXT('c'),
    OPEN('o'),
    FEEDBACK('f'),
    FACTS('p'),
    DROPPED('d'),
    TIMED('t');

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
  private static final byte CERTAIN = 7;
  private static final byte POINT = 8;
  private static final byte PARAMETERS = 9;

  /** Each key ends in a zero, which no name holds. */
  private static final byte KEYS = 10;

  public static StoredInput of(Input input, FlatForm flat) {
    Input.Context none = Input.Context.of(input.round(), null, null);
    return input.handle(
        new Input.Handler<>() {
          @Override
          public StoredInput context(Input.Context context) {
            return of(Kind.CONTEXT, context, context.hint(), null, flat);
          }

          @Override
          public StoredInput feedback(Input.Feedback feedback) {
            return of(Kind.FEEDBACK, none, feedback.costs(), feedback.time(), flat);
          }

          @Override
          public StoredInput open(Input.Open open) {
            return of(Kind.OPEN, none, null, null, flat);
          }

          @Override
          public StoredInput giveUp(Input.GiveUp giveUp) {
            return of(Kind.DROPPED, none, null, null, flat);
          }

          @Override
          public StoredInput timed(Input.Timed timed) {
            return new StoredInput(
                Choices.name(Kind.TIMED),
                timed.round(),
                timed.form(),
                new Numbers(timed.values()),
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                timed.keys().isEmpty() ? null : timed.keys());
          }
        });
  }

  private static StoredInput of(
      Kind kind,
      Input.Context context,
      @Nullable Costs costs,
      @Nullable String time,
      FlatForm flat) {
    return new StoredInput(
        Choices.name(kind),
        context.round(),
        costs == null ? null : FlatForm.nameOf(costs),
        costs == null ? null : new Numbers(flat.flatten(costs)),
        time,
        Numbers.of(flat.flatFeatures(context)),
        Numbers.of(flat.flatClosures(context)),
        Numbers.of(flat.flatStart(context)),
        context.certain() ? Boolean.TRUE : null,
        Numbers.of(context.point()),
        Numbers.of(context.parameters()),
        null);
  }

  static StoredInput ofFacts(Input.Context facts, FlatForm flat) {
    return of(Kind.FACTS, facts, null, null, flat);
  }

  public Input toInput(FlatForm flat) {
    return switch (parsedKind()) {
      case CONTEXT, FACTS -> toContext(flat);
      case DROPPED -> new Input.GiveUp(round);
      case OPEN -> new Input.Open(round);
      case TIMED ->
          new Input.Timed(
              String.valueOf(form),
              values == null ? new double[0] : values.values(),
              requireNonNullElse(keys, List.of()));
      case FEEDBACK -> new Input.Feedback(round, costs(flat), time);
    };
  }

  Input.Context toContext(FlatForm flat) {
    return flat.context(
            round,
            form == null ? null : costs(flat),
            Numbers.valuesOf(features),
            Numbers.valuesOf(closed),
            Numbers.valuesOf(start))
        .startingAt(Numbers.valuesOf(point))
        .setting(Numbers.valuesOf(parameters))
        .certainIf(Boolean.TRUE.equals(certain));
  }

  Costs costs(FlatForm flat) {
    if (form == null || values == null) {
      throw new InvalidInputException("The " + kind + " of round " + round + " lacks its values.");
    }
    return flat.costs(form, values.values());
  }

  boolean is(Kind wanted) {
    return kind.equals(Choices.name(wanted));
  }

  private Kind parsedKind() {
    return requireNonNull(Choices.choice("kind", kind, Kind.values()));
  }

  public static byte[] pack(List<StoredInput> inputs) {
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
      put(bytes, CERTAIN, Boolean.TRUE.equals(stored.certain) ? new byte[0] : null);
      put(bytes, POINT, vector(stored.point));
      put(bytes, PARAMETERS, vector(stored.parameters));
      put(bytes, KEYS, stored.keys == null ? null : text(String.join("\0", stored.keys) + "\0"));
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

  public static List<StoredInput> unpack(byte[] bytes) {
    List<StoredInput> inputs = new ArrayList<>();
    for (ByteBuffer buffer = ByteBuffer.wrap(bytes); buffer.hasRemaining(); ) {
      String kind = Choices.name(Kind.tagged(buffer.get()));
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
              vector(fields.get(START)),
              fields.containsKey(CERTAIN) ? Boolean.TRUE : null,
              vector(fields.get(POINT)),
              vector(fields.get(PARAMETERS)),
              keys(text(fields.get(KEYS)))));
    }
    return inputs;
  }

  private static @Nullable List<String> keys(@Nullable String ended) {
    return ended == null ? null : List.of(ended.substring(0, ended.length() - 1).split("\0", -1));
  }

  private static byte @Nullable [] text(@Nullable String text) {
    return text == null ? null : text.getBytes(UTF_8);
  }

  private static @Nullable String text(byte @Nullable [] bytes) {
    return bytes == null ? null : new String(bytes, UTF_8);
  }

  private static byte @Nullable [] vector(@Nullable Numbers numbers) {
    return numbers == null ? null : PackedNumbers.packVector(numbers.values());
  }

  private static @Nullable Numbers vector(byte @Nullable [] bytes) {
    return bytes == null ? null : new Numbers(PackedNumbers.unpackVector(bytes));
  }
}
