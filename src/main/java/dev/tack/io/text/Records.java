package dev.tack.io.text;

import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes and reads records by their components, so that a set of fields or options is declared once.
 */
public final class Records {
  /** A use of reflection. */
  public interface Call<T> {
    T run() throws ReflectiveOperationException;
  }

  private record Shape(List<RecordComponent> parts, Constructor<?> constructor) {}

  private static final Map<Class<?>, Shape> SHAPES = new ConcurrentHashMap<>();

  private Records() {}

  private static Shape shape(Class<?> record) {
    return SHAPES.computeIfAbsent(
        record,
        type -> {
          List<RecordComponent> parts = List.of(type.getRecordComponents());
          parts.forEach(part -> part.getAccessor().setAccessible(true));
          Constructor<?> constructor =
              call(
                  () ->
                      type.getDeclaredConstructor(
                          parts.stream().map(RecordComponent::getType).toArray(Class<?>[]::new)));
          constructor.setAccessible(true);
          return new Shape(parts, constructor);
        });
  }

  public static List<RecordComponent> parts(Class<?> type) {
    return shape(type).parts;
  }

  public static <T> T construct(Class<T> type, Function<RecordComponent, @Nullable Object> value) {
    Object[] values = parts(type).stream().map(value).toArray();
    return type.cast(call(() -> shape(type).constructor.newInstance(values)));
  }

  /** The components that are not null, by name and in order. */
  public static Map<String, Object> given(Record record) {
    Map<String, Object> given = new LinkedHashMap<>();
    for (RecordComponent part : parts(record.getClass())) {
      call(() -> Optional.ofNullable(part.getAccessor().invoke(record)))
          .ifPresent(value -> given.put(part.getName(), value));
    }
    return given;
  }

  /** What the method or constructor throws is thrown as it is. */
  public static <T> T call(Call<T> call) {
    try {
      return call.run();
    } catch (ReflectiveOperationException failure) {
      if (failure.getCause() instanceof Error error) {
        throw error;
      }
      throw failure.getCause() instanceof RuntimeException own
          ? own
          : new IllegalStateException(failure);
    }
  }
}
