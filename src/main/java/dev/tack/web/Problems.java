package dev.tack.web;

import dev.tack.format.UnreadableException;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.LimitException;
import dev.tack.mdp.NotConvergedException;
import dev.tack.mdp.Words;
import dev.tack.session.Refusal;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Locale;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.servlet.resource.NoResourceFoundException;
import tools.jackson.databind.json.JsonMapper;

/** Turns every failure into a {@link Problem}. None shows a class name or a stack trace. */
@RestControllerAdvice
class Problems {
  private static final Logger LOG = LoggerFactory.getLogger(Problems.class);

  @ExceptionHandler
  void handle(Throwable thrown, HttpServletResponse response) throws Throwable {
    Throwable failure =
        thrown instanceof ServletException && thrown.getCause() != null
            ? thrown.getCause()
            : thrown;
    if (response.isCommitted()) {
      // The server then breaks the connection, so no client takes the part for the whole.
      throw thrown;
    }
    if (response.containsHeader(HttpHeaders.CONTENT_DISPOSITION)) {
      response.setHeader(HttpHeaders.CONTENT_DISPOSITION, "inline");
    }
    if (failure instanceof Refusal refusal) {
      HttpStatus status =
          switch (refusal.reason()) {
            case NOT_FOUND -> HttpStatus.NOT_FOUND;
            case CONFLICT -> HttpStatus.CONFLICT;
            case SESSION_BUSY -> HttpStatus.TOO_MANY_REQUESTS;
            case UNAVAILABLE -> HttpStatus.SERVICE_UNAVAILABLE;
          };
      write(
          response,
          new Problem(
              status.getReasonPhrase(),
              status.value(),
              String.valueOf(refusal.getMessage()),
              refusal.openRound()));
    } else if (failure instanceof ErrorResponse known) {
      known
          .getHeaders()
          .forEach((name, values) -> values.forEach(value -> response.addHeader(name, value)));
      String detail =
          failure instanceof NoResourceFoundException
              ? "There is no such route. /swagger-ui.html lists them."
              : known.getBody().getDetail();
      write(response, HttpStatus.valueOf(known.getStatusCode().value()), String.valueOf(detail));
    } else {
      handleOwn(failure, response);
    }
  }

  private void handleOwn(Throwable failure, HttpServletResponse response) throws IOException {
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof InvalidInputException) {
      write(response, HttpStatus.UNPROCESSABLE_CONTENT, message);
    } else if (failure instanceof NotConvergedException) {
      write(response, HttpStatus.UNPROCESSABLE_CONTENT, message + " Nothing was changed.");
    } else if (failure instanceof LimitException) {
      write(response, HttpStatus.CONTENT_TOO_LARGE, message);
    } else if (failure instanceof UnreadableException) {
      write(response, HttpStatus.BAD_REQUEST, message);
    } else if (failure instanceof MethodArgumentTypeMismatchException wrong) {
      String type = String.valueOf(wrong.getRequiredType()).toLowerCase(Locale.ROOT);
      write(
          response,
          HttpStatus.BAD_REQUEST,
          "The query parameter "
              + wrong.getName()
              + " is "
              + Words.quote(String.valueOf(wrong.getValue()))
              + ". It must be "
              + (type.endsWith("boolean")
                  ? "true or false."
                  : type.endsWith("double") ? "a number." : "a whole number."));
    } else if (failure instanceof InvalidParameterException
        || failure instanceof InvalidMediaTypeException) {
      write(
          response,
          HttpStatus.BAD_REQUEST,
          "The query or a header is malformed. Percent-encode names as UTF-8.");
    } else if (failure instanceof IOException) {
      write(
          response,
          HttpStatus.BAD_REQUEST,
          "The body ended before its stated length. Send it again.");
    } else if (failure instanceof OutOfMemoryError || failure instanceof InterruptedException) {
      LOG.error("A request ran out of memory or was interrupted.", failure);
      write(
          response,
          HttpStatus.SERVICE_UNAVAILABLE,
          "The service is short of memory, or stopping. Try again, or give it a larger heap.");
    } else {
      LOG.error("A request failed unexpectedly.", failure);
      write(
          response,
          HttpStatus.INTERNAL_SERVER_ERROR,
          "Tack has a fault, which its log describes. Please report it.");
    }
  }

  void write(HttpServletResponse response, HttpStatus status, String detail) throws IOException {
    write(response, new Problem(status.getReasonPhrase(), status.value(), detail, null));
  }

  private static void write(HttpServletResponse response, Problem problem) throws IOException {
    response.resetBuffer();
    response.setStatus(problem.status());
    if (problem.status() == HttpStatus.TOO_MANY_REQUESTS.value()
        || problem.status() == HttpStatus.SERVICE_UNAVAILABLE.value()) {
      response.setHeader(HttpHeaders.RETRY_AFTER, "1");
    }
    byte[] body = JsonMapper.shared().writeValueAsBytes(problem);
    response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
    response.setContentLength(body.length);
    response.getOutputStream().write(body);
  }
}
