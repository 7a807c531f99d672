package dev.tack.learn.engine;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.mdp.InvalidInputException;
import dev.tack.round.Round;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Which round of an engine is open, and which earlier ones still wait for their feedback. */
public final class Rounds {

  /** Stated limits, which bound the size of a checkpoint. */
  private static final int MOST_WAITING = 1000;

  private static final long MOST_WAITING_BYTES = 256L << 20;

  private final StateStore state;
  private final LongSupplier bytesOfEach;
  private final Slot opened;
  private final Slot waiting;
  private final Slot givenUp;
  private final Slot late;

  /** The latest round that has had its feedback. */
  private final Slot newest;

  private final RoundCalendar calendar;

  Rounds(StateStore state, LongSupplier bytesOfEach) {
    this.state = state;
    this.bytesOfEach = bytesOfEach;
    opened = state.slot("opened");
    waiting = state.slot("waiting");
    givenUp = state.slot("givenUp");
    late = state.slot("late");
    newest = state.slot("newest");
    calendar = new RoundCalendar(state.scope("calendar"));
  }

  /** From 1. */
  public long open() {
    return (long) opened.scalar() + 1;
  }

  /** Oldest first. */
  public List<Long> waiting() {
    return Arrays.stream(waiting.get()).mapToObj(round -> (long) round).toList();
  }

  public boolean waits(long round) {
    return place(round) >= 0;
  }

  private int place(long round) {
    return Arrays.binarySearch(waiting.get(), (double) round);
  }

  /** How many may wait at once. It depends on the MDP and the algorithm, and not on the machine. */
  public int mostWaiting() {
    return (int) Math.max(2, Math.min(MOST_WAITING, MOST_WAITING_BYTES / bytesOfEach.getAsLong()));
  }

  /** How many have had their feedback. */
  public long settled() {
    return open() - 1 - waiting.get().length - (long) givenUp.scalar();
  }

  /**
   * How often a round has been opened, or has stopped waiting. With nothing late, it is the settled
   * rounds.
   */
  public long moves() {
    return open() - 1 + (long) late.scalar();
  }

  /** Refuses one more waiting round than may be. A stored one is never refused. */
  void requireRoom() {
    int count = waiting.get().length;
    if (count >= mostWaiting()) {
      throw new InvalidInputException(
          String.format(
              "%s rounds are waiting, and this session holds no more. Send the loss of round %s, or"
                  + " give it up with DELETE /rounds/%s.",
              count, waiting().get(0), waiting().get(0)));
    }
  }

  /** Opens the next round. The last one waits, unless it is settled. */
  void openNext(boolean settled) {
    if (!settled) {
      int count = waiting.get().length;
      state.park(count);
      waiting.set(
          DoubleStream.concat(Arrays.stream(waiting.get()), DoubleStream.of((double) open()))
              .toArray());
    }
    opened.set(opened.scalar() + 1);
  }

  /** A round whose feedback has just come. */
  Round arrived(long round, @Nullable String time) {
    calendar.see(round, time);
    newest.set(Math.max(newest.scalar(), (double) round));
    return new Round(round, settled() + 1, (long) newest.scalar() - round, calendar.place(round));
  }

  /** A warning, if the newest time that was given is not trusted. */
  Optional<String> doubt() {
    return calendar.doubt();
  }

  /** The open round, as it is decided. */
  Round opened() {
    return new Round(open(), open(), 0, calendar.place(open()));
  }

  /**
   * Does some work with a waiting round's state in the open one's place. It then no longer waits.
   */
  <T> T resume(long round, Supplier<T> work) {
    if (!waits(round)) {
      throw new InvalidInputException("Round " + round + " is not waiting for its loss.");
    }
    T result = state.unpark(place(round), work);
    waiting.set(Arrays.stream(waiting.get()).filter(other -> other != round).toArray());
    late.set(late.scalar() + 1);
    return result;
  }

  void giveUp(long round) {
    givenUp.set(givenUp.scalar() + resume(round, () -> 1));
  }
}
