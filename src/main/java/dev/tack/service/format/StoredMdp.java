package dev.tack.service.format;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tack.formula.FormulaModel;
import dev.tack.formula.Formulas;
import dev.tack.io.json.JsonInput;
import dev.tack.io.text.InputLimits;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.LimitException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.MdpBuilder;
import dev.tack.mdp.Pricing;
import dev.tack.mdp.SizeLimits;
import dev.tack.mdp.TransitionPrior;
import dev.tack.problem.Definition;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/**
 * An MDP as the database and exports hold it: the arrays of {@link Mdp}, bit for bit. Its field
 * names are part of the format.
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record StoredMdp(
    List<String> states,
    List<String> actions,
    int[] firstPair,
    int[] pairAction,
    int[] firstOutcome,
    int[] next,
    double[] probability,
    double[] start,
    int[] goals,
    Integer horizon,
    Double discount,
    double @Nullable [] baseLoss,
    List<String> warnings,
    @Nullable StoredPricing pricing,
    @Nullable String source,
    @Nullable StoredPrior prior) {

  /** The arrays of a {@link TransitionPrior}. */
  public record StoredPrior(double[] worth, double[] outcomeLoss) {}

  /** The arrays of a {@link Pricing}. */
  public record StoredPricing(
      List<String> signals, int[] firstTerm, int[] signal, double[] amount, double[] endLoss) {}

  public static StoredMdp of(Definition definition) {
    Mdp mdp = definition.listed();
    if (mdp == null) {
      // A model on a clock is its source alone.
      int[] none = {};
      return new StoredMdp(
          List.of(),
          List.of(),
          none,
          none,
          none,
          none,
          new double[0],
          new double[0],
          none,
          0,
          1.0,
          null,
          List.of(),
          null,
          definition.source(),
          null);
    }

    Pricing prices = mdp.pricing();
    TransitionPrior prior = definition.prior();
    return new StoredMdp(
        mdp.states(),
        mdp.actions(),
        mdp.firstPair(),
        mdp.pairAction(),
        mdp.firstOutcome(),
        mdp.next(),
        mdp.probability(),
        mdp.start(),
        mdp.goals().stream().toArray(),
        mdp.horizon(),
        mdp.discount(),
        mdp.baseLoss(),
        mdp.warnings(),
        prices.signals().isEmpty() && prices.endLoss().length == 0
            ? null
            : new StoredPricing(
                prices.signals(),
                prices.firstTerm(),
                prices.signal(),
                prices.amount(),
                prices.endLoss()),
        definition.source(),
        prior == null ? null : new StoredPrior(prior.worth(), prior.outcomeLoss()));
  }

  /** Reads what {@link #toBytes} wrote. */
  public static Definition fromBytes(byte[] bytes) {
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
      return JsonInput.read(in, InputLimits.NONE, input -> input.bind(StoredMdp.class))
          .toDefinition(SizeLimits.NONE);
    } catch (IOException damaged) {
      throw new UncheckedIOException(damaged);
    }
  }

  /** Gzipped JSON. */
  public byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes, 1 << 16)) {
      JsonMapper.shared().writeValue(out, this);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  /** The model, once its parts are known to fit together and to keep the limits. */
  public Definition toDefinition(SizeLimits limits) {
    FormulaModel model = source == null ? null : FormulaModel.parse(source, limits);
    if (model != null && model.formulas().cadence != null) {
      return new Definition(null, model, null);
    }
    Mdp mdp = toMdp(limits);
    if (model != null) {
      Formulas formulas = model.formulas();
      require(
          "source",
          formulas.states.size() == states.size()
              && formulas.actions.size() == actions.size()
              && formulas.horizon == horizon
              && model.signals().equals(mdp.pricing().signals())
              && (model.signals().isEmpty() || mdp.pairs() == states.size() * actions.size()));
    }
    TransitionPrior belief =
        prior == null ? null : new TransitionPrior(prior.worth, prior.outcomeLoss);
    require("prior", belief == null || belief.fits(mdp));
    return new Definition(mdp, model, belief);
  }

  private Mdp toMdp(SizeLimits limits) {
    int count = states.size();
    new MdpBuilder(limits).states(states).actions(actions).discount(discount);
    if (next.length > limits.transitions()) {
      throw new LimitException(
          "The MDP has too many transitions", limits.transitions(), "transitions");
    }
    require("firstPair", pairAction.length > 0 && divides(firstPair, count, pairAction.length));
    require("firstOutcome", divides(firstOutcome, pairAction.length, next.length));
    require("pairAction", Arrays.stream(pairAction).allMatch(a -> a >= 0 && a < actions.size()));
    require(
        "pairAction",
        IntStream.range(0, count)
            .allMatch(
                x ->
                    Arrays.stream(pairAction, firstPair[x], firstPair[x + 1]).distinct().count()
                        == firstPair[x + 1] - firstPair[x]));
    require("next", Arrays.stream(next).allMatch(y -> y >= Mdp.END && y < count));
    require("goals", Arrays.stream(goals).allMatch(x -> x >= 0 && x < count));
    require("start", start.length == count && isDistribution(start, 0, count));
    require("horizon", horizon >= 0);
    require(
        "baseLoss",
        baseLoss == null
            || baseLoss.length == pairAction.length
            || (baseLoss.length == (long) horizon * pairAction.length
                && horizon > 0
                && (pricing == null || pricing.signals.isEmpty())));
    require("probability", probability.length == next.length);
    BitSet goalSet = new BitSet();
    Arrays.stream(goals).forEach(goalSet::set);
    Mdp mdp =
        new Mdp(
            states,
            actions,
            firstPair,
            pairAction,
            firstOutcome,
            next,
            probability,
            start,
            goalSet,
            horizon,
            discount,
            baseLoss,
            warnings,
            toPricing());
    require(
        "probability",
        IntStream.range(0, mdp.pairs())
            .allMatch(
                j ->
                    isDistribution(probability, firstOutcome[j], firstOutcome[j + 1])
                        || goalSet.get(mdp.state(j))
                        || (prior != null && !mdp.hasOutcomes(j))));
    return mdp;
  }

  private Pricing toPricing() {
    if (pricing == null) {
      return Pricing.NONE;
    }
    int signals = pricing.signals.size();
    require(
        "pricing",
        (signals == 0 || divides(pricing.firstTerm, pairAction.length, pricing.signal.length))
            && pricing.amount.length == pricing.signal.length
            && Arrays.stream(pricing.signal).allMatch(s -> s >= 0 && s < signals)
            && (pricing.endLoss.length == 0 || pricing.endLoss.length == states.size()));
    return new Pricing(
        pricing.signals, pricing.firstTerm, pricing.signal, pricing.amount, pricing.endLoss);
  }

  private static boolean divides(int[] first, int groups, int members) {
    return first.length == groups + 1
        && first[0] == 0
        && first[groups] == members
        && IntStream.range(0, groups).allMatch(g -> first[g] <= first[g + 1]);
  }

  private static boolean isDistribution(double[] values, int from, int to) {
    return Arrays.stream(values, from, to).allMatch(p -> p >= 0)
        && Math.abs(Arrays.stream(values, from, to).sum() - 1) < 1e-9;
  }

  private static void require(String field, boolean sound) {
    if (!sound) {
      throw new InvalidInputException(
          "mdp."
              + field
              + " does not fit the rest of the MDP. The file is damaged: export it again.");
    }
  }
}
