package dev.tack.io.request;

import static java.util.Objects.requireNonNull;

import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Stamp;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.round.Batch;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Several rounds as a client sends them. */
@Schema(description = "Give losses, rewards, signals or stepLosses, one for each round.")
public record BatchRequest(
    @Schema(description = "The first loss's round. Default: the open round.") @Nullable Long round,
    @Nullable List<PairValues> losses,
    @Nullable List<PairValues> rewards,
    @Nullable List<NamedSeries> signals,
    @Schema(description = "With a horizon: for each round, a loss for each step.")
        @Nullable List<List<PairValues>> stepLosses,
    @Schema(
            description =
                "features[i] was known before round i was decided. A null gives that round none.")
        @Nullable List<NamedSeries> features,
    @Schema(
            description =
                "hints[i] is for the round after losses[i]. A null gives that round none.")
        @Nullable List<PairValues> hints,
    @Schema(description = "The same as signals.") @Nullable List<NamedSeries> hintSignals,
    @Schema(description = "For pairs that are left out by name.") @Nullable Double defaultLoss,
    @Schema(description = "When each round began.") @Nullable List<String> times,
    @Schema(description = "Under partial feedback: for each round, the losses that were seen.")
        @Nullable List<List<Observation>> observed) {
  public Batch resolve(CostReader reader, InputLimits limits) {
    CostReader.requireOne(
        "Give either losses or rewards"
            + reader.otherForms()
            + ", as a list with one item for each round.",
        losses,
        rewards,
        signals,
        stepLosses,
        observed);
    int count =
        Stream.<@Nullable List<?>>of(losses, rewards, signals, stepLosses, observed)
            .filter(Objects::nonNull)
            .mapToInt(list -> requireNonNull(list).size())
            .sum();
    requireLength("features", features, count);
    requireLength("hints", hints, count);
    requireLength("hintSignals", hintSignals, count);
    requireLength("times", times, count);
    Mdp mdp = reader.pairs().mdp();
    long each =
        signals != null
            ? (long) reader.pairs().signals().size()
                * signals.stream().mapToInt(NamedSeries::longest).max().orElse(1)
            : observed != null ? 2 : (long) mdp.pairs() * (stepLosses != null ? mdp.steps() : 1);
    limits.requireBatch(count, each);
    List<Batch.Entry> entries = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      NamedSeries known = item(features, i, NamedSeries.ABSENT);
      PairValues hint = item(hints, i, PairValues.ABSENT);
      Costs costs = costs(i, reader.withGaps());
      Batch.Entry entry =
          new Batch.Entry(
              costs,
              times == null ? null : Stamp.standard("times[" + i + "]", times.get(i)),
              known == null ? null : reader.features("features[" + i + "]", known),
              reader.forecast(
                  "hints[" + i + "]",
                  hint,
                  "hintSignals[" + i + "]",
                  item(hintSignals, i, NamedSeries.ABSENT),
                  null,
                  defaultLoss),
              reader.published(costs, List.of()),
              Input.Context.none());
      // A flat list is used as it is. Any other form gets a number for each pair.
      limits.allocate(
          (losses != null && losses.get(i) instanceof PairValues.Flat
                  ? 0L
                  : (observed != null ? 4L : 1L) * entry.costs().values().length)
              + (entry.nextHint() == null || hint instanceof PairValues.Flat
                  ? 0
                  : entry.nextHint().values().length)
              + (entry.features() == null ? 0 : entry.features().length));
      entries.add(entry);
    }
    return new Batch(round, entries, List.of());
  }

  private Costs costs(int i, CostReader reader) {
    if (observed != null) {
      return Observation.resolve("observed[" + i + "]", observed.get(i), reader.pairs());
    }
    if (signals != null) {
      return reader.signals("signals[" + i + "]", signals.get(i));
    }
    if (stepLosses != null) {
      return reader.stepLosses("stepLosses[" + i + "]", stepLosses.get(i), defaultLoss);
    }
    return losses != null
        ? reader.losses("losses[" + i + "]", losses.get(i), 1, defaultLoss)
        : reader.losses("rewards[" + i + "]", requireNonNull(rewards).get(i), -1, defaultLoss);
  }

  private static <T> @Nullable T item(@Nullable List<T> list, int i, T absent) {
    return list == null || list.get(i).equals(absent) ? null : list.get(i);
  }

  private static void requireLength(String field, @Nullable List<?> list, int rounds) {
    if (list != null && list.size() != rounds) {
      throw new InvalidInputException(
          String.format(
              "%s has %s items for %s rounds. Give one for each, or null where there is none.",
              field, list.size(), rounds));
    }
  }
}
