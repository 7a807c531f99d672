package dev.tack.io.request;

import static java.util.Objects.requireNonNull;

import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import dev.tack.round.Costs;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a round's costs, its forecast and its features, in whichever form a request has them. */
public final class CostReader {
  private final PairReader pairs;
  private final Mdp mdp;
  private final Names features;
  private final Settings settings;

  /** Whether a value that is missing is a gap, and no error. */
  private final boolean gaps;

  /** For a plan, which has no session. */
  public CostReader(PairReader pairs) {
    this(pairs, Settings.of(Algorithm.AUTO));
  }

  public CostReader(PairReader pairs, Settings settings) {
    this(pairs, Names.ofFeatures(settings.features()), settings, false);
  }

  private CostReader(PairReader pairs, Names features, Settings settings, boolean gaps) {
    this.pairs = pairs;
    this.features = features;
    this.settings = settings;
    this.gaps = gaps;
    mdp = pairs.mdp();
  }

  /** Whether a round's costs may have gaps. */
  public boolean partial() {
    return settings.partial();
  }

  public Settings settings() {
    return settings;
  }

  /** The reader of a round's costs, as opposed to a hint, which has gaps in its signals only. */
  CostReader withGaps() {
    return partial() ? new CostReader(pairs, features, settings, true) : this;
  }

  public PairReader pairs() {
    return pairs;
  }

  public Names features() {
    return features;
  }

  /** Exactly one of the forms of a round's costs. */
  Costs costs(
      @Nullable PairValues loss,
      @Nullable PairValues reward,
      @Nullable NamedSeries signals,
      @Nullable List<PairValues> stepLosses,
      @Nullable Double defaultLoss) {
    requireOne(
        String.format(
            "Give either loss or reward, with a value for each of the %s pairs%s.",
            mdp.pairs(), otherForms()),
        loss,
        reward,
        signals,
        stepLosses);
    if (reward != null) {
      return losses("reward", reward, -1, defaultLoss);
    }
    return signals != null
        ? signals("signals", signals)
        : requireNonNull(forecast("loss", loss, "signals", null, stepLosses, defaultLoss));
  }

  /** The end of a sentence that offers the forms that only some MDPs have. */
  String otherForms() {
    return (pairs.signals().size() > 0
            ? "; or signals, with " + Words.quote(pairs.signals().all())
            : "")
        + (mdp.horizon() > 0 ? "; or stepLosses" : "")
        + (partial() ? "; or observed" : "");
  }

  static void requireOne(String complaint, @Nullable Object... forms) {
    if (Arrays.stream(forms).filter(Objects::nonNull).count() != 1) {
      throw new InvalidInputException(complaint);
    }
  }

  /** At most one of the forms of a forecast. */
  @Nullable Costs forecast(
      String field,
      @Nullable PairValues loss,
      String signalsField,
      @Nullable NamedSeries signals,
      @Nullable List<PairValues> stepLosses,
      @Nullable Double defaultLoss) {
    if (Stream.<@Nullable Object>of(loss, signals, stepLosses).filter(Objects::nonNull).count()
        > 1) {
      throw new InvalidInputException(
          "Give only one of " + field + ", " + signalsField + " and stepLosses.");
    }
    if (signals != null) {
      return signals(signalsField, signals, true);
    }
    return loss != null
        ? losses(field, loss, 1, defaultLoss)
        : stepLosses == null ? null : stepLosses("stepLosses", stepLosses, defaultLoss);
  }

  Costs losses(String field, PairValues given, int sign, @Nullable Double defaultLoss) {
    return new Costs.Losses(vector(field, given, sign, defaultLoss));
  }

  private double[] vector(String field, PairValues given, int sign, @Nullable Double defaultLoss) {
    return gaps && defaultLoss == null
        ? pairs.lossWithGaps(field, given, sign)
        : pairs.loss(field, given, sign, defaultLoss);
  }

  Costs stepLosses(String field, List<PairValues> steps, @Nullable Double defaultLoss) {
    if (steps.size() != mdp.horizon()) {
      throw new InvalidInputException(
          String.format(
              "%s has %s items, and the MDP has %s",
              field,
              steps.size(),
              mdp.horizon() == 0
                  ? "no horizon. Give loss."
                  : "a horizon of " + mdp.horizon() + ". Give a loss for each step."));
    }
    double[] all = new double[steps.size() * mdp.pairs()];
    for (int step = 0; step < steps.size(); step++) {
      System.arraycopy(
          vector(field + "[" + step + "]", steps.get(step), 1, defaultLoss),
          0,
          all,
          step * mdp.pairs(),
          mdp.pairs());
    }
    return new Costs.Losses(all);
  }

  Costs signals(String field, NamedSeries given) {
    return signals(field, given, gaps);
  }

  private Costs signals(String field, NamedSeries given, boolean mayLack) {
    Names names = pairs.signals();
    if (names.size() == 0) {
      throw new InvalidInputException(
          field
              + " is given, and the MDP has no signals. Give its transitions a per, such as"
              + " {\"price\": 1}, or send a loss.");
    }
    if (given.worded() != null) {
      throw new InvalidInputException(
          field + "." + given.worded() + " has a word. It must be a number.");
    }
    double[] values = given.resolve(field, names, mdp.horizon());

    for (int i = 0; i < values.length; i++) {
      if (Double.isNaN(values[i]) && !mayLack) {
        throw new InvalidInputException(
            String.format(
                "%s has no value for %s%s. Give every signal a number.",
                field,
                Words.quote(names.all().get(i % names.size())),
                values.length > names.size() ? " in step " + i / names.size() : ""));
      }
    }
    return new Costs.Signals(values);
  }

  /** A feature may be null where it is not known, but not left out. */
  double[] features(String field, NamedSeries given) {
    double[] values = given.resolve(field, features, mdp.horizon());
    if (given.values().size() < features.size() || features.size() == 0) {
      throw new InvalidInputException(
          field
              + " must have each of the session's features, with null where one is not known. "
              + Suggestions.advice("", features.all()));
    }
    return values;
  }

  /**
   * Of a round's signals, those that the model or the user says were published before it, with gaps
   * for the others. Null if none was.
   */
  public @Nullable Costs published(Costs costs, List<String> also) {
    BitSet known = new BitSet();
    pairs.problem().knownSignals().forEach(known::set);
    also.forEach(name -> known.set(pairs.signals().require("known", name)));
    if (known.isEmpty() || !(costs instanceof Costs.Signals)) {
      return null;
    }
    double[] values = costs.values();
    return new Costs.Signals(
        IntStream.range(0, values.length)
            .mapToDouble(i -> known.get(i % pairs.signals().size()) ? values[i] : Double.NaN)
            .toArray());
  }
}
