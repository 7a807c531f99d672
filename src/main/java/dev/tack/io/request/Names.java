package dev.tack.io.request;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds signals or features by name. */
public final class Names {
  private final String lack;
  private final List<String> names;
  private final Map<String, Integer> index = new HashMap<>();

  private Names(List<String> names, String lack) {
    this.names = names;
    this.lack = lack;
    names.forEach(name -> index.put(Words.key(name), index.size()));
  }

  public static Names ofSignals(List<String> signals) {
    return new Names(signals, "which is no signal of the model");
  }

  public static Names ofFeatures(List<String> features) {
    return new Names(features, "which is not among the features that the session was created with");
  }

  public List<String> all() {
    return names;
  }

  public int size() {
    return names.size();
  }

  /** The name's number. The field is named if there is no such one. */
  public int require(String field, String name) {
    Integer found = index.get(Words.key(name));
    if (found == null) {
      throw new InvalidInputException(
          field
              + " names "
              + Words.quote(name)
              + ", "
              + lack
              + ". "
              + Suggestions.advice(name, names));
    }
    return found;
  }
}
