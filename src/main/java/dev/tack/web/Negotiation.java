package dev.tack.web;

import static java.util.Objects.requireNonNull;

import dev.tack.format.Options;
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
final class Negotiation extends HeaderContentNegotiationStrategy {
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
            || accepted(request).stream()
                .anyMatch(type -> isJson(type) || (orCsv && type.includes(CSV)));
    if (!acceptable) {
      throw new ResponseStatusException(
          HttpStatus.NOT_ACCEPTABLE,
          "The Accept header is "
              + Words.quote(request.getHeader(HttpHeaders.ACCEPT))
              + ", and this route answers in application/json"
              + (orCsv ? " or text/csv" : "")
              + ". Accept that, or leave the header out.");
    }
  }

  /** Whether the parameter {@code format}, or else the Accept header, asks for CSV. */
  static boolean wantsCsv(HttpServletRequest request, @Nullable String format) {
    if (format != null) {
      return Options.choice("The query parameter format", format, Format.values()) == Format.CSV;
    }
    return accepted(request).stream()
        .filter(type -> isJson(type) || type.includes(CSV))
        .max(Comparator.comparingDouble(MediaType::getQualityValue))
        .filter(type -> !isJson(type))
        .isPresent();
  }

  /** Begins an answer in CSV. */
  static OutputStream csv(HttpServletResponse response) throws IOException {
    response.setContentType("text/csv;charset=UTF-8");
    return response.getOutputStream();
  }

  private static boolean isJson(MediaType type) {
    return type.includes(MediaType.APPLICATION_JSON) || "json".equals(type.getSubtypeSuffix());
  }

  private static List<MediaType> accepted(HttpServletRequest request) {
    try {
      List<MediaType> types =
          MediaType.parseMediaTypes(Collections.list(request.getHeaders(HttpHeaders.ACCEPT)));
      return types.isEmpty()
          ? List.of(MediaType.ALL)
          : types.stream().filter(type -> type.getQualityValue() > 0).toList();
    } catch (InvalidMediaTypeException malformed) {
      return List.of();
    }
  }
}
