package dev.tack.io.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElseGet;

import dev.tack.formula.FormulaModel;
import dev.tack.formula.SourceNode;
import dev.tack.io.text.Text;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.json.JsonMapper;

/**
 * Brings a body that holds a model, in JSON or YAML, into the JSON of a request. A model of
 * formulas becomes the field {@code source}, as it was written.
 */
public final class ModelBodies {
  private static final JsonFactory JSON = new JsonFactory();
  private static final Pattern LITERAL =
      Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d+)?|true|false");

  private ModelBodies() {}

  /** Takes a body that is a model, or with a field's name, one that has its model there. */
  public static Text asRequest(Text body, boolean yaml, @Nullable String field) {
    if (yaml) {
      String text = read(body, 0, SourceNode.LONGEST + 1L);
      SourceNode root = SourceNode.parse(text);
      return json(
          field == null
              ? model(root, text, text)
              : write(root, (name, value) -> name.equals(field) ? model(value, text, null) : null),
          body);
    }
    try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), body.reader())) {
      JsonToken token = parser.nextToken();
      if (field != null) {
        token =
            token == JsonToken.START_OBJECT && field.equals(seek(parser, field::equals))
                ? parser.nextToken()
                : null;
      }
      long from = parser.currentTokenLocation().getCharOffset();
      String decisive =
          token == JsonToken.START_OBJECT
              ? seek(
                  parser,
                  name -> FormulaModel.isOwnField(name) || name.matches("transitions|P|source"))
              : null;
      if (decisive == null || !FormulaModel.isOwnField(decisive)) {
        return body;
      }
      parser.nextToken();
      parser.skipChildren();
      seek(parser, name -> false);
      long to = parser.currentTokenLocation().getCharOffset() + 1;
      if (field == null) {
        return parser.nextToken() != null
            ? body
            : json(source(read(body, 0, SourceNode.LONGEST + 1L)), body);
      }
      return json(
          read(body, 0, from)
              + source(read(body, from, to - from))
              + read(body, to, Long.MAX_VALUE),
          body);
    } catch (JacksonException broken) {
      // The request's own reader says what is wrong.
      return body;
    }
  }

  /**
   * Moves on to an object's first field that passes a test, and returns its name; null at the
   * object's end.
   */
  private static @Nullable String seek(JsonParser parser, Predicate<String> wanted) {
    String name = parser.nextName();
    for (; name != null && !wanted.test(name); name = parser.nextName()) {
      parser.nextToken();
      parser.skipChildren();
    }
    return name;
  }

  private static String read(Text body, long from, long count) {
    StringWriter part = new StringWriter();
    try {
      IOUtils.copyLarge(body.reader(), part, from, count);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return part.toString();
  }

  private static Text json(String text, Text body) {
    return new Text(text.getBytes(UTF_8), 0, UTF_8, body.warnings());
  }

  private static String source(String text) {
    SourceNode.requireShort(text);
    return "{\"source\":" + quoted(text) + "}";
  }

  private static String quoted(String text) {
    return JsonMapper.shared().writeValueAsString(text);
  }

  /** A model that is a part of the text keeps its indentation. */
  private static String model(SourceNode node, String text, @Nullable String whole) {
    if (node.fields() == null
        || node.fields().containsKey("transitions")
        || node.fields().keySet().stream().noneMatch(FormulaModel::isOwnField)) {
      return write(node, (name, value) -> null);
    }
    int from = text.offsetByCodePoints(0, node.from());
    return source(
        whole != null
            ? whole
            : " ".repeat(from - text.lastIndexOf('\n', from) - 1)
                + text.substring(from, text.offsetByCodePoints(0, node.to())).stripTrailing()
                + "\n");
  }

  /**
   * A scalar is a number or a truth value only where JSON would read it so. Some of the top fields
   * may be written otherwise.
   */
  private static String write(
      SourceNode node, BiFunction<String, SourceNode, @Nullable String> special) {
    if (node.fields() != null) {
      return node.fields().entrySet().stream()
          .map(
              one ->
                  quoted(one.getKey())
                      + ":"
                      + requireNonNullElseGet(
                          special.apply(one.getKey(), one.getValue()),
                          () -> write(one.getValue(), (name, value) -> null)))
          .collect(Collectors.joining(",", "{", "}"));
    }
    if (node.items() != null) {
      return node.items().stream()
          .map(item -> write(item, (name, value) -> null))
          .collect(Collectors.joining(",", "[", "]"));
    }
    String text = String.valueOf(node.text());
    return node.isNull()
        ? "null"
        : !node.quoted() && LITERAL.matcher(text).matches() ? text : quoted(text);
  }
}
