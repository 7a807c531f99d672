package dev.tack.formula;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a text that is strict JSON. A YAML parser would refuse some of those, for the escape of a
 * slash, a long key, a line break before a colon, or a character that YAML does not print.
 */
final class JsonSource {
  private static final Pattern TOKEN =
      Pattern.compile(
          "[ \\t\\r"
              + "\\n"
              + "]*+(\"(?:[^\"\\\\\\x00-\\x1f]++|\\\\[\"\\\\/bfnrt]|\\\\u\\p{XDigit}{4})*+\"|[-+.\\w]++|.|\\z)",
          Pattern.DOTALL);

  private static final Pattern ESCAPE = Pattern.compile("\\\\(u....|.)");
  private static final Pattern LITERAL =
      Pattern.compile("-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?|true|false|null");

  private final String source;
  private final Matcher tokens;
  private final int lineStep;

  /** The present token, its line, and its place in code points. */
  private String token = "";

  private int line;
  private int from;
  private int scanned;

  private JsonSource(String source) {
    this.source = source;
    tokens = TOKEN.matcher(source);
    lineStep = source.strip().contains("\n") ? 1 : 0;
    line = lineStep;
  }

  /** Empty unless the text is one JSON object. */
  static Optional<SourceNode> parse(String source) {
    JsonSource json = new JsonSource(source);
    return json.next().equals("{")
        ? Optional.ofNullable(json.value("", 0)).filter(root -> json.next().isEmpty())
        : Optional.empty();
  }

  private String next() {
    token = tokens.find() ? tokens.group(1) : "";
    int start = token.isEmpty() ? scanned : tokens.start(1);
    line +=
        lineStep
            * (int) source.substring(scanned, start).chars().filter(one -> one == '\n').count();
    from += source.codePointCount(scanned, start);
    scanned = start;
    return token;
  }

  /** The value that begins with the present token; null if it is no JSON. */
  private @Nullable SourceNode value(String path, int depth) {
    if (isString() || LITERAL.matcher(token).matches()) {
      return new SourceNode(
          path,
          line,
          isString() ? unquoted() : token,
          isString(),
          null,
          null,
          from,
          from + token.codePointCount(0, token.length()));
    }
    boolean mapping = token.equals("{");
    if ((!mapping && !token.equals("[")) || depth == SourceNode.DEEPEST) {
      return null;
    }
    int firstLine = line;
    int first = from;
    String end = mapping ? "}" : "]";
    List<SourceNode> items = new ArrayList<>();
    Map<String, SourceNode> fields = new LinkedHashMap<>();
    for (next(); !token.equals(end); ) {
      String key = mapping && isString() ? unquoted() : null;
      if (mapping && (key == null || !next().equals(":") || next().isEmpty())) {
        return null;
      }
      SourceNode item =
          value(
              key == null
                  ? path + "[" + items.size() + "]"
                  : path.isEmpty() ? key : path + "." + key,
              depth + 1);
      if (item == null || !(next().equals(end) || (token.equals(",") && !next().equals(end)))) {
        return null;
      }
      if (key == null) {
        items.add(item);
      } else if (fields.put(key, item) != null) {
        throw item.fault("it stands twice. Remove one.");
      }
    }
    return new SourceNode(
        path,
        firstLine,
        null,
        false,
        mapping ? null : items,
        mapping ? fields : null,
        first,
        from + 1);
  }

  private boolean isString() {
    return token.length() > 1 && token.startsWith("\"");
  }

  private String unquoted() {
    return ESCAPE
        .matcher(token.substring(1, token.length() - 1))
        .replaceAll(
            found -> {
              String code = found.group(1);
              char meant =
                  code.length() > 1
                      ? (char) Integer.parseInt(code.substring(1), 16)
                      : "\"\\/\b\f\n\r\t".charAt("\"\\/bfnrt".indexOf(code));
              return Matcher.quoteReplacement(String.valueOf(meant));
            });
  }
}
