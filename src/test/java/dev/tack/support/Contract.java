package dev.tack.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.Error;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.dialect.Dialects;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.dataformat.yaml.YAMLMapper;

/**
 * Holds the tests' traffic against openapi.yaml: each answer, and each request that was taken. An
 * answer may have no field that the file lacks. Bodies of over 30 kB are left out, for their time.
 */
final class Contract {
  private static final int LONGEST = 30_000;
  private static final String IRI = "urn:tack:openapi";
  private static final JsonNode API = YAMLMapper.shared().readTree(Path.of("openapi.yaml"));
  private static final Map<String, Pattern> PATHS =
      API.get("paths").propertyNames().stream()
          .collect(
              Collectors.toMap(
                  one -> one, one -> Pattern.compile(one.replaceAll("\\{\\w+}", "[^/]+"))));
  private static final SchemaRegistry SCHEMAS =
      SchemaRegistry.withDefaultDialect(
          Dialects.getOpenApi30(), builder -> builder.schemas(Map.of(IRI, closed().toString())));
  private static final Map<String, Schema> BY_POINTER = new ConcurrentHashMap<>();

  private Contract() {}

  private static JsonNode closed() {
    JsonNode api = API.deepCopy();
    api.at("/components/schemas").properties().stream()
        .filter(
            one ->
                one.getValue().has("properties") && !one.getKey().matches("Problem|SessionExport"))
        .forEach(one -> ((ObjectNode) one.getValue()).put("additionalProperties", false));
    return api;
  }

  static void check(String method, String url, byte[] body, String type, Http.Reply reply) {
    String path = url.split("\\?", -1)[0];
    Optional<String> route =
        PATHS.keySet().stream()
            .filter(one -> PATHS.get(one).matcher(path).matches())
            .min(Comparator.comparing(one -> one.contains("{")))
            .map(one -> "/paths/" + escaped(one) + "/" + method.toLowerCase(Locale.ROOT))
            .filter(one -> !API.at(one).isMissingNode());
    if (route.isEmpty()) {
      return;
    }
    String call = method + " " + url;
    boolean taken = reply.status() < 300;
    String answer = route.get() + "/responses/" + (taken ? reply.status() : "default");
    assertThat(API.at(answer).isMissingNode()).as("%s answered %s", call, reply.status()).isFalse();
    if (reply.bytes().length > 0) {
      validate(call + " answers", answer, reply.header("Content-Type"), reply.bytes());
    }
    if (taken && body != null && type.matches("application/(json|yaml|vnd.openxml.*)|text/csv")) {
      validate(call + " takes", route.get() + "/requestBody", type, body);
    }
  }

  private static void validate(String what, String side, String type, byte[] bytes) {
    String pointer = side + "/content/" + escaped(type.split(";", -1)[0]) + "/schema";
    assertThat(API.at(pointer).isMissingNode())
        .as("%s %s, which openapi.yaml lacks", what, type)
        .isFalse();
    if (type.contains("json")
        && bytes.length <= LONGEST
        && !API.at(pointer).path("format").asString().equals("binary")) {
      JsonNode value;
      try {
        value = Http.JSON.readTree(bytes);
      } catch (JacksonException packedOrLenient) {
        return;
      }
      List<Error> errors =
          BY_POINTER
              .computeIfAbsent(
                  pointer, any -> SCHEMAS.getSchema(SchemaLocation.of(IRI + "#" + pointer)))
              .validate(value);
      assertThat(errors).as("%s what openapi.yaml refuses", what).isEmpty();
    }
  }

  private static String escaped(String name) {
    return name.replace("/", "~1");
  }
}
