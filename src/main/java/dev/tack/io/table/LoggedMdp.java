package dev.tack.io.table;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.io.request.Observation;
import dev.tack.io.request.TransitionRows;
import dev.tack.mdp.MdpBuilder;
import dev.tack.mdp.SizeLimits;
import dev.tack.mdp.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Takes an MDP's states, actions, start, goals and horizon from a log. Where its pairs lead is left
 * to be learnt.
 */
final class LoggedMdp {
  private LoggedMdp() {}

  /** What the options give is not taken from the log. */
  static TransitionRows of(EpisodeLog log, MdpOptions options, SizeLimits limits) {
    List<Observation> steps =
        log.episodes().stream().flatMap(List::stream).map(EpisodeLog.Step::seen).toList();
    Map<String, Set<String>> tried = new LinkedHashMap<>();
    Set<String> actions = new LinkedHashSet<>(requireNonNullElse(options.actions(), List.of()));
    for (Observation step : steps) {
      tried.computeIfAbsent(step.state(), any -> new LinkedHashSet<>()).add(step.action());
      actions.add(step.action());
    }
    boolean shared =
        options.actions() != null
            || tried.values().stream().anyMatch(own -> own.size() == actions.size());
    int horizon =
        requireNonNullElse(
            options.horizon(),
            1 + steps.stream().mapToInt(step -> requireNonNull(step.step())).max().orElse(0));
    // A state that was reached only as the horizon ended is no goal.
    Set<String> goals = new LinkedHashSet<>();
    for (Observation step : steps) {
      if (step.next() != null
          && !tried.containsKey(step.next())
          && (!shared
              || Boolean.TRUE.equals(step.terminated())
              || requireNonNull(step.step()) < horizon - 1)) {
        goals.add(step.next());
      }
    }
    Stream.concat(
            steps.stream().flatMap(step -> Stream.ofNullable(step.next())),
            requireNonNullElse(options.states(), List.<String>of()).stream())
        .filter(state -> !goals.contains(state))
        .forEach(state -> tried.putIfAbsent(state, Set.of()));
    MdpBuilder builder = new MdpBuilder(limits).horizon(horizon);
    log.warnings().forEach(builder::warn);
    warnOfTwins(builder, Stream.concat(tried.keySet().stream(), goals.stream()));
    warnOfTwins(builder, actions.stream());
    tried.forEach(
        (state, own) ->
            (shared ? actions : own)
                .forEach(action -> builder.transition(state, action, null, 1).unknown()));
    goals.forEach(goal -> builder.state(goal).goal(goal));
    List<String> starts =
        steps.stream()
            .filter(step -> requireNonNull(step.step()) == 0 && options.start() == null)
            .map(Observation::state)
            .toList();
    starts.stream()
        .collect(Collectors.groupingBy(state -> state, Collectors.counting()))
        .forEach((state, count) -> builder.start(state, (double) count / starts.size()));
    builder.warn(
        String.format(
            "This is a log of %s episodes. The MDP has its states and actions, a horizon of %s, and"
                + " %s. Each state has %s. Send the log to a session's /losses/batch to learn from"
                + " it.",
            log.episodes().size(),
            horizon,
            goals.isEmpty()
                ? "no goal"
                : "as goals the states that it never leaves: " + Words.quote(goals),
            shared ? "all actions" : "the actions that were taken in it"));
    return new TransitionRows(builder);
  }

  /**
   * No list of names stands against a log, so a slip in one would pass for a new state or action.
   */
  private static void warnOfTwins(MdpBuilder builder, Stream<String> names) {
    Map<String, String> seen = new HashMap<>();
    List<String> twins = new ArrayList<>();
    names.forEach(
        name -> {
          String other =
              seen.putIfAbsent(name.toLowerCase(Locale.ROOT).replaceFirst("[.]$", ""), name);
          if (other != null) {
            twins.add(Words.quote(other) + " and " + Words.quote(name));
          }
        });
    if (!twins.isEmpty()) {
      builder.warn(
          "These names are nearly the same, and count as two: "
              + Words.list(twins, twins.size())
              + ".");
    }
  }
}
