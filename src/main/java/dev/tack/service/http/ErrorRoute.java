package dev.tack.service.http;

import static java.util.Objects.requireNonNullElse;

import io.swagger.v3.oas.annotations.Hidden;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.boot.webmvc.error.ErrorController;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Answers what the server turns away before any controller, such as a malformed path. */
@Hidden
@RestController
class ErrorRoute implements ErrorController {
  private final ErrorAnswers problems;

  ErrorRoute(ErrorAnswers problems) {
    this.problems = problems;
  }

  @RequestMapping("/error")
  void answer(HttpServletRequest request, HttpServletResponse response) throws IOException {
    if (response.isCommitted()) {
      return;
    }
    HttpStatus status =
        request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) instanceof Integer code
            ? HttpStatus.resolve(code)
            : null;
    problems.write(
        response,
        requireNonNullElse(status, HttpStatus.NOT_FOUND),
        "The request could not be served. Check its path and its headers against"
            + " /swagger-ui.html.");
  }
}
