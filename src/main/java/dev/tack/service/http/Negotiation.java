package dev.tack.service.http;

import static java.util.Objects.requireNonNull;

import dev.tack.io.text.Choices;
import dev.tack.mdp.Words;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.web.HttpMediaTypeNotAcceptableException;
import org.springframework.web.accept.HeaderContentNegotiationStrategy;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.server.ResponseStatusException;

/**
 * Settles the type of an answer before its route runs, so that a 406 never follows a change. The
 * API answers in JSON, whatever other converters the libraries bring.
 */
public final class Negotiation extends HeaderContentNegotiationStrategy {
  private static final MediaType CSV = new MediaType("text", "csv");

  private enum Format {
    JSON,
    CSV
  }

  @Override
  public List<MediaType> resolveMediaTypes(NativeWebRequest request)
      throws HttpMediaTypeNotAcceptableException {
    HttpServletRequest servlet = requireNonNull(request.getNativeRequest(HttpServletRequest.class));
    return servlet.getServletPath().startsWith("/api/")
        ? List.of(MediaType.APPLICATION_JSON)
        : super.resolveMediaTypes(request);
  }

  static void requireAcceptable(HttpServletRequest request, boolean orCsv) {
    boolean acceptable =
        (orCsv && request.getParameter("format") != null)
            || quality(request, MediaType.APPLICATION_JSON) > 0
            || (orCsv && quality(request, CSV) > 0);
    if (!acceptable) {
      throw new ResponseStatusException(
          HttpStatus.NOT_ACCEPTABLE,
          String.format(
              "The Accept header is %s, and this route answers in application/json%s. Accept that,"
                  + " or leave the header out.",
              Words.quote(request.getHeader(HttpHeaders.ACCEPT)), orCsv ? " or text/csv" : ""));
    }
  }

  /** Whether the parameter {@code format}, or else the Accept header, asks for CSV. */
  public static boolean wantsCsv(HttpServletRequest request, @Nullable String format) {
    if (format != null) {
      return Choices.choice("The query parameter format", format, Format.values()) == Format.CSV;
    }
    double csv = quality(request, CSV);
    double json = quality(request, MediaType.APPLICATION_JSON);
    // Of two that are wanted equally, the one that is listed first.
    return csv > json
        || (csv == json
            && accepted(request).stream()
                .filter(
                    range ->
                        range.getQualityValue() == csv
                            && (covers(range, CSV) || covers(range, MediaType.APPLICATION_JSON)))
                .limit(1)
                .anyMatch(range -> !covers(range, MediaType.APPLICATION_JSON)));
  }

  /** Begins an answer in CSV. */
  public static OutputStream csv(HttpServletResponse response) throws IOException {
    response.setContentType("text/csv;charset=UTF-8");
    return response.getOutputStream();
  }

  /** How much a type is wanted: by the most specific range that covers it (RFC 9110, 12.5.1). */
  private static double quality(HttpServletRequest request, MediaType type) {
    return accepted(request).stream()
        .filter(range -> covers(range, type))
        .max(
            Comparator.<MediaType>comparingInt(
                    range -> range.equalsTypeAndSubtype(type) ? 2 : range.isWildcardType() ? 0 : 1)
                .thenComparingDouble(MediaType::getQualityValue))
        .map(MediaType::getQualityValue)
        .orElse(0.0);
  }

  /** A client that takes {@code application/problem+json} takes JSON. */
  private static boolean covers(MediaType range, MediaType type) {
    return range.includes(type) || type.getSubtype().equals(range.getSubtypeSuffix());
  }

  private static List<MediaType> accepted(HttpServletRequest request) {
    try {
      List<MediaType> types =
          MediaType.parseMediaTypes(Collections.list(request.getHeaders(HttpHeaders.ACCEPT)));
      return types.isEmpty() ? List.of(MediaType.ALL) : types;
    } catch (InvalidMediaTypeException malformed) {
      return List.of();
    }
  }
}
