package dev.tack.io.json;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.tack.io.text.Records;
import dev.tack.mdp.LimitException;
import dev.tack.numeric.DoubleList;
import dev.tack.numeric.IntList;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/**
 * Fills a record from a JSON object. Unlike Jackson's own binding, it refuses an unknown field on
 * sight, not after buffering its value, which may be most of a very large body.
 */
final class RecordBinder {
  /**
   * What an item of a list takes on the heap, with its boxed numbers; and a text, beside its
   * characters.
   */
  private static final int ITEM_BYTES = 64;

  private static final int TEXT_BYTES = 48;

  /** A component of a record, or of one that is unwrapped into it. */
  private record Field(String name, Type type, boolean optional, boolean keepsEmpty) {}

  private static final Map<Class<?>, List<Field>> FIELDS = new ConcurrentHashMap<>();

  private static final Map<Type, Function<JsonInput, Object>> READERS =
      new ConcurrentHashMap<>(
          Map.of(
              String.class,
              RecordBinder::text,
              Integer.class,
              input -> (int) input.whole(Integer.MIN_VALUE, Integer.MAX_VALUE),
              Long.class,
              input -> input.whole(Long.MIN_VALUE, Long.MAX_VALUE),
              Double.class,
              JsonInput::number,
              Boolean.class,
              JsonInput::flag,
              byte[].class,
              JsonInput::binary,
              double[].class,
              RecordBinder::doubles,
              int[].class,
              RecordBinder::ints));

  private RecordBinder() {}

  /** A component that is not {@code @Nullable} is required. */
  static <T> T bind(JsonInput input, Class<T> type) {
    List<Field> fields = FIELDS.computeIfAbsent(type, record -> fieldsOf(record).toList());
    input.object("an object");
    Map<String, Object> values = new HashMap<>();
    for (String name = input.nextField(); name != null; name = input.nextField()) {
      Field field = find(fields, name, input);
      if (!input.is(JsonToken.VALUE_NULL)) {
        Object value = read(input, field.type, name);
        // Generated clients send an empty list for a list that was never set.
        boolean empty =
            value instanceof List<?> list
                ? list.isEmpty()
                : value instanceof Map<?, ?> map
                    ? map.isEmpty()
                    : value instanceof JsonValue own && own.isUnset();
        if (!empty || !field.optional || field.keepsEmpty) {
          values.put(name, value);
        }
      }
    }
    for (Field field : fields) {
      if (!field.optional && !values.containsKey(field.name)) {
        throw input.fault("lacks the field " + field.name + ".");
      }
    }
    return construct(type, values);
  }

  private static Stream<Field> fieldsOf(Class<?> type) {
    return Records.parts(type).stream()
        .flatMap(
            part ->
                isUnwrapped(part)
                    ? fieldsOf(part.getType())
                    : Stream.of(
                        new Field(
                            part.getName(),
                            part.getGenericType(),
                            part.getAnnotatedType().isAnnotationPresent(Nullable.class),
                            part.isAnnotationPresent(KeepsEmpty.class))));
  }

  private static boolean isUnwrapped(RecordComponent part) {
    return part.getAccessor().isAnnotationPresent(JsonUnwrapped.class);
  }

  private static Field find(List<Field> fields, String name, JsonInput input) {
    return fields.stream()
        .filter(field -> field.name.equals(name))
        .findFirst()
        .orElseThrow(() -> input.unknownField(name, fields.stream().map(Field::name).toList()));
  }

  private static <T> T construct(Class<T> type, Map<String, Object> values) {
    return Records.construct(
        type,
        part -> isUnwrapped(part) ? construct(part.getType(), values) : values.get(part.getName()));
  }

  private static Object read(JsonInput input, Type type, String field) {
    if (!(type instanceof ParameterizedType list)) {
      return READERS.computeIfAbsent(type, RecordBinder::readerOf).apply(input);
    }
    if (list.getRawType() == Map.class) {
      return numbersByName(input);
    }
    input.list("a list");
    Type itemType = list.getActualTypeArguments()[0];
    boolean ofRounds = itemType instanceof Class<?> item && JsonValue.class.isAssignableFrom(item);
    List<Object> items = new ArrayList<>();
    while (input.nextItem()) {
      input.keep(1);
      input.hold(ITEM_BYTES);
      if (ofRounds && items.size() == input.limits().batchRounds()) {
        throw new LimitException(field + " has too many rounds", items.size(), "batch-rounds");
      }
      items.add(read(input, itemType, field));
    }
    return items;
  }

  /** Every map in a request is one of these. */
  static Map<String, Double> numbersByName(JsonInput input) {
    input.object("an object, {name: number}");
    Map<String, Double> values = new LinkedHashMap<>();
    for (String name = input.nextField(); name != null; name = input.nextField()) {
      input.keep(12);
      values.put(name, input.number());
    }
    return values;
  }

  private static Function<JsonInput, Object> readerOf(Type type) {
    Class<?> own = (Class<?>) type;
    if (!JsonValue.class.isAssignableFrom(own)) {
      return input -> bind(input, own);
    }
    Method read =
        Arrays.stream(own.getDeclaredMethods())
            .filter(method -> method.getName().equals("read") && method.getParameterCount() == 1)
            .findFirst()
            .orElseThrow();
    read.setAccessible(true);
    return input -> Records.call(() -> read.invoke(null, input));
  }

  private static String text(JsonInput input) {
    String text = input.name();
    input.hold(TEXT_BYTES + text.length());
    return text;
  }

  private static double[] doubles(JsonInput input) {
    input.list("a list of numbers");
    DoubleList values = new DoubleList();
    while (input.nextItem()) {
      input.keep(1);
      values.add(input.number());
    }
    return values.toArray();
  }

  private static int[] ints(JsonInput input) {
    input.list("a list of whole numbers");
    IntList values = new IntList();
    while (input.nextItem()) {
      input.keep(1);
      values.add((int) input.whole(Integer.MIN_VALUE, Integer.MAX_VALUE));
    }
    return values.toArray();
  }
}
