package dev.tack.service.http;

import dev.tack.mdp.Words;
import dev.tack.service.limits.Limits;
import dev.tack.service.limits.MemoryBudget;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.Semaphore;
import org.springframework.core.env.Environment;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Turns a request away before any work is done: for its host, its content type, or the load. */
@Component
class Admission extends OncePerRequestFilter {
  private static final Set<String> PROBES =
      Set.of("/actuator/health", "/actuator/health/liveness", "/actuator/health/readiness");

  private final Access access;
  private final boolean onLoopback;
  private final ErrorAnswers problems;
  private final MemoryBudget budget;
  private final Semaphore requests;

  Admission(
      Access access,
      Environment settings,
      ErrorAnswers problems,
      MemoryBudget budget,
      Limits limits) {
    this.access = access;
    this.problems = problems;
    this.budget = budget;
    onLoopback = access.requireSafe(settings);
    requests = new Semaphore(limits.requests());
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    String type = request.getContentType();
    // Health holds no data, and an orchestrator's probe names the instance by its address.
    boolean probe = PROBES.contains(request.getServletPath());
    if (!probe && !access.acceptsHost(request.getServerName(), onLoopback)) {
      problems.write(
          response,
          HttpStatus.BAD_REQUEST,
          "The Host header names "
              + Words.quote(request.getServerName())
              + ". Use localhost, list the name in TACK_ALLOWED_HOSTS, or set TACK_API_KEY.");
    } else if (!request.getServletPath().startsWith("/api/")) {
      chain.doFilter(request, response);
    } else if ((request.getMethod().equals("POST") || request.getMethod().equals("PUT"))
        && Body.Kind.of(type) == null) {
      problems.write(
          response,
          HttpStatus.UNSUPPORTED_MEDIA_TYPE,
          (type == null
                  ? "The request has no Content-Type"
                  : "The Content-Type is " + Words.quote(type))
              + ". Add the header 'Content-Type: application/json', or 'Content-Type: text/csv' for"
              + " CSV. With curl that is -H, and a file goes with --data-binary @file.");
    } else if (!requests.tryAcquire()) {
      problems.write(
          response,
          HttpStatus.SERVICE_UNAVAILABLE,
          "The service has as many requests as it takes at once. Try again.");
    } else {
      try (MemoryBudget.Scope scope = budget.open()) {
        chain.doFilter(request, response);
      } finally {
        requests.release();
      }
    }
  }
}
