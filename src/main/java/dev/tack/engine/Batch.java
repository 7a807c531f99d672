package dev.tack.engine;

import dev.tack.mdp.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Feedback for consecutive rounds, as a request or a file gives it.
 *
 * @param round the first one's number; null for the open round
 * @param warnings what was changed or left out while it was read
 */
public record Batch(@Nullable Long round, List<Entry> entries, List<String> warnings) {
  /** One round's costs, and a forecast of the next round's. */
  public record Entry(Costs costs, @Nullable Costs nextHint) {}

  /** The step that closes the round of an entry, if the first is the given round. */
  public List<Input> step(long first, int index) {
    Entry entry = entries.get(index);
    return Input.closing(first + index, entry.costs, entry.nextHint);
  }

  /** All steps, checked. A refusal names the round. */
  public List<InputRules.Checked> check(long first, InputRules rules) {
    List<InputRules.Checked> steps = new ArrayList<>(entries.size());
    for (int i = 0; i < entries.size(); i++) {
      try {
        steps.add(rules.check(step(first, i)));
      } catch (InvalidInputException refused) {
        throw entries.size() == 1
            ? refused
            : new InvalidInputException(
                "Round "
                    + (first + i)
                    + ", at index "
                    + i
                    + " of the batch: "
                    + refused.getMessage());
      }
    }
    return steps;
  }
}
