package dev.tack.formula;

import static java.util.Objects.requireNonNull;

import dev.tack.formula.syntax.FormulaParser;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.Interval;
import org.jspecify.annotations.Nullable;

/**
 * The names of one model. It turns formulas into terms, working each name out when it is first
 * needed, so names may come in any order.
 */
final class Scope {
  private static final List<String> FUNCTIONS =
      List.of("if", "min", "max", "clamp", "abs", "floor", "ceil", "round", "sqrt", "exp", "log");
  private static final List<String> RESERVED =
      List.of("and", "or", "not", "if", "step", "next", "true", "false");
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}0-9_]{0,59}");
  private static final Map<String, Operation> OPERATORS =
      Map.of(
          "+",
          Operation.ADD,
          "-",
          Operation.SUBTRACT,
          "*",
          Operation.MULTIPLY,
          "/",
          Operation.DIVIDE,
          "%",
          Operation.MODULO,
          "^",
          Operation.POWER,
          "**",
          Operation.POWER);

  /**
   * How deep operations may lie, through all the names that they use. It keeps within a thread's
   * stack.
   */
  static final int DEEPEST = 500;

  final Terms terms = new Terms();

  private final Map<String, Supplier<Term>> definitions = new LinkedHashMap<>();
  private final Map<String, Term> known = new HashMap<>();
  private final Map<String, SourceNode> listSources = new LinkedHashMap<>();
  private final Map<String, double[]> lists = new HashMap<>();
  private final Set<String> underWay = new LinkedHashSet<>();

  /** The right side of each comparison, which one that is chained to it needs again. */
  private final Map<FormulaParser.ExprContext, Term> rightSides = new HashMap<>();

  private int depth;

  /** Makes the term of {@code mean(signal, steps)}; null where that function does not exist. */
  @Nullable Mean mean;

  interface Mean {
    Term of(List<Term> arguments, Function<String, InvalidInputException> fault);
  }

  private final Syntax syntax;

  Scope(Syntax syntax) {
    this.syntax = syntax;
    Stream.of("true", "True", "false", "False")
        .forEach(word -> known.put(word, terms.number(word.equalsIgnoreCase("true") ? 1 : 0)));
  }

  /** A name of the user's. */
  void declare(String name, SourceNode place, Supplier<Term> definition) {
    if (!NAME.matcher(name).matches() || RESERVED.contains(name) || known.containsKey(name)) {
      throw place.fault(
          Words.quote(name)
              + " cannot be a name. Use up to 60 letters, digits and _, begin with a letter, and"
              + " avoid "
              + String.join(", ", RESERVED)
              + ".");
    }
    if (definitions.containsKey(name)) {
      throw place.fault(Words.quote(name) + " is the name of something else already. Rename one.");
    }
    define(name, definition);
  }

  /** A name of the language's. */
  void define(String name, Supplier<Term> definition) {
    definitions.put(name, definition);
  }

  /** A name of the language's that gives way to one of the user's. */
  void offer(String name, Term term) {
    definitions.putIfAbsent(name, () -> term);
  }

  void let(String name, SourceNode value) {
    declare(name, value, () -> formula(value));
    if (value.items() != null) {
      listSources.put(name, value);
    }
  }

  /** Works out every name, so that a mistake shows even in one that is not used. */
  void check() {
    List.copyOf(definitions.keySet())
        .forEach(
            name -> {
              if (listSources.containsKey(name)) {
                list(name, InvalidInputException::new);
              } else {
                named(name, InvalidInputException::new);
              }
            });
  }

  /** A formula that needs no state, action, draw or signal. */
  double constant(SourceNode source) {
    Term term = formula(source);
    if (!term.inputs.isEmpty()) {
      throw source.fault("it must be a number, or a formula of numbers and constant lets.");
    }
    if (term.isNumber()) {
      return term.numbers[0] + 0.0;
    }
    Frame frame = new Frame(List.of(term), 0, new BitSet(), 1);
    frame.run(1);
    return frame.finite(term, 0, () -> "");
  }

  int whole(SourceNode source, int least, int most) {
    double value = constant(source);
    if (value != Math.rint(value) || value < least || value > most) {
      throw source.fault(
          String.format(
              "it is %s, and must be a whole number from %s to %s.",
              Words.number(value), least, most));
    }
    return (int) value;
  }

  /** A list, or the name of one. */
  List<SourceNode> items(SourceNode source) {
    return listSources.getOrDefault(source.text(), source).list();
  }

  Term formula(SourceNode source) {
    return term(syntax.tree(source), source);
  }

  Term named(String name, Function<String, InvalidInputException> fault) {
    if (!known.containsKey(name)) {
      if (listSources.containsKey(name)) {
        throw fault.apply("is a list. Take one item, as in " + name + "[0].");
      }
      if (!definitions.containsKey(name)) {
        throw fault.apply(
            name.equals("step")
                ? "needs a horizon. Add one; or on a clock, use hour."
                : "is unknown. " + Suggestions.advice(name, definitions.keySet()));
      }
      known.put(name, once(name, fault, requireNonNull(definitions.get(name))));
    }
    return requireNonNull(known.get(name));
  }

  private double[] list(String name, Function<String, InvalidInputException> fault) {
    SourceNode source = listSources.get(name);
    if (source == null) {
      throw fault.apply(
          "takes an item of what is no list. " + Suggestions.advice(name, listSources.keySet()));
    }
    if (!lists.containsKey(name)) {
      lists.put(
          name,
          once(name, fault, () -> source.list().stream().mapToDouble(this::constant).toArray()));
    }
    return requireNonNull(lists.get(name));
  }

  private <T> T once(String name, Function<String, InvalidInputException> fault, Supplier<T> work) {
    if (!underWay.add(name)) {
      throw fault.apply(
          "closes a circle: "
              + underWay.stream()
                  .dropWhile(other -> !other.equals(name))
                  .collect(Collectors.joining(" needs "))
              + " needs "
              + name
              + ". Define one without the others.");
    }
    T result = work.get();
    underWay.remove(name);
    return result;
  }

  private Term term(FormulaParser.ExprContext part, SourceNode source) {
    Function<String, InvalidInputException> fault = faultAt(part, source);
    if (++depth > DEEPEST) {
      throw fault.apply(
          "lies more than "
              + DEEPEST
              + " operations deep. Put long tables into lists, and list each let after those that"
              + " it uses.");
    }
    List<Term> arguments = new ArrayList<>();
    for (FormulaParser.ExprContext inner : part.getRuleContexts(FormulaParser.ExprContext.class)) {
      arguments.add(term(inner, source));
    }
    Term term = combine(part, arguments, fault);
    depth--;
    return term;
  }

  private static Function<String, InvalidInputException> faultAt(
      ParserRuleContext part, SourceNode source) {
    Token first = part.start;
    int last = part.stop.getStopIndex();
    return complaint ->
        Syntax.fault(
            source,
            first,
            first.getInputStream().getText(Interval.of(first.getStartIndex(), last)),
            complaint);
  }

  private Term combine(
      FormulaParser.ExprContext part,
      List<Term> arguments,
      Function<String, InvalidInputException> fault) {
    if (part instanceof FormulaParser.NumberContext) {
      double value = Double.parseDouble(part.getText());
      if (Double.isInfinite(value)) {
        throw fault.apply("is too large a number.");
      }
      return terms.number(value);
    }
    if (part instanceof FormulaParser.NameContext) {
      return named(part.getText(), fault);
    }
    if (part instanceof FormulaParser.CallContext call) {
      return call(call.NAME().getText(), arguments, fault);
    }
    Term a = arguments.get(0);
    Term b = arguments.get(arguments.size() - 1);
    if (part instanceof FormulaParser.ItemContext item) {
      return terms.item(list(item.NAME().getText(), fault), a, fault);
    }
    if (part instanceof FormulaParser.UnaryContext unary) {
      return unary.op.getText().equals("+")
          ? a
          : terms.of(unary.op.getText().equals("-") ? Operation.NEGATE : Operation.NOT, fault, a);
    }
    if (part instanceof FormulaParser.ComparisonContext comparison) {
      rightSides.put(comparison, b);
      // As in Python, a < b < c is a < b and b < c.
      return comparison.expr(0) instanceof FormulaParser.ComparisonContext before
          ? terms.of(
              Operation.IF,
              fault,
              a,
              compare(comparison.op.getText(), requireNonNull(rightSides.remove(before)), b, fault),
              a)
          : compare(comparison.op.getText(), a, b, fault);
    }
    return !(part instanceof FormulaParser.BinaryContext binary)
        ? a
        : switch (binary.op.getText()) {
          case "and" -> terms.of(Operation.IF, fault, a, b, a);
          case "or" -> terms.of(Operation.IF, fault, a, a, b);
          default -> terms.of(requireNonNull(OPERATORS.get(binary.op.getText())), fault, a, b);
        };
  }

  private Term compare(String sign, Term a, Term b, Function<String, InvalidInputException> fault) {
    Term plain =
        switch (sign) {
          case "<", ">=" -> terms.of(Operation.LESS, fault, a, b);
          case ">", "<=" -> terms.of(Operation.LESS, fault, b, a);
          default -> terms.of(Operation.EQUAL, fault, a, b);
        };
    return sign.matches("[<>!]=") ? terms.of(Operation.NOT, fault, plain) : plain;
  }

  private Term call(
      String name, List<Term> arguments, Function<String, InvalidInputException> fault) {
    if (name.equals("mean")) {
      if (mean == null) {
        throw fault.apply("looks back in time, which only a rule for a model with every can.");
      }
      return mean.of(arguments, fault);
    }
    if (!FUNCTIONS.contains(name)) {
      throw fault.apply("calls no function. " + Suggestions.advice(name, FUNCTIONS));
    }
    boolean any = name.equals("min") || name.equals("max");
    int count = any ? 2 : name.equals("if") || name.equals("clamp") ? 3 : 1;
    if (any ? arguments.size() < count : arguments.size() != count) {
      throw fault.apply(
          String.format(
              "has %s arguments. Write %s(%s).",
              arguments.size(),
              name,
              any
                  ? "a, b, ..."
                  : count == 1 ? "x" : name.equals("if") ? "condition, a, b" : "x, low, high"));
    }
    Operation operation = Operation.valueOf(name.toUpperCase(Locale.ROOT));
    return any
        ? arguments.stream().reduce((a, b) -> terms.of(operation, fault, a, b)).orElseThrow()
        : terms.of(operation, fault, arguments.toArray(Term[]::new));
  }
}
