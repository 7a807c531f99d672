package dev.tack.engine;

import static java.util.Objects.requireNonNullElse;

import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.Words;
import dev.tack.partial.BanditOReps;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** What a session takes. Every input passes here once, before it is applied or stored. */
public final class InputRules {
  /** Larger losses are refused, because sums of them over episodes and rounds could overflow. */
  public static final double LARGEST_LOSS = 1e250;

  /** Inputs that have passed. */
  public static final class Checked {
    private final List<Input> inputs;

    private Checked(List<Input> inputs) {
      this.inputs = inputs;
    }

    public List<Input> inputs() {
      return inputs;
    }

    /** Of a step that closes a round, the feedback alone, for a round that waits. */
    public Checked late() {
      return new Checked(inputs.subList(0, 1));
    }
  }

  private final Model model;
  private final Settings settings;

  public InputRules(Model model, Settings settings) {
    this.model = model;
    this.settings = settings;
  }

  /** Throws {@link InvalidInputException} for the first input that cannot be taken. */
  public Checked check(List<Input> inputs) {
    if (!inputs.isEmpty()
        && inputs.get(0) instanceof Input.Open
        && settings.algorithm().fromPaper()) {
      throw new InvalidInputException(
          settings.algorithm().id()
              + " needs each round's loss before the next round. These can wait: auto, greedy,"
              + " follow-the-leader, fading-leader.");
    }
    for (Input input : inputs) {
      if (input instanceof Input.Feedback feedback) {
        checkLoss(feedback.costs());
      } else if (input instanceof Input.Context context) {
        checkContext(context);
      }
    }
    return new Checked(inputs);
  }

  /** Another session's inputs, without the hints that this algorithm has no use for. */
  public List<Input> usable(List<Input> inputs) {
    return inputs.stream()
        .map(
            input ->
                input instanceof Input.Context context && !settings.algorithm().takesHints()
                    ? new Input.Context(
                        context.round(),
                        null,
                        context.features(),
                        context.closed(),
                        context.start())
                    : input)
        .filter(input -> !(input instanceof Input.Context context && context.isEmpty()))
        .toList();
  }

  private void checkContext(Input.Context context) {
    Mdp mdp = model.mdp();
    if (context.hint() != null) {
      checkHint(context.hint());
    }
    if (context.features() != null) {
      requireLength("features", context.features(), settings.features().size(), "features");
      requireInRange(context.features(), true, i -> "A feature");
    }
    if (context.hasConditions() && settings.algorithm().fromPaper()) {
      throw new InvalidInputException(
          settings.algorithm().id()
              + " cannot take closed or start, as its guarantee is for one fixed MDP. auto, greedy,"
              + " follow-the-leader and fading-leader can.");
    }
    if (context.start() != null && model.kind() == ModelKind.INFINITE_HORIZON) {
      throw new InvalidInputException(
          "start is where an episode starts, and this MDP has none: each round goes on from the"
              + " last. Ask GET /action for the state that you are in.");
    }
    double[] start = requireNonNullElse(context.start(), new double[0]);
    if (!Arrays.stream(requireNonNullElse(context.closed(), new double[0]))
            .allMatch(j -> isIndex(j, (mdp.horizon() + 1.0) * mdp.pairs()))
        || start.length % 2 == 1
        || !IntStream.range(0, start.length / 2)
            .allMatch(i -> isIndex(start[2 * i], mdp.states().size()) && start[2 * i + 1] >= 0)) {
      throw new InvalidInputException("closed or start names what the MDP does not have.");
    }
  }

  private static boolean isIndex(double value, double size) {
    return value >= 0 && value < size && value == Math.rint(value);
  }

  private void checkLoss(Costs costs) {
    if (costs.form() == Costs.Form.OBSERVED) {
      checkObserved(costs.values());
    }
    double[] loss = numbers("loss", costs, settings.partial());
    if (settings.partial() && settings.algorithm().fromPaper()) {
      BanditOReps.requireEpisode(model, costs.seen(model.mdp()));
    }
    if (settings.algorithm().fromPaper()) {
      settings.range().require(model, "loss", loss, 0);
    }
    model.requireBounded("loss", loss);
  }

  private void checkObserved(double[] values) {
    if (!settings.partial()) {
      throw new InvalidInputException(
          "observed is for a session that was created with \"feedback\": \"partial\". This one"
              + " needs every pair's loss.");
    }
    Mdp mdp = model.mdp();
    for (int i = 0; i < values.length; i += 2) {
      if (i + 1 == values.length || !isIndex(values[i], (double) mdp.steps() * mdp.pairs())) {
        throw new InvalidInputException("observed names what the MDP does not have.");
      }
      int pair = (int) values[i];
      requireInRange(
          new double[] {values[i + 1]}, false, one -> "The observed loss of " + mdp.describe(pair));
    }
  }

  private void checkHint(Costs costs) {
    settings.algorithm().require(Algorithm.Option.HINT);
    double[] hint = numbers("hint", costs, false);
    if (settings.algorithm().fromPaper()) {
      settings.range().require(model, "hint", hint, 1);
    } else {
      model.requireBounded("hint", hint);
    }
  }

  /** The costs as a declared loss with the end losses in it, once they are known to be sound. */
  private double[] numbers(String field, Costs costs, boolean gaps) {
    Mdp mdp = model.mdp();
    if (costs.form() == Costs.Form.SIGNALS) {
      List<String> names = mdp.pricing().signals();
      requireLength(field, costs.values(), names.size(), "signals");
      requireInRange(
          costs.values(),
          gaps,
          i -> "The signal " + Words.quote(names.get(i / (costs.values().length / names.size()))));
    } else if (costs.form() == Costs.Form.LOSSES) {
      requireLength(field, costs.values(), mdp.pairs(), "pairs");
    }
    double[] loss = mdp.pricing().withEndLoss(mdp, costs.declared(mdp));
    requireInRange(loss, gaps, j -> field + " of " + mdp.describe(j));
    return loss;
  }

  private void requireLength(String field, double[] values, int each, String noun) {
    if (each == 0
        || (values.length != each && values.length != (long) each * model.mdp().steps())) {
      throw new InvalidInputException(
          field + " has " + values.length + " numbers, and the MDP has " + each + " " + noun + ".");
    }
  }

  private static void requireInRange(double[] values, boolean gaps, IntFunction<String> name) {
    for (int i = 0; i < values.length; i++) {
      if (!(Math.abs(values[i]) <= LARGEST_LOSS) && !(gaps && Double.isNaN(values[i]))) {
        throw new InvalidInputException(
            name.apply(i)
                + " is "
                + values[i]
                + ". It must be finite and within ±1e250, so that sums cannot overflow.");
      }
    }
  }
}
