package dev.tack.web;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.format.InputLimits;
import dev.tack.format.Text;
import dev.tack.mdp.LimitException;
import dev.tack.mdp.Words;
import dev.tack.session.Limits;
import dev.tack.session.Refusal;
import jakarta.servlet.http.HttpServletRequest;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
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
 * Reads request bodies for the controllers. Large ones share a budget, which they hold until their
 * request ends, so that many at once cannot exhaust the heap.
 */
@Component
class Bodies implements HandlerMethodArgumentResolver {
  private static final String HELD = Bodies.class.getName();
  private static final int SMALL = 128 << 10;
  private static final int KIB = 1 << 10;

  /** What is parsed from a body takes up to this many times its size. */
  private static final int SWELLING = 4;

  private final Limits limits;
  private final InputLimits inputLimits;
  private final int budgetKib;
  private final Semaphore budget;

  Bodies(Limits limits) {
    this.limits = limits;
    inputLimits = limits.input();
    budgetKib = (int) (limits.bodyBytes() / KIB) + 1;
    budget = new Semaphore(budgetKib, true);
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
      throws IOException, InterruptedException {
    HttpServletRequest request =
        requireNonNull(webRequest.getNativeRequest(HttpServletRequest.class));
    Body.Kind kind = requireNonNullElse(Body.Kind.of(request.getContentType()), Body.Kind.JSON);
    return new Body(
        Text.of(bytes(request), charset(request)),
        kind,
        inputLimits,
        requireNonNullElse(request.getQueryString(), ""));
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

  private byte[] bytes(HttpServletRequest request) throws IOException, InterruptedException {
    long length = request.getContentLengthLong();
    InputStream in = request.getInputStream();
    if (length < 0) {
      byte[] head = in.readNBytes(SMALL);
      if (head.length < SMALL) {
        return checked(head);
      }
      hold(request, limits.bodyBytes());
      return checked(
          new SequenceInputStream(new ByteArrayInputStream(head), in)
              .readNBytes((int) limits.bodyBytes() + 1));
    }
    requireWithin(length);
    if (length >= SMALL) {
      hold(request, length);
    }
    byte[] bytes = new byte[(int) length];
    new DataInputStream(in).readFully(bytes);
    return bytes;
  }

  private byte[] checked(byte[] bytes) {
    requireWithin(bytes.length);
    return bytes;
  }

  private void requireWithin(long length) {
    if (length > limits.bodyBytes()) {
      throw new LimitException("The body has too many bytes", limits.bodyBytes(), "body");
    }
  }

  private void hold(HttpServletRequest request, long length) throws InterruptedException {
    int wanted = (int) Math.min(budgetKib, SWELLING * length / KIB);
    if (!budget.tryAcquire(wanted, limits.sessionWait().toMillis(), TimeUnit.MILLISECONDS)) {
      throw new Refusal(
          Refusal.Reason.UNAVAILABLE,
          "Other large requests are taking the memory that this one needs. Try again.");
    }
    request.setAttribute(HELD, wanted);
  }

  void release(HttpServletRequest request) {
    if (request.getAttribute(HELD) instanceof Integer held) {
      request.removeAttribute(HELD);
      budget.release(held);
    }
  }
}
