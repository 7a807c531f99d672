package dev.tack.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.mdp.InvalidInputException;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A body with its encoding worked out: from a byte-order mark, the declared charset, the zero bytes
 * of UTF-16, or else UTF-8 where it is valid and Windows-1252 where it is not.
 *
 * @param offset where the text starts, past any byte-order mark
 * @param warnings what the user should know of how it was decoded
 * @param isSheet whether it was made from a workbook, whose rows are its lines
 */
public record Text(
    byte[] bytes, int offset, Charset charset, List<String> warnings, boolean isSheet) {
  public Text(byte[] bytes, int offset, Charset charset, List<String> warnings) {
    this(bytes, offset, charset, warnings, false);
  }

  /** Does some reading. If the text is a workbook's sheet, a refusal speaks of its rows. */
  public <T> T naming(Supplier<T> reading) {
    try {
      return reading.get();
    } catch (InvalidInputException refused) {
      throw isSheet
          ? new InvalidInputException(placed(String.valueOf(refused.getMessage())))
          : refused;
    }
  }

  /** A message, with a sheet's word for a line. */
  public String placed(String message) {
    return isSheet ? message.replace("CSV line", "Sheet row") : message;
  }

  private static final Charset WINDOWS = Charset.forName("windows-1252");

  /** Works out the encoding, and refuses bytes that are no text. */
  public static Text of(byte[] bytes, @Nullable Charset declared) {
    String head = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
    if (head.startsWith("504b0304") || head.startsWith("d0cf11e0") || head.startsWith("1f8b")) {
      throw new UnreadableException(
          "The body is a compressed file, or a spreadsheet that is not .xlsx. Unpack it, or save it"
              + " as CSV.");
    }
    Text marked = marked(bytes, head);
    Text text =
        marked != null
            ? marked
            : new Text(
                bytes,
                0,
                declared != null && !declared.equals(UTF_8) ? declared : unmarked(head),
                List.of());
    if (text.valid()) {
      return text;
    }
    Text fallback =
        new Text(
            bytes,
            0,
            WINDOWS,
            List.of(
                "The body is not UTF-8, and was read as Windows-1252. If names look wrong, add"
                    + " their charset to the Content-Type header."));
    if (marked == null && text.charset.equals(UTF_8) && fallback.valid() && !holdsUtf8(bytes)) {
      return fallback;
    }
    throw new UnreadableException(
        "The body is not valid "
            + text.charset
            + ": it is cut short, or in another encoding, or mixes two. Save it as UTF-8, or add"
            + " its charset to the Content-Type header.");
  }

  private static @Nullable Text marked(byte[] bytes, String head) {
    if (head.equals("fffe0000") || head.equals("0000feff")) {
      return new Text(
          bytes, 4, Charset.forName(head.startsWith("ff") ? "UTF-32LE" : "UTF-32BE"), List.of());
    }
    if (head.startsWith("fffe") || head.startsWith("feff")) {
      return new Text(
          bytes,
          2,
          head.startsWith("ff") ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE,
          List.of());
    }
    return head.startsWith("efbbbf")
        ? new Text(
            bytes,
            head.equals("efbbbfef") && bytes.length > 5 && bytes[4] == (byte) 0xbb ? 6 : 3,
            UTF_8,
            List.of())
        : null;
  }

  private static Charset unmarked(String head) {
    if (head.length() < 8 || !head.contains("00")) {
      return UTF_8;
    }
    return head.startsWith("00") && head.startsWith("00", 4)
        ? StandardCharsets.UTF_16BE
        : head.startsWith("00", 2) && head.startsWith("00", 6) ? StandardCharsets.UTF_16LE : UTF_8;
  }

  /** Whether some accented Latin letter is in UTF-8, so that a code page would garble it. */
  private static boolean holdsUtf8(byte[] bytes) {
    return IntStream.range(1, bytes.length)
        .anyMatch(i -> bytes[i - 1] == (byte) 0xc3 && (bytes[i] & 0xc0) == 0x80);
  }

  private boolean valid() {
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes, offset, bytes.length - offset);
    CharBuffer out = CharBuffer.allocate(1024);
    CoderResult result;
    do {
      result = decoder.decode(in, out.clear(), true);
    } while (result.isOverflow());
    return !result.isError();
  }

  public String whole() {
    return new String(bytes, offset, bytes.length - offset, charset);
  }

  public BufferedReader reader() {
    return new BufferedReader(
        new InputStreamReader(
            new ByteArrayInputStream(bytes, offset, bytes.length - offset), charset));
  }
}
