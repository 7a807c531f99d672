package dev.tack.service.session;

import dev.tack.mdp.InvalidInputException;
import java.util.List;
import java.util.function.Function;

/**
 * One page of a list.
 *
 * @param page its number, from 0
 * @param total how many items all pages hold
 */
public record Page<T>(List<T> items, int page, int size, long total) {
  /** Which page is wanted. */
  public record Request(int page, int size) {
    private static final int LARGEST = 10_000;

    /** Refuses a page that cannot exist. */
    public Request {
      if (page < 0
          || size < 1
          || size > LARGEST
          || (long) page * size > Integer.MAX_VALUE - LARGEST) {
        throw new InvalidInputException(
            String.format(
                "page is %s and size is %s. Pages count from 0, and size is between 1 and %s.",
                page, size, LARGEST));
      }
    }

    public int offset() {
      return page * size;
    }

    public <T> Page<T> of(List<T> items, long total) {
      return new Page<>(items, page, size, total);
    }
  }

  public <R> Page<R> map(Function<T, R> mapper) {
    return new Page<>(items.stream().map(mapper).toList(), page, size, total);
  }
}
