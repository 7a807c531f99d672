package dev.tack.io.request;

import dev.tack.io.json.JsonInput;
import dev.tack.io.json.JsonValue;
import dev.tack.numeric.DoubleList;
import dev.tack.numeric.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import tools.jackson.core.JsonToken;

/** Nested lists of numbers, of up to three even dimensions. Only the non-zero cells are kept. */
public final class Tensor implements JsonValue {
  private static final int DEEPEST = 3;

  private final int[] shape = {-1, -1, -1};
  private final IntList cells = new IntList();
  private final DoubleList values = new DoubleList();
  private int rank;
  private int count;

  private final boolean unbounded;

  private Tensor(boolean unbounded) {
    this.unbounded = unbounded;
  }

  static Tensor probabilities(JsonInput input) {
    return read(input, false);
  }

  /** Rewards may be infinite. */
  static Tensor read(JsonInput input) {
    return read(input, true);
  }

  private static Tensor read(JsonInput input, boolean unbounded) {
    Tensor tensor = new Tensor(unbounded);
    tensor.readLevel(input, 0);
    return tensor;
  }

  private void readLevel(JsonInput input, int depth) {
    input.list("a list");
    int length = 0;
    for (; input.nextItem(); length++) {
      if (rank == 0 && (depth + 1 == DEEPEST || !input.is(JsonToken.START_ARRAY))) {
        rank = depth + 1;
      }
      if (depth + 1 != rank) {
        readLevel(input, depth + 1);
      } else {
        double value = unbounded ? input.unboundedNumber() : input.number();
        if (value != 0) {
          input.keep(2);
          cells.add(count);
          values.add(value);
        }
        count++;
      }
    }
    if (length == 0 || (shape[depth] >= 0 && shape[depth] != length)) {
      throw input.fault(
          length == 0
              ? "is empty."
              : String.format(
                  "has %s items, and the lists before it have %s. All must be equally long.",
                  length, shape[depth]));
    }
    shape[depth] = length;
  }

  List<Integer> shape() {
    return Arrays.stream(shape, 0, rank).boxed().toList();
  }

  /** The non-zero cells, numbered row by row, in rising order. */
  int[] cells() {
    return cells.toArray();
  }

  /** A way to look up any cell by its number. */
  IntToDoubleFunction lookup() {
    int[] sorted = cells();
    return cell -> {
      int at = Arrays.binarySearch(sorted, cell);
      return at < 0 ? 0 : values.get(at);
    };
  }
}
