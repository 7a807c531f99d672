package dev.tack.round;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a learner tells its user about itself. What is costly is made on demand.
 *
 * @param experts all of them, in the order of the learner's weights
 * @param parameters what was worked out from the MDP, the settings and the losses
 * @param warnings reasons why its guarantee does not hold
 * @param forecast empty unless it forecasts, and has seen a loss
 */
public record Report(
    Supplier<List<Member>> experts,
    Map<String, Double> parameters,
    List<String> warnings,
    Supplier<Optional<Forecast>> forecast) {
  /**
   * One of its experts.
   *
   * @param id names its state and its weights wherever they are stored, so it never changes
   * @param explanation what it does, for those who have not read the paper
   * @param joined whether it has come into play
   */
  public record Member(
      String id,
      String name,
      String explanation,
      @Nullable Double stepSize,
      @Nullable Double cap,
      boolean joined) {
    public Member(String id, String name, String explanation, boolean joined) {
      this(id, name, explanation, null, null, joined);
    }

    public Member joinedIf(boolean also) {
      return new Member(id, name, explanation, stepSize, cap, joined && also);
    }
  }

  /** The report of a learner with no warnings and no forecast. */
  public Report(Supplier<List<Member>> experts, Map<String, Double> parameters) {
    this(experts, parameters, List.of(), Optional::empty);
  }

  public List<String> expertNames() {
    return experts.get().stream().map(Member::name).toList();
  }

  public Report withWarning(String warning) {
    return new Report(
        experts,
        parameters,
        Stream.concat(warnings.stream(), Stream.of(warning)).toList(),
        forecast);
  }
}
