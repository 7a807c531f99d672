package dev.tack.learn.record;

import dev.tack.learn.state.Slot;
import dev.tack.mdp.Words;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a fleet's members, numbered from 1 in the order in which they were met. Number 0 has
 * the empty key: it is the one member of a single session, and in a fleet it stands for all.
 */
public final class Members {
  /** Stands between the parts of a key. No part holds a control character. */
  public static final String BETWEEN = "\u001f";

  private record Index(double[] source, List<String> keys, Map<String, Integer> numbers) {}

  /** The keys' characters, with a zero after each key. */
  private final Slot characters;

  private volatile @Nullable Index index;

  Members(Slot characters) {
    this.characters = characters;
  }

  private Index index() {
    Index known = index;
    double[] source = characters.get();
    if (known == null || known.source != source) {
      StringBuilder text = new StringBuilder();
      Arrays.stream(source).forEach(character -> text.append((char) character));
      List<String> keys = List.of(("\0" + text).split("\0", -1));
      known = new Index(source, keys.subList(0, keys.size() - 1), new HashMap<>());
      for (String key : known.keys) {
        known.numbers.put(key, known.numbers.size());
      }
      index = known;
    }
    return known;
  }

  /** How many numbers are taken, with 0. */
  public int size() {
    return index().keys.size();
  }

  public String key(int member) {
    return index().keys.get(member);
  }

  /** A key's number; for one that has not been met, a number that has nothing on record. */
  public int find(String key) {
    return index().numbers.getOrDefault(key, size());
  }

  public boolean has(String key) {
    return find(key) < size();
  }

  /** Each key's number. Those that are new become members. */
  public int[] admit(List<String> keys) {
    String added =
        keys.stream()
            .filter(key -> !has(key))
            .distinct()
            .map(key -> key + "\0")
            .collect(Collectors.joining());
    if (!added.isEmpty()) {
      characters.set(
          DoubleStream.concat(Arrays.stream(characters.get()), added.chars().asDoubleStream())
              .toArray());
    }
    return keys.stream().mapToInt(this::find).toArray();
  }

  /** A key as messages show it. */
  public static String quote(String key) {
    return Words.quote(key.replace(BETWEEN, ", "));
  }
}
