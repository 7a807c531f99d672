package dev.tack.cli;

import dev.tack.io.text.Records;
import dev.tack.io.text.Unsplit;
import io.swagger.v3.oas.annotations.Parameter;
import java.lang.reflect.RecordComponent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Offers a record of options, which the API takes as query parameters, as a command's flags. */
final class Flags<T extends Record> {
  private final Class<T> type;
  private final Map<String, OptionSpec> byName = new LinkedHashMap<>();

  /**
   * Takes the options that have a description. One whose flag the command has already gets a
   * prefix.
   */
  Flags(Class<T> type, CommandSpec command, String prefix) {
    this.type = type;
    for (RecordComponent part : Records.parts(type)) {
      Parameter described = part.getAccessor().getAnnotation(Parameter.class);
      if (described != null) {
        String name = part.getName().replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
        boolean list = part.getType() == List.class;
        OptionSpec option =
            OptionSpec.builder("--" + (command.findOption(name) == null ? "" : prefix) + name)
                .type(part.getType())
                .auxiliaryTypes(list ? String.class : part.getType())
                .splitRegex(list && !part.isAnnotationPresent(Unsplit.class) ? "," : "")
                .paramLabel(name.toUpperCase(Locale.ROOT))
                .description(described.description())
                .build();
        command.addOption(option);
        byName.put(part.getName(), option);
      }
    }
  }

  T values() {
    return Records.construct(
        type,
        part ->
            Optional.ofNullable(byName.get(part.getName()))
                .<Object>map(OptionSpec::getValue)
                .orElse(null));
  }

  /** The flags that were given. */
  List<String> given() {
    return byName.values().stream()
        .filter(option -> option.getValue() != null)
        .map(OptionSpec::longestName)
        .toList();
  }

  /** Advice that speaks of query parameters, as in {@code zone=UTC}, put in terms of flags. */
  String inFlags(String advice) {
    String text = advice;
    for (Map.Entry<String, OptionSpec> option : byName.entrySet()) {
      text = text.replaceAll("\\b" + option.getKey() + "=", option.getValue().longestName() + " ");
    }
    return text;
  }
}
