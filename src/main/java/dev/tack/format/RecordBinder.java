package dev.tack.format;

import static java.util.Objects.requireNonNull;

import dev.tack.mdp.LimitException;
import dev.tack.sparse.DoubleList;
import dev.tack.sparse.IntList;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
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

  private record Shape(
      List<String> names,
      List<Type> types,
      List<Boolean> optional,
      List<Boolean> keepsEmpty,
      Constructor<?> constructor) {}

  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          List<RecordComponent> parts = List.of(type.getRecordComponents());
          try {
            Constructor<?> constructor =
                type.getDeclaredConstructor(
                    parts.stream().map(RecordComponent::getType).toArray(Class<?>[]::new));
            constructor.setAccessible(true);
            return new Shape(
                parts.stream().map(RecordComponent::getName).toList(),
                parts.stream().map(RecordComponent::getGenericType).toList(),
                parts.stream()
                    .map(part -> part.getAnnotatedType().isAnnotationPresent(Nullable.class))
                    .toList(),
                parts.stream().map(part -> part.isAnnotationPresent(KeepsEmpty.class)).toList(),
                constructor);
          } catch (NoSuchMethodException impossible) {
            throw new IllegalStateException(impossible);
          }
        }
      };

  private static final Map<Type, Function<JsonInput, Object>> READERS =
      Map.ofEntries(
          Map.entry(String.class, RecordBinder::text),
          Map.entry(
              Integer.class, input -> (int) input.whole(Integer.MIN_VALUE, Integer.MAX_VALUE)),
          Map.entry(Long.class, input -> input.whole(Long.MIN_VALUE, Long.MAX_VALUE)),
          Map.entry(Double.class, JsonInput::number),
          Map.entry(byte[].class, JsonInput::binary),
          Map.entry(double[].class, RecordBinder::doubles),
          Map.entry(int[].class, RecordBinder::ints),
          Map.entry(NamedSeries.class, NamedSeries::read),
          Map.entry(StateValues.class, StateValues::read),
          Map.entry(Numbers.class, Numbers::read),
          Map.entry(PairValues.class, PairValues::read),
          Map.entry(TransitionRows.class, TransitionRows::read),
          Map.entry(TransitionTable.class, TransitionTable::read),
          Map.entry(Tensor.class, Tensor::rewards),
          Map.entry(Start.class, Start::read));

  /** What a null in a list stands for. */
  private static final Map<Type, Object> ABSENT =
      Map.of(PairValues.class, PairValues.ABSENT, NamedSeries.class, NamedSeries.ABSENT);

  private RecordBinder() {}

  /** A component that is not {@code @Nullable} is required. */
  static <T> T bind(JsonInput input, Class<T> type) {
    Shape shape = SHAPES.get(type);
    input.object("an object");
    Object[] values = new Object[shape.names.size()];
    for (String name = input.nextField(); name != null; name = input.nextField()) {
      int index = shape.names.indexOf(name);
      if (index < 0) {
        throw input.unknownField(name, shape.names);
      }
      if (!input.is(JsonToken.VALUE_NULL)) {
        Object value = read(input, shape.types.get(index), name);
        // Generated clients send an empty list for a list that was never set.
        boolean unset =
            shape.optional.get(index)
                && !shape.keepsEmpty.get(index)
                && ((value instanceof List<?> list && list.isEmpty())
                    || (value instanceof StateValues named && named.values().isEmpty())
                    || (value instanceof TransitionRows rows && rows.builder().isEmpty()));
        values[index] = unset ? null : value;
      }
    }
    for (int i = 0; i < values.length; i++) {
      if (values[i] == null && !shape.optional.get(i)) {
        throw input.fault("lacks the field " + shape.names.get(i) + ".");
      }
    }
    try {
      return type.cast(shape.constructor.newInstance(values));
    } catch (ReflectiveOperationException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  private static Object read(JsonInput input, Type type, String field) {
    if (type instanceof ParameterizedType list) {
      input.list("a list");
      Type itemType = list.getActualTypeArguments()[0];
      List<Object> items = new ArrayList<>();
      while (input.nextItem()) {
        input.keep(1);
        input.hold(ITEM_BYTES);
        if ((itemType == PairValues.class || itemType == NamedSeries.class)
            && items.size() == input.limits().batchRounds()) {
          throw new LimitException(field + " has too many rounds", items.size(), "batch-rounds");
        }
        items.add(
            input.is(JsonToken.VALUE_NULL) && ABSENT.containsKey(itemType)
                ? requireNonNull(ABSENT.get(itemType))
                : read(input, itemType, field));
      }
      return items;
    }
    Function<JsonInput, Object> reader = READERS.get(type);
    return reader != null ? reader.apply(input) : bind(input, (Class<?>) type);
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
