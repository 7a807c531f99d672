package dev.tack.mdp;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Warns where names are whole numbers but stand in another order. People who number their states
 * and actions expect the rows and columns of an array to follow those numbers.
 */
final class NumberedNames {
  private static final Pattern WHOLE = Pattern.compile("-?\\d{1,18}(\\.0+)?");

  private NumberedNames() {}

  /** A list that the user declared is in the order that they chose. */
  static List<String> warnings(Mdp mdp, boolean statesDeclared, boolean actionsDeclared) {
    List<String> warnings = new ArrayList<>();
    if (!statesDeclared) {
      check("state", "", mdp.states()).ifPresent(warnings::add);
    }
    if (!actionsDeclared) {
      check("action", "", mdp.actions())
          .or(
              () ->
                  IntStream.range(0, mdp.states().size())
                      .filter(x -> mdp.firstPair()[x + 1] - mdp.firstPair()[x] > 1)
                      .mapToObj(x -> checkActionsOf(mdp, x))
                      .flatMap(Optional::stream)
                      .findFirst())
          .ifPresent(warnings::add);
    }
    return warnings;
  }

  private static Optional<String> checkActionsOf(Mdp mdp, int state) {
    int from = mdp.firstPair()[state];
    return WHOLE.matcher(mdp.action(from)).matches()
        ? check(
            "action",
            " of state " + Words.quote(mdp.states().get(state)),
            IntStream.range(from, mdp.firstPair()[state + 1]).mapToObj(mdp::action).toList())
        : Optional.empty();
  }

  /** Names that are no numbers, such as a goal's among numbered states, are passed over. */
  private static Optional<String> check(String noun, String where, List<String> names) {
    List<String> numbers = names.stream().filter(WHOLE.asMatchPredicate()).toList();
    return IntStream.range(1, numbers.size())
        .filter(i -> Double.parseDouble(numbers.get(i)) < Double.parseDouble(numbers.get(i - 1)))
        .mapToObj(
            i ->
                String.format(
                    "The %ss%s are in the order in which they first appear, not by number: %s comes"
                        + " before %s. Arrays and matrices follow that order. List them in %ss to"
                        + " set another.",
                    noun,
                    where,
                    Words.quote(numbers.get(i - 1)),
                    Words.quote(numbers.get(i)),
                    noun))
        .findFirst();
  }
}
