package dev.tack.formula;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionEndEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.MappingStartEvent;
import org.yaml.snakeyaml.events.ScalarEvent;

/**
 * A value in a YAML or JSON text. Only the syntax is YAML's: every scalar stays the text that was
 * written, so {@code no} is not false and {@code 010} is not 8.
 *
 * @param path such as {@code state.charge.by}
 * @param line from 1; 0 in a text of one line
 * @param text of a scalar
 * @param quoted whether a scalar is certainly no number
 * @param items of a list
 * @param fields of a mapping
 * @param from where it begins in the source, in code points; likewise where it ends
 */
public record SourceNode(
    String path,
    int line,
    @Nullable String text,
    boolean quoted,
    @Nullable List<SourceNode> items,
    @Nullable Map<String, SourceNode> fields,
    int from,
    int to) {
  public static final int LONGEST = 200_000;
  static final int DEEPEST = 16;

  public static void requireShort(String source) {
    if (source.length() > LONGEST) {
      throw new InvalidInputException(
          "Formulas or YAML may have "
              + LONGEST
              + " characters, and the text has more. Send long tables as rows, in JSON or CSV.");
    }
  }

  public static SourceNode parse(String source) {
    requireShort(source);
    return JsonSource.parse(source).orElseGet(() -> parseYaml(source));
  }

  private static SourceNode parseYaml(String source) {
    try {
      // JSON may be indented with tabs, and YAML that is copied from a page with no-break spaces.
      String spaced = source.replace(source.strip().startsWith("{") ? '\t' : '\u00a0', ' ');
      Iterator<Event> events =
          new Yaml(new LoaderOptions()).parse(new StringReader(spaced)).iterator();
      events.next();
      if (events.next().is(Event.ID.StreamEnd)) {
        throw new InvalidInputException("The text is empty.");
      }
      SourceNode root = read(events.next(), events, "", source.strip().contains("\n"), 0);
      events.next();
      if (!events.next().is(Event.ID.StreamEnd)) {
        throw new InvalidInputException("The text has a second document, after ---. Send one.");
      }
      return root;
    } catch (MarkedYAMLException broken) {
      throw new InvalidInputException(
          String.format(
              "The text is not valid YAML at line %s, column %s: %s. Indent with spaces, and put"
                  + " quotes around a formula that has a colon, or a comma or bracket inside"
                  + " {...}.",
              broken.getProblemMark().getLine() + 1,
              broken.getProblemMark().getColumn() + 1,
              broken.getProblem()));
    } catch (YAMLException broken) {
      throw new InvalidInputException("The text is not valid YAML: " + broken.getMessage() + ".");
    }
  }

  private static SourceNode read(
      Event event, Iterator<Event> events, String path, boolean lined, int depth) {
    int line = lined ? event.getStartMark().getLine() + 1 : 0;
    int from = event.getStartMark().getIndex();
    SourceNode here = new SourceNode(path, line, null, false, null, null, from, from);
    if (event instanceof AliasEvent
        || (event instanceof ScalarEvent scalar
                ? scalar.getTag()
                : ((CollectionStartEvent) event).getTag())
            != null) {
      throw here.fault(
          "it is an alias (*) or has a tag (!), which Tack does not take. Write the value out, or"
              + " name it under let.");
    }
    if (event instanceof ScalarEvent scalar) {
      return new SourceNode(
          path,
          line,
          scalar.getValue(),
          !scalar.isPlain(),
          null,
          null,
          from,
          event.getEndMark().getIndex());
    }
    if (depth == DEEPEST) {
      throw here.fault("it is nested more than " + DEEPEST + " deep.");
    }
    boolean mapping = event instanceof MappingStartEvent;
    List<SourceNode> items = new ArrayList<>();
    Map<String, SourceNode> fields = new LinkedHashMap<>();
    Event next = events.next();
    for (; !(next instanceof CollectionEndEvent); next = events.next()) {
      if (mapping) {
        String key = read(next, events, path, lined, depth + 1).scalar();
        SourceNode value =
            read(events.next(), events, path.isEmpty() ? key : path + "." + key, lined, depth + 1);
        if (fields.put(key, value) != null) {
          throw value.fault("it stands twice. Remove one.");
        }
      } else {
        items.add(read(next, events, path + "[" + items.size() + "]", lined, depth + 1));
      }
    }
    return new SourceNode(
        path,
        line,
        null,
        false,
        mapping ? null : items,
        mapping ? fields : null,
        from,
        next.getEndMark().getIndex());
  }

  /** A complaint, with this value's place in front. */
  public InvalidInputException fault(String complaint) {
    return new InvalidInputException(
        (path.isEmpty() ? "The model" : path.length() > 100 ? Words.quote(path) : path)
            + (line > 0 ? ", line " + line : "")
            + ": "
            + complaint);
  }

  public boolean isNull() {
    return text != null && !quoted && text.matches("|~|null");
  }

  String scalar() {
    if (text == null || isNull()) {
      throw fault("it must be a number, a name or a formula.");
    }
    return text;
  }

  List<SourceNode> list() {
    if (items == null) {
      throw fault("it must be a list, such as [a, b].");
    }
    return items;
  }

  Map<String, SourceNode> mapping() {
    if (fields == null) {
      throw fault("it must be a mapping, such as {name: value}.");
    }
    return fields;
  }

  /** Refuses any other field. */
  SourceNode only(String... known) {
    mapping()
        .forEach(
            (name, value) -> {
              if (!List.of(known).contains(name)) {
                throw value.fault(
                    "it is an unknown field. " + Suggestions.advice(name, List.of(known)));
              }
            });
    return this;
  }

  /** Empty if it is missing or null. */
  Optional<SourceNode> find(String name) {
    return Optional.ofNullable(mapping().get(name)).filter(value -> !value.isNull());
  }

  SourceNode get(String name) {
    return find(name).orElseThrow(() -> fault("it lacks the field " + name + "."));
  }

  /** The fields of a mapping that may be missing. */
  Map<String, SourceNode> each(String name) {
    return find(name).map(SourceNode::mapping).orElse(Map.of());
  }
}
