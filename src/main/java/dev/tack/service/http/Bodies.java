package dev.tack.service.http;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.io.table.Workbook;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Text;
import dev.tack.io.text.Unzipped;
import dev.tack.mdp.LimitException;
import dev.tack.mdp.Words;
import dev.tack.service.limits.Limits;
import dev.tack.service.limits.MemoryBudget;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.server.ResponseStatusException;

/**
 * Reads request bodies for the controllers, and unpacks gzip. Memory is reserved as the bytes
 * arrive, so a slow upload holds only what it has sent.
 */
@Component
public class Bodies implements HandlerMethodArgumentResolver {
  private static final Pattern KNOWN_ENCODING = Pattern.compile("(?i)identity|(x-)?gzip|utf-?8|");

  private static final int PIECE = 256 << 10;

  private final Limits limits;
  private final InputLimits inputLimits;
  private final MemoryBudget budget;

  Bodies(Limits limits, MemoryBudget budget) {
    this.limits = limits;
    this.budget = budget;
    inputLimits = limits.input().announcingTo(budget::reserve);
  }

  @Override
  public boolean supportsParameter(MethodParameter parameter) {
    return parameter.getParameterType() == Body.class;
  }

  @Override
  public Body resolveArgument(
      MethodParameter parameter,
      @Nullable ModelAndViewContainer container,
      NativeWebRequest webRequest,
      @Nullable WebDataBinderFactory binders)
      throws IOException {
    HttpServletRequest request =
        requireNonNull(webRequest.getNativeRequest(HttpServletRequest.class));
    Body.Kind kind = requireNonNullElse(Body.Kind.of(request.getContentType()), Body.Kind.JSON);
    Charset charset = charset(request);
    return new Body(
        kind == Body.Kind.CSV
            ? Workbook.orText(
                bytes(request),
                charset,
                request.getParameter("sheet"),
                limits.bodyBytes(),
                budget::reserve)
            : Text.of(bytes(request), charset),
        kind,
        inputLimits,
        requireNonNullElse(request.getQueryString(), ""),
        limits.bodyBytes());
  }

  private static @Nullable Charset charset(HttpServletRequest request) {
    try {
      return MediaType.parseMediaType(request.getContentType()).getCharset();
    } catch (InvalidMediaTypeException unknown) {
      throw new ResponseStatusException(
          HttpStatus.UNSUPPORTED_MEDIA_TYPE,
          "The Content-Type "
              + Words.quote(request.getContentType())
              + " is malformed, or its charset is unknown.",
          unknown);
    }
  }

  /** The body as it streams in, unpacked if it is gzip. */
  public static InputStream stream(HttpServletRequest request) throws IOException {
    String encoding =
        requireNonNullElse(request.getHeader(HttpHeaders.CONTENT_ENCODING), "identity");
    if (!KNOWN_ENCODING.matcher(encoding).matches()) {
      throw new ResponseStatusException(
          HttpStatus.UNSUPPORTED_MEDIA_TYPE,
          "The Content-Encoding is "
              + Words.quote(encoding)
              + ". Send the body as it is, or in gzip.");
    }
    PushbackInputStream in = new PushbackInputStream(request.getInputStream(), 2);
    byte[] head = in.readNBytes(2);
    in.unread(head);
    boolean gzip = head.length == 2 && head[0] == 0x1f && head[1] == (byte) 0x8b;
    return gzip || encoding.toLowerCase(Locale.ROOT).endsWith("gzip") ? Unzipped.of(in) : in;
  }

  private byte[] bytes(HttpServletRequest request) throws IOException {
    // Before the first read, which is what tells a client that expects 100 to go on.
    requireWithin(request.getContentLengthLong());
    InputStream in = stream(request);
    byte[] piece = in.readNBytes(PIECE);
    requireWithin(piece.length);
    if (piece.length < PIECE) {
      return piece;
    }
    ByteBuffer whole;
    try (MemoryBudget.Scope scratch = budget.open()) {
      List<byte[]> pieces = new ArrayList<>();
      long length = 0;
      for (; piece.length > 0; piece = in.readNBytes(PIECE)) {
        length += piece.length;
        requireWithin(length);
        budget.reserve(piece.length);
        pieces.add(piece);
      }
      budget.reserve(length);
      whole = ByteBuffer.allocate((int) length);
      pieces.forEach(whole::put);
    }
    budget.reserve(whole.capacity());
    return whole.array();
  }

  private void requireWithin(long length) {
    if (length > limits.bodyBytes()) {
      throw new LimitException("The body has too many bytes", limits.bodyBytes(), "body");
    }
  }
}
