package dev.tack.service.http;

import dev.tack.io.text.UnreadableException;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.LimitException;
import dev.tack.mdp.NotConvergedException;
import dev.tack.mdp.Words;
import dev.tack.service.database.StorageFailure;
import dev.tack.service.limits.Refusal;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.util.Locale;
import java.util.Optional;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.servlet.resource.NoResourceFoundException;
import tools.jackson.databind.json.JsonMapper;

/** Turns every failure into a {@link ProblemDetail}. None shows a class name or a stack trace. */
@RestControllerAdvice
class ErrorAnswers {
  private static final Logger LOG = LoggerFactory.getLogger(ErrorAnswers.class);

  private final JsonMapper json;

  ErrorAnswers(JsonMapper json) {
    this.json = json;
  }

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
    if (failure instanceof ErrorResponse known) {
      known
          .getHeaders()
          .forEach((name, values) -> values.forEach(value -> response.addHeader(name, value)));
    }
    write(response, explain(failure));
  }

  private static ProblemDetail explain(Throwable failure) {
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof Refusal refusal) {
      ProblemDetail problem = problem(status(refusal), message);
      Optional.ofNullable(refusal.openRound())
          .ifPresent(round -> problem.setProperty("openRound", round));
      return problem;
    } else if (failure instanceof StorageFailure) {
      return problem(HttpStatus.SERVICE_UNAVAILABLE, message);
    } else if (failure instanceof InvalidInputException) {
      return problem(HttpStatus.UNPROCESSABLE_CONTENT, message);
    } else if (failure instanceof NotConvergedException) {
      return problem(HttpStatus.UNPROCESSABLE_CONTENT, message + " Nothing was changed.");
    } else if (failure instanceof LimitException) {
      return problem(HttpStatus.CONTENT_TOO_LARGE, message);
    } else if (failure instanceof UnreadableException) {
      return problem(HttpStatus.BAD_REQUEST, message);
    }
    return explainForeign(failure);
  }

  private static HttpStatus status(Refusal refusal) {
    return switch (refusal.reason()) {
      case NOT_FOUND -> HttpStatus.NOT_FOUND;
      case CONFLICT -> HttpStatus.CONFLICT;
      case SESSION_BUSY -> HttpStatus.TOO_MANY_REQUESTS;
      case UNAVAILABLE -> HttpStatus.SERVICE_UNAVAILABLE;
    };
  }

  /** The failures of the framework and the server. */
  private static ProblemDetail explainForeign(Throwable failure) {
    if (failure instanceof NoResourceFoundException) {
      return problem(HttpStatus.NOT_FOUND, "There is no such route. /swagger-ui.html lists them.");
    } else if (failure instanceof ErrorResponse known) {
      return problem(
          HttpStatus.valueOf(known.getStatusCode().value()),
          String.valueOf(known.getBody().getDetail()));
    } else if (failure instanceof MethodArgumentTypeMismatchException wrong) {
      String type = String.valueOf(wrong.getRequiredType()).toLowerCase(Locale.ROOT);
      return problem(
          HttpStatus.BAD_REQUEST,
          String.format(
              "The query parameter %s is %s. It must be %s",
              wrong.getName(),
              Words.quote(String.valueOf(wrong.getValue())),
              type.endsWith("boolean")
                  ? "true or false."
                  : type.endsWith("double") ? "a number." : "a whole number."));
    } else if (failure instanceof InvalidParameterException
        || failure instanceof InvalidMediaTypeException) {
      return problem(
          HttpStatus.BAD_REQUEST,
          "The query or a header is malformed. Percent-encode names as UTF-8.");
    } else if (failure instanceof IOException) {
      return problem(
          HttpStatus.BAD_REQUEST, "The body ended before its stated length. Send it again.");
    } else if (failure instanceof OutOfMemoryError) {
      LOG.error("A request ran out of memory.", failure);
      return problem(
          HttpStatus.SERVICE_UNAVAILABLE,
          "The service is short of memory. Try again, or give it a larger heap.");
    }
    LOG.error("A request failed unexpectedly.", failure);
    return problem(
        HttpStatus.INTERNAL_SERVER_ERROR,
        "Tack has a fault, which its log describes. Please report it.");
  }

  private static ProblemDetail problem(HttpStatus status, String detail) {
    ProblemDetail problem = ProblemDetail.forStatusAndDetail(status, detail);
    problem.setType(URI.create("about:blank"));
    return problem;
  }

  byte[] bytes(HttpStatus status, String detail) {
    return json.writeValueAsBytes(problem(status, detail));
  }

  void write(HttpServletResponse response, HttpStatus status, String detail) throws IOException {
    write(response, problem(status, detail));
  }

  private void write(HttpServletResponse response, ProblemDetail problem) throws IOException {
    response.resetBuffer();
    response.setStatus(problem.getStatus());
    if (problem.getStatus() == HttpStatus.TOO_MANY_REQUESTS.value()
        || problem.getStatus() == HttpStatus.SERVICE_UNAVAILABLE.value()) {
      response.setHeader(HttpHeaders.RETRY_AFTER, "1");
    }
    byte[] body = json.writeValueAsBytes(problem);
    response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
    response.setContentLength(body.length);
    response.getOutputStream().write(body);
  }
}
