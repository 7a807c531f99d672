package dev.tack.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tack.io.json.JsonInput;
import dev.tack.io.request.ModelBodies;
import dev.tack.io.table.Workbook;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Text;
import dev.tack.mdp.InvalidInputException;
import dev.tack.service.session.RequestIdentity;
import java.security.MessageDigest;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Locale;
import java.util.function.Function;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** A request's body, read whole and within the limits. */
public record Body(Text text, Body.Kind kind, InputLimits limits, String query, long mostBytes) {
  /** The syntaxes that bodies come in. */
  enum Kind {
    JSON,
    YAML,
    CSV;

    /**
     * Null for any other content type, among them all that a foreign web page could send unasked.
     */
    static @Nullable Kind of(@Nullable String contentType) {
      String type = requireNonNullElse(contentType, "").toLowerCase(Locale.ROOT);
      return switch (type.substring(0, (type + ";").indexOf(';')).strip()) {
        case "application/json", "text/json" -> JSON;
        case "application/yaml", "application/x-yaml", "text/yaml", "text/x-yaml" -> YAML;
        case "text/csv",
            "application/csv",
            "text/tab-separated-values",
            "application/vnd.ms-excel",
            Workbook.MEDIA_TYPE ->
            CSV;
        default -> null;
      };
    }
  }

  public boolean isCsv() {
    return kind == Kind.CSV;
  }

  public <T extends Record> T json(Class<T> type) {
    return json(input -> input.bind(type));
  }

  public <T> T json(Function<JsonInput, T> reader) {
    if (kind != Kind.JSON) {
      throw new ResponseStatusException(
          HttpStatus.UNSUPPORTED_MEDIA_TYPE,
          "This route takes JSON only. Send it with 'Content-Type: application/json'.");
    }
    return JsonInput.read(text, limits, reader);
  }

  public boolean isYaml() {
    return kind == Kind.YAML;
  }

  /** A request that is a model, or has one in a field. It may be YAML. */
  public <T extends Record> T withModel(Class<T> type, @Nullable String field) {
    return isCsv()
        ? json(type)
        : JsonInput.read(ModelBodies.asRequest(text, isYaml(), field), limits, type);
  }

  public Text csv() {
    if (!isCsv()) {
      throw new ResponseStatusException(
          HttpStatus.UNSUPPORTED_MEDIA_TYPE,
          "This route takes CSV only. Send it with 'Content-Type: text/csv'.");
    }
    return text;
  }

  /** The text of a file that came inside the body, which may be a workbook. */
  public Text file(byte[] bytes, @Nullable String sheet) {
    return Workbook.orText(bytes, null, sheet, mostBytes, limits.allocating());
  }

  /** The identity of the request, among those of one route. */
  public RequestIdentity identity(String scope, @Nullable String idempotencyKey) {
    return RequestIdentity.of(
        scope,
        idempotencyKey,
        () -> {
          MessageDigest digest = DigestUtils.getSha256Digest();
          digest.update(
              (isCsv() || query.matches("(.*&)?set=.*") ? query + "\n" : "").getBytes(UTF_8));
          return HexFormat.of().formatHex(digest.digest(text.bytes()));
        });
  }

  /** The identity of an input to a session, where most requests have no key and need no id. */
  public RequestIdentity inputIdentity(@Nullable String idempotencyKey) {
    return idempotencyKey == null ? RequestIdentity.NONE : identity("input", idempotencyKey);
  }

  /**
   * The identity of an input by its time, where one body may go to several routes, with several
   * queries.
   */
  public RequestIdentity timedIdentity(String route, @Nullable String idempotencyKey) {
    RequestIdentity plain = inputIdentity(idempotencyKey);
    return plain.requestHash() == null
        ? plain
        : new RequestIdentity(
            plain.id(), DigestUtils.sha256Hex(route + "?" + query + "\n" + plain.requestHash()));
  }

  /** Refuses options that only a CSV body goes with. */
  public void requireCsvFor(Collection<String> given) {
    if (!isCsv() && !given.isEmpty()) {
      throw new InvalidInputException(
          "The query parameters "
              + String.join(", ", given)
              + " go with a CSV body. With JSON, put them in the body.");
    }
  }
}
