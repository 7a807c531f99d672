package dev.tack.formula;

import dev.tack.formula.syntax.FormulaLexer;
import dev.tack.formula.syntax.FormulaParser;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;

/** Parses one formula by {@code Formula.g4}, and says how to mend one that is none. */
final class Syntax {
  private static final int LONGEST = 2000;
  private static final int DEEPEST = 50;

  /** What people write for what the language has. */
  private static final Map<String, String> MEANT =
      Map.of(
          "=",
          "Compare with ==.",
          "&",
          "Write and.",
          "|",
          "Write or.",
          "!",
          "Write not, or !=.",
          "?",
          "Write if(condition, a, b).",
          "if",
          "Write if(condition, a, b).",
          "/",
          "For whole division, write floor(a / b).",
          ",",
          "A decimal mark is a point.",
          "−",
          "Write the minus as -.");

  private final Map<String, FormulaParser.ExprContext> trees = new ConcurrentHashMap<>();

  /** Each formula is parsed once, however many values of its parameters a model is read with. */
  FormulaParser.ExprContext tree(SourceNode source) {
    return trees.computeIfAbsent(source.scalar(), text -> parse(source));
  }

  private static FormulaParser.ExprContext parse(SourceNode source) {
    String text = source.scalar();
    if (text.length() > LONGEST) {
      throw source.fault(
          String.format(
              "it has %s characters, and a formula may have %s. Name its parts under let.",
              text.length(), LONGEST));
    }
    CommonTokenStream tokens =
        new CommonTokenStream(new FormulaLexer(CharStreams.fromString(text)));
    tokens.fill();
    requireBrackets(tokens.getTokens(), source);
    FormulaParser parser =
        new FormulaParser(tokens) {
          @Override
          public void enterRecursionRule(
              ParserRuleContext part, int state, int rule, int precedence) {
            if (_precedenceStack.size() > Scope.DEEPEST) {
              throw source.fault("it lies more than " + Scope.DEEPEST + " operations deep.");
            }
            super.enterRecursionRule(part, state, rule, precedence);
          }
        };
    parser.removeErrorListeners();
    parser.setErrorHandler(new BailErrorStrategy());
    parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
    try {
      return parser.formula().expr();
    } catch (ParseCancellationException failure) {
      Token wrong =
          failure.getCause() instanceof RecognitionException cause
              ? cause.getOffendingToken()
              : parser.getCurrentToken();
      boolean value =
          wrong.getType() == FormulaLexer.NAME
              || wrong.getType() == FormulaLexer.NUMBER
              || wrong.getText().equals("(");
      throw wrong.getType() == Token.EOF
          ? source.fault(Words.quote(text) + " ends where a value should follow.")
          : fault(
              source,
              wrong,
              wrong.getText(),
              "cannot stand there. "
                  + MEANT.getOrDefault(
                      wrong.getText(),
                      value
                          ? "Is an operator such as * missing before it?"
                          : "A formula has only numbers, names, operators and functions."));
    }
  }

  private static void requireBrackets(List<Token> tokens, SourceNode source) {
    Deque<Token> open = new ArrayDeque<>();
    for (Token token : tokens) {
      String text = token.getText();
      if (text.equals("(") || text.equals("[")) {
        open.push(token);
      } else if ((text.equals(")") || text.equals("]"))
          && (open.isEmpty() || !closing(open.pop()).equals(text))) {
        throw fault(
            source,
            token,
            text,
            "closes no bracket of its kind. Remove it, or open one before it.");
      }
      if (open.size() > DEEPEST) {
        throw fault(
            source,
            token,
            text,
            "is nested more than " + DEEPEST + " deep. Name the parts under let.");
      }
    }
    if (!open.isEmpty()) {
      Token last = open.pop();
      throw fault(
          source,
          last,
          last.getText(),
          "is never closed. Add "
              + closing(last)
              + (source.quoted()
                  ? "."
                  : ", or inside YAML's {...} put quotes around the formula."));
    }
  }

  private static String closing(Token opening) {
    return opening.getText().equals("(") ? ")" : "]";
  }

  /** A complaint about a part of a formula that begins at a token. */
  static InvalidInputException fault(
      SourceNode source, Token first, String part, String complaint) {
    return source.fault(
        String.format(
            "%s%s %s",
            Words.quote(part),
            part.equals(source.text())
                ? ""
                : ", at character "
                    + (first.getStartIndex() + 1)
                    + " of "
                    + Words.quote(source.scalar())
                    + ",",
            complaint));
  }
}
