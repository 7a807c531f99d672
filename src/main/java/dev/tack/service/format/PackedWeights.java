package dev.tack.service.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.learn.engine.Engine;
import dev.tack.learn.legacy.FormatOneState;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;

/**
 * The experts' weights in a round, at 16 bits, for display. Each that shows follows the CRC-32C of
 * its expert's id. Release 1 wrote the expert's 16-bit number in place of that.
 */
public final class PackedWeights {
  private static final int STEPS = 0xffff;

  private final Map<Integer, Integer> byId = new HashMap<>();
  private final int[] byNumber;

  /** For unpacking the weights of an engine's session. */
  public PackedWeights(Engine engine) {
    List<String> ids = engine.expertIds();
    ids.forEach(id -> byId.put(key(id), byId.size()));
    byNumber = FormatOneState.expertIds(engine).stream().mapToInt(ids::indexOf).toArray();
  }

  public static byte[] pack(List<String> ids, double[] weights) {
    ByteBuffer buffer = ByteBuffer.allocate(6 * weights.length);
    for (int i = 0; i < weights.length; i++) {
      long steps = Math.round(weights[i] * STEPS);
      if (steps > 0) {
        buffer.putInt(key(ids.get(i))).putChar((char) steps);
      }
    }
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  /** In the order of the engine's experts. */
  public double[] unpack(Event event) {
    double[] weights = new double[byId.size()];
    ByteBuffer buffer = ByteBuffer.wrap(event.weights());
    boolean numbered = event.release() == 1;
    while (buffer.remaining() >= (numbered ? 4 : 6)) {
      int key = numbered ? buffer.getChar() : buffer.getInt();
      int expert =
          !numbered ? byId.getOrDefault(key, -1) : key < byNumber.length ? byNumber[key] : -1;
      double weight = (double) buffer.getChar() / STEPS;
      if (expert >= 0) {
        weights[expert] = weight;
      }
    }
    return weights;
  }

  private static int key(String id) {
    CRC32C crc = new CRC32C();
    crc.update(id.getBytes(UTF_8));
    return (int) crc.getValue();
  }
}
