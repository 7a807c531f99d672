package dev.tack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.tack.api.Internal;
import dev.tack.api.PublicApi;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.dataformat.yaml.YAMLMapper;

/**
 * All that release 3 offered to programs is still there: the library's signatures, and the routes.
 */
class ReleasedApiTest {
  private static final String FOLDER = "/release-3/";

  /**
   * The public members of the classes that are marked {@link PublicApi}, but for the internal ones.
   */
  static Set<String> signatures() {
    Set<String> all = new TreeSet<>();
    for (JavaClass imported :
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.tack")) {
      if (imported.isAnnotatedWith(PublicApi.class)) {
        Class<?> type = imported.reflect();
        all.add(type.getName() + " extends " + type.getSuperclass());
        Stream.<Member[]>of(
                type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
            .flatMap(Stream::of)
            .filter(
                member ->
                    Modifier.isPublic(member.getModifiers())
                        && !member.isSynthetic()
                        && !isInternal(imported, member))
            .forEach(
                member ->
                    all.add(
                        (member instanceof Executable code
                                ? code.toGenericString()
                                : ((Field) member).toGenericString())
                            .replace("final ", "")));
      }
    }
    return all;
  }

  private static boolean isInternal(JavaClass type, Member member) {
    return type.getMembers().stream()
        .anyMatch(one -> one.reflect().equals(member) && one.isAnnotatedWith(Internal.class));
  }

  @Test
  void theLibraryKeepsEverySignature() throws IOException {
    try (InputStream released = ReleasedApiTest.class.getResourceAsStream(FOLDER + "library.txt")) {
      assertThat(signatures())
          .containsAll(new String(released.readAllBytes(), UTF_8).lines().toList());
    }
  }

  @Test
  void theRoutesKeepEveryPartAndRequireNothingNew() throws IOException {
    try (InputStream released =
        new GZIPInputStream(
            ReleasedApiTest.class.getResourceAsStream(FOLDER + "openapi.yaml.gz"))) {
      Set<String> then = parts(YAMLMapper.shared().readTree(released));
      Set<String> now = parts(YAMLMapper.shared().readTree(Path.of("openapi.yaml")));
      assertThat(then).hasSizeGreaterThan(1000);
      // Release 3 refused a request without these fields, although its description did not say so.
      List<String> refusedWithout =
          Files.readAllLines(Path.of("src/test/resources" + FOLDER + "required.txt"));
      // A value without a type takes all that it took with one.
      assertThat(
              then.stream()
                  .filter(
                      part ->
                          !part.endsWith(" is required")
                              && !now.contains(part)
                              && !now.contains(part.replaceFirst(" is \\w+$", " is any"))
                              && !now.contains(
                                  part.replaceFirst("(\\[]|\\{})?( is \\w+)?$", " is any"))))
          .isEmpty();
      assertThat(
              now.stream()
                  .filter(
                      part ->
                          part.endsWith(" is required")
                              && !refusedWithout.contains(part)
                              && !then.contains(part)
                              && then.contains(
                                  part.replaceFirst("(\\.\\w+| \\?[\\w-]+) is required$", ""))))
          .isEmpty();
    }
  }

  private static Set<String> parts(JsonNode api) {
    Set<String> parts = new HashSet<>();
    api.get("paths")
        .forEachEntry(
            (path, methods) ->
                methods.forEachEntry(
                    (method, route) -> {
                      String at = method + " " + path + " " + route.get("operationId").asString();
                      parts.add(at);
                      for (JsonNode parameter : route.path("parameters")) {
                        String name = at + " ?" + parameter.get("name").asString();
                        addSchema(api, parameter.get("schema"), name, true, parts);
                        parts.add(
                            parameter.path("required").asBoolean() ? name + " is required" : name);
                      }
                      route
                          .at("/requestBody/content")
                          .forEachEntry(
                              (type, body) ->
                                  addSchema(
                                      api,
                                      body.path("schema"),
                                      at + " takes " + type,
                                      true,
                                      parts));
                      route
                          .get("responses")
                          .forEachEntry(
                              (status, answer) ->
                                  answer
                                      .path("content")
                                      .forEachEntry(
                                          (type, body) ->
                                              addSchema(
                                                  api,
                                                  body.path("schema"),
                                                  at + " " + status + " " + type,
                                                  false,
                                                  parts)));
                    }));
    return parts;
  }

  private static void addSchema(
      JsonNode api, JsonNode given, String at, boolean request, Set<String> parts) {
    JsonNode schema = given.has("$ref") ? api.at(given.get("$ref").asString().substring(1)) : given;
    parts.add(at);
    if (!schema.has("oneOf")) {
      parts.add(at + " is " + schema.path("type").asString("any"));
    }
    schema.path("oneOf").forEach(form -> addSchema(api, form, at, request, parts));
    schema.path("enum").forEach(value -> parts.add(at + " may be " + value));
    schema
        .path("properties")
        .forEachEntry((name, field) -> addSchema(api, field, at + "." + name, request, parts));
    schema
        .path("required")
        .valueStream()
        .filter(any -> request)
        .forEach(name -> parts.add(at + "." + name.asString() + " is required"));
    Map.of("items", "[]", "additionalProperties", "{}")
        .forEach(
            (inner, mark) -> {
              if (schema.path(inner).isObject()) {
                addSchema(api, schema.get(inner), at + mark, request, parts);
              }
            });
  }
}
