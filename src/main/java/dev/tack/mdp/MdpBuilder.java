package dev.tack.mdp;

import dev.tack.api.Internal;
import dev.tack.api.PublicApi;
import dev.tack.numeric.DoubleList;
import dev.tack.numeric.IntList;
import dev.tack.numeric.Vectors;
import dev.tack.numeric.sparse.Incidence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Collects an MDP's transitions, in any order, and checks them. Repeated rows add up. */
@PublicApi
public final class MdpBuilder {
  /** Probabilities whose sum is this close to 1 are rescaled; further off, they are refused. */
  private static final double ROUNDING = 1e-3 + 1e-12;

  /** Beyond this, rescaling is reported. */
  private static final double EXACT = 1e-9;

  private static final int ROWS_PER_ANNOUNCEMENT = 4096;

  private final SizeLimits limits;
  private final NameTable states;
  private final NameTable actions;
  private final PricingBuilder pricing;
  private final Map<Long, Integer> pairIndex = new HashMap<>();
  private final IntList pairState = new IntList();
  private final IntList pairAction = new IntList();
  private final DoubleList pairLoss = new DoubleList();
  private final BitSet pairsWithLoss = new BitSet();
  private final BitSet pairsWithBlank = new BitSet();
  private final BitSet lacking = new BitSet();
  private final BitSet endingRows = new BitSet();
  private final BitSet unknownRows = new BitSet();
  private final DoubleList rowLoss = new DoubleList();
  private final DoubleList pairCount = new DoubleList();
  private final IntList rowPair = new IntList();
  private final IntList rowNext = new IntList();
  private final DoubleList rowProbability = new DoubleList();
  private final Map<String, Double> start = new LinkedHashMap<>();
  private final List<String> goals = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private String excessAdvice = "";

  private long announced;
  private int horizon;
  private double discount = 1;
  private double certainty = TransitionPrior.CERTAIN;

  @Internal
  public MdpBuilder(SizeLimits limits) {
    this.limits = limits;
    pricing = new PricingBuilder(limits);
    states = new NameTable("state", limits.nameLength());
    actions = new NameTable("action", limits.nameLength());
  }

  /** Adds a transition. A null {@code next} ends the episode. */
  public MdpBuilder transition(
      String state, String action, @Nullable String next, double probability) {
    addRow(state, action, next, probability);
    return this;
  }

  /**
   * Adds a transition whose loss counts toward {@link Mdp#baseLoss}. A loss of infinity, or of the
   * largest double, means that the state lacks the action.
   */
  public MdpBuilder transition(
      String state, String action, @Nullable String next, double probability, double loss) {
    if (!(loss > Double.NEGATIVE_INFINITY)) {
      throw new InvalidInputException(
          String.format(
              "The loss of %s is %s. It must be finite, or Infinity for an action that the state"
                  + " lacks.",
              Words.pair(state, action), loss));
    }
    int pair = addRow(state, action, next, probability);
    if (loss < Double.MAX_VALUE) {
      pairLoss.set(pair, pairLoss.get(pair) + probability * loss);
      rowLoss.set(rowLoss.size() - 1, loss);
    } else if (probability > 0) {
      lacking.set(pair);
    }
    pairsWithLoss.set(pair);
    return this;
  }

  /** Notes that the last transition's loss was left blank, which counts as 0 with a warning. */
  @Internal
  public MdpBuilder withBlankLoss() {
    pairsWithBlank.set(rowPair.get(rowPair.size() - 1));
    return this;
  }

  /** Makes the last transition end the episode, whatever its next state is. */
  @Internal
  public MdpBuilder terminated() {
    endingRows.set(rowPair.size() - 1);
    return this;
  }

  /** Says that nothing is known of where the last transition's pair leads. */
  @Internal
  public MdpBuilder unknown() {
    unknownRows.set(rowPair.size() - 1);
    return this;
  }

  /**
   * Says how often the last transition was seen. Its pair's rows are then worth the sum of their
   * counts.
   */
  @Internal
  public MdpBuilder count(double seen) {
    int pair = rowPair.get(rowPair.size() - 1);
    pairCount.set(
        pair, pairCount.get(pair) + (seen == 0 ? 0 : TransitionPrior.requireWorth("count", seen)));
    return this;
  }

  /**
   * Makes the rows of each pair that has no counts a belief, which is worth so many observations.
   */
  @Internal
  public MdpBuilder certainty(double observations) {
    certainty = TransitionPrior.requireWorth("certainty", observations);
    return this;
  }

  /** Makes the last transition pay for an amount of a signal. */
  @Internal
  public MdpBuilder per(String signal, double amount) {
    if (pricing.terms() >= limits.transitions()) {
      throw new LimitException(
          "The MDP has too many amounts of signals", limits.transitions(), "transitions");
    }
    int row = rowPair.size() - 1;
    pricing.add(rowPair.get(row), signal, rowProbability.get(row) * amount);
    return this;
  }

  /**
   * Sets a loss that is paid once: on reaching a goal, or on being in a state when the horizon
   * ends.
   */
  @Internal
  public MdpBuilder endLoss(String state, double loss) {
    pricing.endLoss().put(state, loss);
    return this;
  }

  /** Makes a state known, which matters only if no transition names it. */
  public MdpBuilder state(String name) {
    states.add(name);
    checkStates();
    return this;
  }

  public boolean isEmpty() {
    return pairState.size() == 0;
  }

  public boolean hasState(String name) {
    return states.find(name) >= 0;
  }

  /** Fixes the order of the states, and makes any other name an error. */
  public MdpBuilder states(List<String> names) {
    states.declare(names);
    checkStates();
    return this;
  }

  /** Fixes the order of the actions, and makes any other name an error. */
  public MdpBuilder actions(List<String> names) {
    actions.declare(names);
    return this;
  }

  /** Sets the probability of starting in a state. Without any, the first state is the start. */
  public MdpBuilder start(String state, double probability) {
    if (!(probability >= 0 && probability <= 1 + ROUNDING)) {
      throw new InvalidInputException(
          String.format(
              "start gives %s the probability %s. It must be between 0 and 1.",
              Words.quote(state), Words.number(probability)));
    }
    start.put(state, probability);
    return this;
  }

  public MdpBuilder goal(String state) {
    goals.add(state);
    return this;
  }

  public MdpBuilder horizon(int steps) {
    if (steps < 1) {
      throw new InvalidInputException("horizon is " + steps + ". It must be at least 1.");
    }
    horizon = steps;
    return this;
  }

  public MdpBuilder discount(double factor) {
    if (!(factor >= 0 && factor <= 1)) {
      throw new InvalidInputException(
          "discount is " + Words.number(factor) + ". It must be between 0 and 1.");
    }
    discount = factor;
    return this;
  }

  /** Records something that a reader changed or left out. */
  public MdpBuilder warn(String warning) {
    warnings.add(warning);
    return this;
  }

  /** Sets a likely cause to name if a pair's probabilities sum to more than 1. */
  public MdpBuilder explainExcess(String advice) {
    excessAdvice = " " + advice;
    return this;
  }

  private int addRow(String state, String action, @Nullable String next, double probability) {
    if (!(probability >= 0 && probability <= 1 + ROUNDING)) {
      throw new InvalidInputException(
          String.format(
              "A probability of %s is %s. It must be between 0 and 1.",
              Words.pair(state, action), Words.number(probability)));
    }
    if (rowPair.size() >= limits.transitions()) {
      throw new LimitException(
          "The MDP has too many transitions", limits.transitions(), "transitions");
    }
    int x = states.add(state);
    int a = actions.add(action);
    int pair = pairIndex.computeIfAbsent(x * 0x9E3779B1L * 2 + a, key -> pairState.size());
    if (pair == pairState.size()) {
      pairState.add(x);
      pairAction.add(a);
      pairLoss.add(0);
      pairCount.add(0);
    }
    if (rowPair.size() % ROWS_PER_ANNOUNCEMENT == ROWS_PER_ANNOUNCEMENT - 1) {
      long bytes =
          66L * rowPair.size()
              + 130L * pairState.size()
              + states.bytes()
              + actions.bytes()
              + pricing.bytes();
      limits.allocating().accept(bytes - announced);
      announced = bytes;
    }
    rowPair.add(pair);
    rowNext.add(next == null ? Mdp.END : states.add(next));
    rowProbability.add(probability);
    rowLoss.add(0);
    checkStates();
    return pair;
  }

  private void checkStates() {
    if (states.names().size() > limits.states()) {
      throw new LimitException("The MDP has too many states", limits.states(), "states");
    }
  }

  /** Checks the whole and returns it. */
  public Mdp build() {
    return buildWithPrior().mdp;
  }

  /** An MDP, and how far its rows are believed; null if they are all facts. */
  @Internal
  public record Built(Mdp mdp, @Nullable TransitionPrior prior) {}

  @Internal
  public Built buildWithPrior() {
    int pairs = pairState.size() - lacking.cardinality();
    if (pairs == 0) {
      throw new InvalidInputException(
          lacking.isEmpty()
              ? "The MDP has no transitions. Give at least one."
              : "Every action has an infinite loss, so the MDP has none. Give one a finite loss.");
    }
    if (!unknownRows.isEmpty() || certainty < TransitionPrior.CERTAIN) {
      // Where transitions are learnt, a goal may be one that no row is known to lead to.
      goals.stream().filter(goal -> !hasState(Words.respelt(goal))).forEach(this::state);
    }
    int[] stateRank = states.ranks(pairState.toArray());
    int[] actionRank = actions.ranks(new int[0]);
    List<String> notes = new ArrayList<>(warnings);
    BitSet goalSet = new BitSet();
    goals.forEach(goal -> goalSet.set(stateRank[known("goals", goal)]));
    int[] order =
        IntStream.range(0, pairState.size())
            .filter(j -> !lacking.get(j))
            .boxed()
            .sorted(
                Comparator.<Integer>comparingInt(j -> stateRank[pairState.get(j)])
                    .thenComparingInt(
                        j -> actions.isDeclared() ? actionRank[pairAction.get(j)] : j))
            .mapToInt(j -> j)
            .toArray();
    Incidence rows =
        Incidence.of(
            pairState.size(),
            IntStream.rangeClosed(0, rowPair.size()).toArray(),
            rowPair.toArray());
    int[] firstPair = new int[stateRank.length + 1];
    int[] firstOutcome = new int[pairs + 1];
    double[] baseLoss = new double[pairs];
    double[] totals = new double[pairs];
    IntList next = new IntList();
    DoubleList probability = new DoubleList();
    DoubleList outcomeLoss = new DoubleList();
    double[] worth = new double[pairs];
    int[] outcomeOf = new int[stateRank.length + 1];
    Arrays.fill(outcomeOf, -1);
    List<String> rescaled = new ArrayList<>();
    for (int j = 0; j < pairs; j++) {
      int pair = order[j];
      int state = stateRank[pairState.get(pair)];
      firstPair[state + 1]++;
      double total = 0;
      for (int i = rows.start()[pair]; i < rows.start()[pair + 1]; i++) {
        int row = rows.group()[i];
        int named = rowNext.get(row) == Mdp.END ? Mdp.END : stateRank[rowNext.get(row)];
        int y = endingRows.get(row) && named != Mdp.END && !goalSet.get(named) ? Mdp.END : named;
        double p = rowProbability.get(row);
        total += p;
        if (unknownRows.get(row)) {
          requireAlone(pair, rows.start()[pair + 1] - rows.start()[pair], p);
        } else if (outcomeOf[y + 1] >= firstOutcome[j]) {
          int e = outcomeOf[y + 1];
          probability.set(e, probability.get(e) + p);
          outcomeLoss.set(
              e,
              outcomeLoss.get(e)
                  + p / probability.get(e) * (rowLoss.get(row) - outcomeLoss.get(e)));
        } else if (p > 0) {
          outcomeOf[y + 1] = next.size();
          next.add(y);
          probability.add(p);
          outcomeLoss.add(rowLoss.get(row));
        }
      }
      firstOutcome[j + 1] = next.size();
      worth[j] =
          firstOutcome[j] == next.size()
              ? 0
              : pairCount.get(pair) > 0 ? pairCount.get(pair) : certainty;
      if (!goalSet.get(state) && Math.abs(total - 1) > EXACT) {
        checkSum("The probabilities of " + describe(pair), total, total > 1 ? excessAdvice : "");
        rescaled.add(describe(pair) + " (sum " + Words.number(total) + ")");
      }
      for (int e = firstOutcome[j]; e < firstOutcome[j + 1]; e++) {
        probability.set(e, probability.get(e) / total);
      }
      totals[j] = total;
      baseLoss[j] = total > 0 ? pairLoss.get(pair) / total : 0;
      if (!Double.isFinite(baseLoss[j])) {
        throw new InvalidInputException(
            "The loss of " + describe(pair) + " overflows. Use larger units.");
      }
    }
    Arrays.parallelPrefix(firstPair, Integer::sum);
    if (!rescaled.isEmpty()) {
      notes.add(
          "Probabilities were rescaled to sum to 1 for "
              + Words.list(rescaled, rescaled.size())
              + ".");
    }
    warnOfPairs(notes, lacking, "An infinite loss means that the state lacks the action: ");
    if (!pairsWithLoss.isEmpty()) {
      BitSet unpriced = new BitSet();
      Arrays.stream(order)
          .filter(j -> pairsWithBlank.get(j) || (!pairsWithLoss.get(j) && pricing.terms() == 0))
          .filter(j -> !goalSet.get(stateRank[pairState.get(j)]))
          .forEach(unpriced::set);
      warnOfPairs(notes, unpriced, "A loss that is missing, null or empty counts as 0: ");
    }
    double[] startDistribution = startDistribution(stateRank, notes);
    Mdp mdp =
        new Mdp(
            states.ranked(stateRank),
            actions.ranked(actionRank),
            firstPair,
            Arrays.stream(order).map(pair -> actionRank[pairAction.get(pair)]).toArray(),
            firstOutcome,
            next.toArray(),
            probability.toArray(),
            startDistribution,
            goalSet,
            horizon,
            discount,
            pairsWithLoss.isEmpty() ? null : baseLoss,
            Collections.unmodifiableList(notes),
            pricing.build(pairState.size(), order, totals, endLosses(stateRank, goalSet)));
    notes.addAll(NumberedNames.warnings(mdp, states.isDeclared(), actions.isDeclared()));
    boolean learnt =
        IntStream.range(0, pairs)
            .anyMatch(j -> worth[j] < TransitionPrior.CERTAIN && mdp.acts(mdp.state(j)));
    return new Built(
        mdp,
        learnt
            ? new TransitionPrior(
                worth, pairsWithLoss.isEmpty() ? new double[0] : outcomeLoss.toArray())
            : null);
  }

  private void requireAlone(int pair, int rows, double probability) {
    if (rows > 1 || probability != 1) {
      throw new InvalidInputException(
          "A row of "
              + describe(pair)
              + " has no next, which says that nothing is known of where the pair leads. It must"
              + " then be the pair's only row, with no probability.");
    }
  }

  private double[] endLosses(int[] stateRank, BitSet goalSet) {
    double[] losses = new double[pricing.endLoss().isEmpty() ? 0 : stateRank.length];
    pricing
        .endLoss()
        .forEach(
            (state, loss) -> {
              int x = stateRank[known("endLoss", state)];
              if (horizon == 0 && !goalSet.get(x)) {
                throw new InvalidInputException(
                    "endLoss names "
                        + Words.quote(state)
                        + ", where no episode ends. List it in goals, or set a horizon.");
              }
              losses[x] = loss;
            });
    return losses;
  }

  private void warnOfPairs(List<String> notes, BitSet pairs, String warning) {
    if (!pairs.isEmpty()) {
      List<String> named = pairs.stream().limit(6).mapToObj(this::describe).toList();
      notes.add(warning + Words.list(named, pairs.cardinality()) + ".");
    }
  }

  private double[] startDistribution(int[] stateRank, List<String> notes) {
    double[] distribution = new double[stateRank.length];
    if (start.isEmpty()) {
      distribution[0] = 1;
    }
    start.forEach((state, p) -> distribution[stateRank[known("start", state)]] = p);
    double total = Vectors.sum(distribution);
    checkSum("The probabilities of start", total, "");
    if (Math.abs(total - 1) > EXACT) {
      notes.add(
          "The probabilities of start summed to " + Words.number(total) + " and were rescaled.");
    }
    return Vectors.over(distribution, total);
  }

  private static void checkSum(String what, double total, String advice) {
    if (Math.abs(total - 1) > ROUNDING) {
      throw new InvalidInputException(
          what + " sum to " + Words.number(total) + ". They must sum to 1, within 0.001." + advice);
    }
  }

  private int known(String field, String state) {
    int id = states.find(state) >= 0 ? states.find(state) : states.find(Words.respelt(state));
    if (id < 0) {
      throw new InvalidInputException(
          String.format(
              "%s names %s, which no transition has. The states are %s.",
              field, Words.quote(state), Words.quote(states.names())));
    }
    return id;
  }

  private String describe(int pair) {
    return Words.pair(
        states.names().get(pairState.get(pair)), actions.names().get(pairAction.get(pair)));
  }
}
