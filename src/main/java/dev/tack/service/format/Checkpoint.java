package dev.tack.service.format;

import dev.tack.formula.Formulas;
import dev.tack.io.text.UnreadableException;
import dev.tack.learn.engine.Machine;
import dev.tack.learn.legacy.FormatOneState;
import dev.tack.learn.state.SavedState;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.LimitException;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * An engine's state as bytes, big-endian: "TACK", the version, the body, and the CRC-32C of all
 * that.
 *
 * <p>Version 2's body is the number of arrays, and for each its name, its labels and its values.
 * Labels and values are a length and the items, or −1 − i if they equal those of array i. Version
 * 1's body is a number that is no longer used, the number of arrays, and their values alone.
 */
public final class Checkpoint {
  private static final int MAGIC = 0x5441434b;
  private static final int VERSION = 2;

  /** Pieces are this small, so that a large state never needs one large block of the heap. */
  private static final int PIECE_BYTES = 250 << 10;

  private static final int NUMBERS_AT_ONCE = 1024;

  /** How many times an engine's estimate its state may be. A length beyond that is damage. */
  private static final int SIZE_MARGIN = 8;

  /** Why a checkpoint cannot be used. The message completes "The checkpoint …". */
  public static final class Unusable extends Exception {
    private static final long serialVersionUID = 1;

    Unusable(String why) {
      super(why);
    }
  }

  /** An array as a key. Its hash reads only some of it. */
  private record Values(double[] numbers) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Values values && Arrays.equals(numbers, values.numbers);
    }

    @Override
    public int hashCode() {
      int hash = numbers.length;
      for (int i = 0; i < numbers.length; i += 1 + numbers.length / 512) {
        hash = 31 * hash + Double.hashCode(numbers[i]);
      }
      return hash;
    }
  }

  private Checkpoint() {}

  /** Hands out the bytes piece by piece. */
  public static void write(SavedState state, Consumer<byte[]> sink) {
    List<SavedState.Entry> entries =
        state.entries().stream().filter(entry -> entry.values().length > 0).toList();
    CRC32C crc = new CRC32C();
    try (DataOutputStream out =
        new DataOutputStream(new CheckedOutputStream(Pieces.writer(PIECE_BYTES, sink), crc))) {
      out.writeInt(MAGIC);
      out.writeInt(VERSION);
      out.writeInt(entries.size());
      Map<List<String>, Integer> labelsAt = new HashMap<>();
      Map<Values, Integer> valuesAt = new HashMap<>();
      for (int i = 0; i < entries.size(); i++) {
        SavedState.Entry entry = entries.get(i);
        out.writeUTF(entry.name());
        if (writeLength(out, entry.labels().size(), labelsAt.putIfAbsent(entry.labels(), i))) {
          for (String label : entry.labels()) {
            out.writeUTF(label);
          }
        }
        if (writeLength(
            out, entry.values().length, valuesAt.putIfAbsent(new Values(entry.values()), i))) {
          writeNumbers(out, entry.values());
        }
      }
      out.writeInt((int) crc.getValue());
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  /** Says whether the items must follow, as no earlier array is their twin. */
  private static boolean writeLength(DataOutputStream out, int length, @Nullable Integer twin)
      throws IOException {
    out.writeInt(twin == null ? length : -1 - twin);
    return twin == null;
  }

  private static void writeNumbers(DataOutputStream out, double[] values) throws IOException {
    ByteBuffer buffer =
        ByteBuffer.allocate(Double.BYTES * Math.min(NUMBERS_AT_ONCE, values.length));
    for (int at = 0; at < values.length; at += NUMBERS_AT_ONCE) {
      int count = Math.min(NUMBERS_AT_ONCE, values.length - at);
      buffer.asDoubleBuffer().put(values, at, count);
      out.write(buffer.array(), 0, Double.BYTES * count);
    }
  }

  /** Loads an engine from pieces, which are asked for one by one until there is none. */
  public static void read(Supplier<byte @Nullable []> pieces, Machine engine) throws Unusable {
    read(pieces, engine, bytes -> {});
  }

  /**
   * Loads an engine from pieces, and announces what the state takes beyond the engine's estimate,
   * as waiting rounds do.
   */
  public static void read(
      Supplier<byte @Nullable []> pieces, Machine engine, LongConsumer allocating) throws Unusable {
    CRC32C crc = new CRC32C();
    try (DataInputStream in =
        new DataInputStream(new CheckedInputStream(Pieces.reader(pieces), crc))) {
      int version = in.readInt() == MAGIC ? in.readInt() : 0;
      if (version > VERSION) {
        throw new Unusable("has version " + version + ", which a later release of Tack wrote");
      }
      if (version == 1) {
        in.skipNBytes(Integer.BYTES);
      }
      List<SavedState.Entry> entries = readEntries(in, version > 1, engine, allocating);
      if (version < 1 || (int) crc.getValue() != in.readInt() || in.read() >= 0) {
        throw new Unusable("is damaged");
      }
      engine.load(
          version > 1
              ? new SavedState(entries)
              : FormatOneState.read(
                  entries.stream().map(SavedState.Entry::values).toArray(double[][]::new),
                  true,
                  engine.withRounds()));
    } catch (InvalidInputException | LimitException | UnreadableException ofTheSource) {
      throw ofTheSource;
    } catch (IOException | IndexOutOfBoundsException | IllegalArgumentException damaged) {
      throw new Unusable("is damaged");
    }
  }

  private static List<SavedState.Entry> readEntries(
      DataInputStream in, boolean named, Machine engine, LongConsumer allocating)
      throws IOException {
    List<SavedState.Entry> entries = new ArrayList<>();
    long largestArray = SIZE_MARGIN * (engine.bytes() + Formulas.MOST_CASES_A_ROUND);
    long room = largestArray + SIZE_MARGIN * engine.mostGrowth();
    long announced = room - engine.bytes();
    int lastRow = -1;
    for (int count = in.readInt(); entries.size() < count; ) {
      String name = named ? in.readUTF() : "";
      int labelCount = named ? in.readInt() : 0;
      List<String> labels =
          labelCount < 0 ? entries.get(-1 - labelCount).labels() : new ArrayList<>();
      while (labels.size() < labelCount && room > 0) {
        labels.add(in.readUTF());
        room -= 64 + labels.get(labels.size() - 1).length();
      }
      int length = in.readInt();
      int row = new SavedState.Entry(name, labels, new double[0]).row();
      // The empty rows that were left out before it take their places too.
      room -= 8L * Math.max(0, (long) row - lastRow - 1);
      lastRow = row;
      room -= 64 + name.length() + (long) Double.BYTES * Math.max(0, length);
      if (room < 0 || (long) Double.BYTES * length > largestArray) {
        throw new IOException("The state is larger than its learner's.");
      }
      if (room < announced) {
        allocating.accept(announced - room + PIECE_BYTES);
        announced = room - PIECE_BYTES;
      }
      entries.add(
          new SavedState.Entry(
              name,
              labels,
              length < 0 ? entries.get(-1 - length).values() : readNumbers(in, length)));
    }
    return entries;
  }

  private static double[] readNumbers(DataInputStream in, int length) throws IOException {
    double[] values = new double[length];
    ByteBuffer buffer = ByteBuffer.allocate(Double.BYTES * Math.min(NUMBERS_AT_ONCE, length));
    for (int at = 0; at < length; at += NUMBERS_AT_ONCE) {
      int count = Math.min(NUMBERS_AT_ONCE, length - at);
      in.readFully(buffer.array(), 0, Double.BYTES * count);
      buffer.asDoubleBuffer().get(values, at, count);
    }
    return values;
  }
}
