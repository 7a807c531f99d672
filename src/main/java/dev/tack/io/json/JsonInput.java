package dev.tack.io.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.formula.SourceNode;
import dev.tack.io.text.InfinitySpelling;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Text;
import dev.tack.io.text.UnreadableException;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.LimitException;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/**
 * A strict cursor over streamed JSON. It coerces nothing, counts what it keeps against the limits,
 * and names the place of every fault. Each reading method starts on a value's first token and ends
 * on its last.
 */
public final class JsonInput {
  private static final ConcurrentMap<Integer, JsonFactory> FACTORIES = new ConcurrentHashMap<>();
  private static final int LONGEST_TEXT = SourceNode.LONGEST;

  /** Memory is asked for in steps of this size. */
  private static final int BYTES_PER_ANNOUNCEMENT = 200_000;

  /** What a number takes while its list grows. */
  private static final int BYTES_PER_NUMBER = 12;

  private final JsonParser parser;
  private final InputLimits limits;
  private long numbers;

  private long bytes;

  /** The most bytes that have been asked for. */
  private long announced;

  private JsonInput(JsonParser parser, InputLimits limits) {
    this.parser = parser;
    this.limits = limits;
  }

  /** Reads a body that is one request record. */
  public static <T extends Record> T read(Text text, InputLimits limits, Class<T> type) {
    return read(text, limits, input -> input.bind(type));
  }

  /** Reads a body that is one value. */
  public static <T> T read(Text text, InputLimits limits, Function<JsonInput, T> reader) {
    return read(
        factory ->
            text.charset().equals(UTF_8)
                ? factory.createParser(
                    ObjectReadContext.empty(),
                    text.bytes(),
                    text.offset(),
                    text.bytes().length - text.offset())
                : factory.createParser(ObjectReadContext.empty(), text.reader()),
        limits,
        reader);
  }

  /** Reads one value from a stream of any length. */
  public static <T> T read(InputStream stream, InputLimits limits, Function<JsonInput, T> reader) {
    return read(factory -> factory.createParser(ObjectReadContext.empty(), stream), limits, reader);
  }

  private static <T> T read(
      Function<JsonFactory, JsonParser> opener, InputLimits limits, Function<JsonInput, T> reader) {
    try (JsonParser parser =
        opener.apply(FACTORIES.computeIfAbsent(limits.nesting(), JsonInput::factory))) {
      if (parser.nextToken() == null) {
        throw new UnreadableException("The body is empty. Send a JSON object.");
      }
      T value = reader.apply(new JsonInput(parser, limits));
      if (parser.nextToken() != null) {
        throw new UnreadableException(
            "The body goes on after its JSON object, at line "
                + parser.currentLocation().getLineNr()
                + ". Send one object.");
      }
      return value;
    } catch (StreamConstraintsException tooLarge) {

      throw new LimitException(
          "A name or number in the JSON is far too long", limits.mdp().nameLength(), "name-length");
    } catch (JacksonException broken) {
      TokenStreamLocation at = broken.getLocation();
      String cause =
          String.valueOf(broken.getOriginalMessage())
              .replaceAll(
                  "(?s)(: enable `| \\(start marker| \\(for \\w+ starting| \\(not recognized as"
                      + " one| \\(consider enabling).*",
                  "");
      throw new UnreadableException(
          String.format(
              "The body is not valid JSON%s: %s.",
              at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr(),
              cause));
    }
  }

  private static JsonFactory factory(int nesting) {
    return JsonFactory.builder()
        .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
        .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
        .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
        .streamReadConstraints(new Constraints(nesting))
        .build();
  }

  /**
   * The parser's usual limits, but for the length of a text. Nesting that is too deep gets a
   * refusal of its own.
   */
  private static final class Constraints extends StreamReadConstraints {
    private static final long serialVersionUID = 1;

    Constraints(int nesting) {
      super(
          nesting,
          DEFAULT_MAX_DOC_LEN,
          DEFAULT_MAX_TOKEN_COUNT,
          DEFAULT_MAX_NUM_LEN,
          LONGEST_TEXT,
          DEFAULT_MAX_NAME_LEN);
    }

    @Override
    public void validateNestingDepth(int depth) {
      if (depth > getMaxNestingDepth()) {
        throw new LimitException("The JSON is nested too deeply", getMaxNestingDepth(), "nesting");
      }
    }
  }

  public InputLimits limits() {
    return limits;
  }

  /** Reads an object into a record with the same field names. */
  public <T extends Record> T bind(Class<T> type) {
    return RecordBinder.bind(this, type);
  }

  /** Reads an object of numbers. */
  public Map<String, Double> numbersByName() {
    return RecordBinder.numbersByName(this);
  }

  public boolean is(JsonToken token) {
    return parser.currentToken() == token;
  }

  /** Checks that an object starts here. Follow it with {@link #nextField}. */
  public void object(String expected) {
    require(is(JsonToken.START_OBJECT), expected);
  }

  /** Moves to the next field's value and returns its name, or null at the object's end. */
  public @Nullable String nextField() {
    String name = parser.nextName();
    if (name != null) {
      parser.nextToken();
    }
    return name;
  }

  /** Checks that a list starts here. Follow it with {@link #nextItem}. */
  public void list(String expected) {
    require(is(JsonToken.START_ARRAY), expected);
  }

  /** Moves to the list's next item, and says whether there is one. */
  public boolean nextItem() {
    return parser.nextToken() != JsonToken.END_ARRAY;
  }

  /** A string, or a whole number as its text. */
  public String name() {
    if (is(JsonToken.VALUE_NUMBER_FLOAT)
        && Double.isFinite(parser.getDoubleValue())
        && parser.getDoubleValue() == Math.rint(parser.getDoubleValue())) {
      return Long.toString(whole(-(1L << 53), 1L << 53));
    }
    require(
        is(JsonToken.VALUE_STRING) || is(JsonToken.VALUE_NUMBER_INT), "a string or a whole number");
    return parser.getString();
  }

  /** A finite number, with no negative zero. */
  public double number() {
    require(is(JsonToken.VALUE_NUMBER_FLOAT) || is(JsonToken.VALUE_NUMBER_INT), "a number");
    double value = parser.getDoubleValue();
    if (!Double.isFinite(value)
        && !Character.isDigit(parser.getString().replace("-", "").charAt(0))) {
      throw new UnreadableException(
          place()
              + " is "
              + parser.getString()
              + ", which is not valid JSON here. It must be a finite number.");
    }
    require(Double.isFinite(value), "a finite number");
    return value + 0.0;
  }

  /** A finite number, or NaN for a null. */
  public double numberOrGap() {
    return is(JsonToken.VALUE_NULL) ? Double.NaN : number();
  }

  /**
   * A loss or a reward of an MDP, which may be infinite: as Python writes that, or in the quotes
   * that strict JSON writers put around it.
   */
  public double unboundedNumber() {
    if (is(JsonToken.VALUE_STRING) && InfinitySpelling.spelt(parser.getString()) != 0) {
      return InfinitySpelling.spelt(parser.getString());
    }
    return is(JsonToken.VALUE_NUMBER_FLOAT) && InfinitySpelling.spelt(parser.getString()) != 0
        ? parser.getDoubleValue()
        : number();
  }

  /** A whole number within bounds; 3.0 is one, and 1.7 is not. */
  public long whole(long least, long most) {
    boolean exact =
        is(JsonToken.VALUE_NUMBER_INT)
            && parser.getNumberType() != JsonParser.NumberType.BIG_INTEGER;
    if (!exact) {
      require(
          is(JsonToken.VALUE_NUMBER_FLOAT)
              && number() == Math.rint(number())
              && Math.abs(number()) <= 0x1p53,
          "a whole number of at most 18 digits");
    }
    long value = exact ? parser.getLongValue() : (long) number();
    if (value < least || value > most) {
      throw mismatch("between " + least + " and " + most);
    }
    return value;
  }

  /** True or false, or 1 or 0 as NumPy writes them. */
  public boolean flag() {
    require(
        is(JsonToken.VALUE_TRUE) || is(JsonToken.VALUE_FALSE) || is(JsonToken.VALUE_NUMBER_INT),
        "true or false");
    return is(JsonToken.VALUE_NUMBER_INT) ? whole(0, 1) == 1 : is(JsonToken.VALUE_TRUE);
  }

  /** Base64 text of any length, counted as the doubles that it holds. */
  public byte[] binary() {
    require(is(JsonToken.VALUE_STRING), "base64 text");
    ByteArrayOutputStream bytes =
        new ByteArrayOutputStream() {
          @Override
          public synchronized void write(byte[] part, int from, int length) {
            keep(length / Double.BYTES);
            super.write(part, from, length);
          }
        };
    try {
      parser.readBinaryValue(bytes);
    } catch (LimitException tooLong) {
      throw tooLong;
    } catch (IllegalArgumentException damaged) {
      throw fault("is not valid base64. The file is damaged.");
    }
    return bytes.toByteArray();
  }

  /** Counts numbers that are about to be kept. */
  public void keep(long count) {
    numbers += count;
    if (numbers > limits.numbers()) {
      throw new LimitException("The request holds too many numbers", limits.numbers(), "numbers");
    }
    hold(BYTES_PER_NUMBER * count);
  }

  /** Counts memory that is about to be kept, and is no number of the user's. */
  void hold(long more) {
    bytes += more;
    if (bytes - announced >= BYTES_PER_ANNOUNCEMENT) {
      limits.allocating().accept(bytes - announced);
      announced = bytes;
    }
  }

  /** Says that what was read so far has been stored, and no longer counts. */
  public void release() {
    numbers = 0;
    bytes = 0;
  }

  public void require(boolean met, String expected) {
    if (!met) {
      throw mismatch(expected);
    }
  }

  private InvalidInputException mismatch(String expected) {
    String found =
        is(JsonToken.START_OBJECT)
            ? "an object"
            : is(JsonToken.START_ARRAY)
                ? "a list"
                : is(JsonToken.VALUE_STRING)
                    ? "the text " + Words.quote(parser.getString())
                    : parser.getString();
    return fault("is " + found + ". It must be " + expected + ".");
  }

  /** A complaint about the current value, with its place in front. */
  public InvalidInputException fault(String complaint) {
    return new InvalidInputException(place() + " " + complaint);
  }

  /** The complaint that the current field is none of the known ones. */
  public InvalidInputException unknownField(String name, Collection<String> known) {
    return fault("is an unknown field. " + Suggestions.advice(name, known));
  }

  /** The path to the current value, such as {@code transitions[3].next}. */
  public String place() {
    StringBuilder path = new StringBuilder();
    for (TokenStreamContext level = parser.streamReadContext();
        level != null;
        level = level.getParent()) {
      if (level.inArray() && level.hasCurrentIndex()) {
        path.insert(0, "[" + level.getCurrentIndex() + "]");
      } else if (level.inObject() && level.currentName() != null) {
        path.insert(
            0,
            "."
                + (level.currentName().length() > 60
                    ? Words.quote(level.currentName())
                    : level.currentName()));
      }
    }
    return path.isEmpty() ? "The body" : path.substring(path.charAt(0) == '.' ? 1 : 0);
  }
}
