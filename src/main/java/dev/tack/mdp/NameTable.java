package dev.tack.mdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Numbers the states, or the actions, of an MDP that is being built. */
final class NameTable {
  private final String noun;
  private final int longest;
  private final Map<String, Integer> index = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private List<String> declared = List.of();
  private long bytes;

  NameTable(String noun, int longest) {
    this.noun = noun;
    this.longest = longest;
  }

  int add(String name) {
    int known = find(name);
    return known >= 0 ? known : addNew(name);
  }

  private int addNew(String name) {
    if (name.isBlank()) {
      throw new InvalidInputException("The name of one " + noun + " is empty. Give each a name.");
    }
    if (name.length() > longest) {
      throw new LimitException(
          "The " + noun + " name " + Words.quote(name) + " has " + name.length() + " characters",
          longest,
          "name-length");
    }
    Words.requireText("The " + noun + " name", name);
    index.put(Words.key(name), names.size());
    index.putIfAbsent(Words.spaced(name), names.size());
    names.add(name);
    bytes += 120 + 2L * name.length();
    return names.size() - 1;
  }

  /** The name's number, or -1. */
  int find(String name) {
    Integer known = index.get(Words.key(name));
    return known != null ? known : index.getOrDefault(Words.spaced(name), -1);
  }

  List<String> names() {
    return names;
  }

  /** An estimate of its memory. */
  long bytes() {
    return bytes;
  }

  boolean isDeclared() {
    return !declared.isEmpty();
  }

  void declare(List<String> list) {
    Set<String> seen = new HashSet<>();
    Set<Integer> listed = new HashSet<>();
    for (String name : list) {
      if (!seen.add(Words.key(name))) {
        throw new InvalidInputException(
            noun + "s lists " + Words.quote(name) + " twice. Remove one.");
      }
      // A list, such as that of a stored MDP, may have two names that differ only in their spaces.
      if (find(name) < 0 || !listed.add(find(name))) {
        listed.add(addNew(name));
      }
    }
    declared = List.copyOf(list);
  }

  /** Each number's final place: as declared, or else the leading ones first, then by appearance. */
  int[] ranks(int[] leading) {
    int[] rank = new int[names.size()];
    Arrays.fill(rank, -1);
    int placed = 0;
    for (int id : isDeclared() ? declared.stream().mapToInt(this::find).toArray() : leading) {
      if (rank[id] < 0) {
        rank[id] = placed++;
      }
    }
    for (int id = 0; id < rank.length; id++) {
      if (rank[id] < 0) {
        if (isDeclared()) {
          throw new InvalidInputException(
              String.format(
                  "The %s %s is not in %ss, which has %s. Correct its spelling, or add it to the"
                      + " list.",
                  noun, Words.quote(names.get(id)), noun, Words.quote(declared)));
        }
        rank[id] = placed++;
      }
    }
    return rank;
  }

  List<String> ranked(int[] rank) {
    String[] ordered = new String[rank.length];
    for (int id = 0; id < rank.length; id++) {
      ordered[rank[id]] = names.get(id);
    }
    return List.of(ordered);
  }
}
