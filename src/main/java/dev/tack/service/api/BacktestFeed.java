package dev.tack.service.api;

import dev.tack.backtest.BacktestResult;
import dev.tack.backtest.RoundStory;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.LimitException;
import dev.tack.mdp.NotConvergedException;
import dev.tack.service.limits.Refusal;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/**
 * Writes a running backtest as lines of JSON: its progress, each round's stories, and last the
 * result or the reason why there is none.
 */
final class BacktestFeed {
  private static final long FLUSH_NANOS = 100_000_000;

  /** Has one field. The share that is done goes from 0 to 1. */
  private record Line(
      @Nullable Double done,
      @Nullable RoundStory story,
      @Nullable BacktestResult result,
      @Nullable String detail) {}

  private final JsonMapper json;
  private final OutputStream out;
  private final long steps;
  private long done;
  private long flushed = System.nanoTime() - FLUSH_NANOS;

  BacktestFeed(JsonMapper json, OutputStream out, long steps) {
    this.json = json;
    this.out = out;
    this.steps = steps;
  }

  /** The status has been sent long before a round may be refused, so a refusal is a line too. */
  void run(Function<BacktestFeed, BacktestResult> work) {
    try {
      try {
        write(new Line(null, null, work.apply(this), null));
      } catch (InvalidInputException | NotConvergedException | LimitException | Refusal refused) {
        write(new Line(null, null, null, refused.getMessage()));
      }
    } catch (UncheckedIOException cancelled) {
      // Nobody is left to tell.
    }
  }

  void tell(RoundStory story) {
    write(new Line(null, story, null, null));
  }

  void advance() {
    done++;
    if (System.nanoTime() - flushed > FLUSH_NANOS) {
      flushed = System.nanoTime();
      write(new Line((double) done / steps, null, null, null));
    }
  }

  private void write(Line line) {
    try {
      out.write(json.writeValueAsBytes(line));
      out.write('\n');
      if (line.done != null) {
        out.flush();
      }
    } catch (IOException gone) {
      throw new UncheckedIOException(gone);
    }
  }
}
