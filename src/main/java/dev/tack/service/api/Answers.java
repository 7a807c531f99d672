package dev.tack.service.api;

import dev.tack.service.session.Created;
import dev.tack.service.session.Page;
import java.net.URI;
import java.util.AbstractList;
import java.util.List;
import java.util.UUID;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;

/** What the controllers' answers have in common. */
public final class Answers {
  public static final String IDEMPOTENCY_KEY = "Idempotency-Key";

  private Answers() {}

  /** 201, or 200 where an earlier attempt under the same key already created it. */
  static <T> ResponseEntity<T> created(Created<?> result, String collection, UUID id, T body) {
    return located(result.repeated() ? HttpStatus.OK : HttpStatus.CREATED, collection, id, body);
  }

  static <T> ResponseEntity<T> located(HttpStatus status, String collection, UUID id, T body) {
    return ResponseEntity.status(status)
        .location(URI.create("/api/v1/" + collection + "/" + id))
        .body(body);
  }

  /** The mark of figures that rest on estimates. It is left out of exact ones. */
  static @Nullable Boolean estimated(boolean partial) {
    return partial ? Boolean.TRUE : null;
  }

  /** A list whose items are made as it is written. */
  public static <T> List<T> lazyList(int size, IntFunction<T> item) {
    return new AbstractList<>() {
      @Override
      public T get(int index) {
        return item.apply(index);
      }

      @Override
      public int size() {
        return size;
      }
    };
  }

  public static <T> Page<T> page(Page.Request page, int total, IntFunction<T> item) {
    return page.of(
        lazyList(
            Math.max(0, Math.min(page.size(), total - page.offset())),
            i -> item.apply(page.offset() + i)),
        total);
  }
}
