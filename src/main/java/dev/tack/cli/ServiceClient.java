package dev.tack.cli;

import dev.tack.mdp.InvalidInputException;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Calls a Tack service, and tries again while it is away or busy. Every call must be safe to
 * repeat.
 */
final class ServiceClient {
  /** A status and its JSON. */
  record Answer(int status, JsonNode body) {
    /** The JSON of a success. Anything else ends the command with the service's own words. */
    JsonNode ok() {
      if (status / 100 != 2) {
        throw new InvalidInputException(
            "The service answered "
                + status
                + ": "
                + body.path("detail").asString("it is not Tack's API."));
      }
      return body;
    }
  }

  private static final Duration PAUSE = Duration.ofMillis(500);

  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(Duration.ofSeconds(5))
          .build();
  private final String base;
  private final String apiKey;
  private final Duration patience;

  ServiceClient(URI url, String apiKey, Duration patience) {
    if (url.getHost() == null || !String.valueOf(url.getScheme()).matches("https?")) {
      throw new InvalidInputException(
          "--url is " + url + ". Give one such as http://localhost:8080.");
    }
    base = url.toString().replaceAll("/+$", "") + "/api/v1";
    this.apiKey = apiKey;
    this.patience = patience;
  }

  Answer post(String path, Object body, @Nullable String idempotencyKey)
      throws InterruptedException {
    HttpRequest.Builder request = request(path).header("Content-Type", "application/json");
    if (idempotencyKey != null) {
      request.header("Idempotency-Key", idempotencyKey);
    }
    return send(
        request
            .POST(
                HttpRequest.BodyPublishers.ofByteArray(JsonMapper.shared().writeValueAsBytes(body)))
            .build());
  }

  Answer get(String path) throws InterruptedException {
    return send(request(path).build());
  }

  private HttpRequest.Builder request(String path) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(base + path)).timeout(Duration.ofMinutes(2));
    return apiKey.isBlank() ? request : request.header("Authorization", "Bearer " + apiKey);
  }

  private Answer send(HttpRequest request) throws InterruptedException {
    Instant deadline = Instant.now().plus(patience);
    for (int attempt = 0; ; attempt++) {
      String trouble;
      try {
        HttpResponse<byte[]> response = http.send(request, HttpResponse.BodyHandlers.ofByteArray());
        if (response.statusCode() != 429 && response.statusCode() < 502) {
          boolean json = response.headers().firstValue("Content-Type").orElse("").contains("json");
          return new Answer(
              response.statusCode(),
              json
                  ? JsonMapper.shared().readTree(response.body())
                  : JsonMapper.shared().createObjectNode());
        }
        trouble = "is busy (" + response.statusCode() + ")";
      } catch (IOException away) {
        trouble = "does not answer";
      }
      if (Instant.now().isAfter(deadline)) {
        throw new InvalidInputException(
            String.format(
                "The service at %s %s. Run the same command again to go on from this round.",
                base, trouble));
      }
      if (attempt == 0) {
        System.err.println("The service " + trouble + ". Waiting for it.");
      }
      Thread.sleep(PAUSE.toMillis());
    }
  }
}
