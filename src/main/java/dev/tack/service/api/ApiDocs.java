package dev.tack.service.api;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tack.io.table.Workbook;
import dev.tack.service.http.AlsoCsv;
import dev.tack.service.http.Body;
import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverters;
import io.swagger.v3.core.converter.ResolvedSchema;
import io.swagger.v3.core.util.Json;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.examples.Example;
import io.swagger.v3.oas.models.info.Info;
import io.swagger.v3.oas.models.media.BinarySchema;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.StringSchema;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.oas.models.parameters.RequestBody;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
import io.swagger.v3.oas.models.servers.Server;
import io.swagger.v3.oas.models.tags.Tag;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import org.springdoc.core.customizers.GlobalOperationComponentsCustomizer;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springdoc.core.utils.SpringDocUtils;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.io.ClassPathResource;
import org.springframework.web.method.HandlerMethod;

/** Completes the API's description with what the controllers' signatures do not show. */
@Configuration(proxyBeanMethods = false)
public class ApiDocs implements GlobalOperationComponentsCustomizer, OpenApiCustomizer {
  static final String MDPS = "MDPs";
  static final String SESSIONS = "Sessions";
  public static final String CLOCK = "Clock";
  static final String ROUNDS = "Rounds";
  static final String HISTORY = "History";

  private static final String JSON = "application/json";
  private static final String INTRODUCTION =
      """
      Describe your choices once. Then tell Tack what happened, and ask it what to do next.

      To try it, run **POST /api/v1/sessions** with one of its numbered examples, and then the \
      requests that have an example of the same number: 1 and 2 under Rounds, and 3 and 4 under \
      Clock. In a path, the id `latest` means the newest session or MDP. Programs should use real \
      ids.\
      """;

  private final JsonNode examples;

  private final String version;

  ApiDocs(@Value("${spring.application.version}") String version) throws IOException {
    this.version = version;
    SpringDocUtils.getConfig().addRequestWrapperToIgnore(Body.class);
    FormSchemas.register();
    try (InputStream in = new ClassPathResource("api-examples.json").getInputStream()) {
      examples = Json.mapper().readTree(in);
    }
  }

  @Override
  public void customise(OpenAPI api) {
    api.info(new Info().title("Tack").version(version).description(INTRODUCTION));
    api.servers(List.of(new Server().url("/")));
    api.tags(
        List.of(
            new Tag().name(SESSIONS).description("A session is one learner on one MDP."),
            new Tag()
                .name(CLOCK)
                .description(
                    "The loop of a model with `every`: readings, forecasts and decisions by their"
                        + " time."),
            new Tag().name(ROUNDS).description("The loop of any other model."),
            new Tag().name(HISTORY).description("What a session has lost, and against what."),
            new Tag()
                .name(MDPS)
                .description("An MDP never changes. Several sessions can share one.")));
    api.schemaRequirement(
        "apiKey",
        new SecurityScheme()
            .type(SecurityScheme.Type.HTTP)
            .scheme("bearer")
            .description("Needed only if the service has TACK_API_KEY."));
    api.security(List.of(new SecurityRequirement().addList("apiKey"), new SecurityRequirement()));
    FormSchemas.definitions().forEach(api.getComponents()::addSchemas);
    FormSchemas.addFormulas(requireNonNull(api.getComponents().getSchemas().get("MdpRequest")));
    // Springdoc takes the format off a binary answer whose type is JSON.
    Operation export = requireNonNull(api.getPaths().get("/api/v1/sessions/{id}/export")).getGet();
    requireNonNull(export.getResponses().get("200"))
        .setContent(new Content().addMediaType(JSON, file()));
  }

  @Override
  public Operation customize(Operation operation, HandlerMethod route) {
    return operation;
  }

  @Override
  public Operation customize(Operation operation, Components components, HandlerMethod route) {
    RequestSchema schema = route.getMethodAnnotation(RequestSchema.class);
    if (schema != null) {
      Content content = new Content();
      if (schema.value() == Map.class) {
        content.addMediaType(JSON, new MediaType().schema(FormSchemas.mapOf(FormSchemas.number())));
      } else if (schema.value() != String.class) {
        content.addMediaType(JSON, described(schema.value(), components));
      }
      for (Map.Entry<String, JsonNode> type :
          examples.path(operation.getOperationId()).properties()) {
        // Swagger UI shows a schema's own example after a change of the media type.
        MediaType media =
            content.computeIfAbsent(
                type.getKey(),
                text ->
                    new MediaType()
                        .schema(
                            new StringSchema()
                                .example(type.getValue().elements().next().asText())));
        type.getValue()
            .properties()
            .forEach(one -> media.addExamples(one.getKey(), new Example().value(one.getValue())));
      }
      if (schema.yaml()) {
        content.computeIfAbsent(
            "application/yaml", any -> new MediaType().schema(new StringSchema()));
      }
      if (content.containsKey("text/csv")) {
        content.addMediaType(Workbook.MEDIA_TYPE, file());
      }
      operation.requestBody(new RequestBody().required(true).content(content));
    }
    ApiResponse created = operation.getResponses().get("201");
    if (created != null) {
      operation
          .getResponses()
          .addApiResponse(
              "200",
              new ApiResponse()
                  .description("An earlier attempt with this Idempotency-Key made it.")
                  .content(created.getContent()));
    }
    if (route.hasMethodAnnotation(AlsoCsv.class)) {
      requireNonNull(operation.getResponses().get("200"))
          .getContent()
          .addMediaType("text/csv", new MediaType().schema(new StringSchema()));
    }
    requireNonNullElse(operation.getParameters(), List.<Parameter>of()).forEach(ApiDocs::explain);
    if (operation.getOperationId().equals("deleteReadings")) {
      operation.getParameters().stream()
          .filter(one -> one.getName().equals("to"))
          .forEach(to -> to.example("2024-03-02"));
    }
    operation
        .getResponses()
        .addApiResponse(
            "default",
            new ApiResponse()
                .description(
                    "400 unreadable, 401, 404, 409, 413 past a limit, 415, 422 readable but wrong,"
                        + " 429 or 503 with Retry-After. Nothing was changed.")
                .content(
                    new Content()
                        .addMediaType(
                            "application/problem+json",
                            new MediaType().schema(FormSchemas.reference("Problem")))));
    return operation;
  }

  private static MediaType file() {
    return new MediaType().schema(new BinarySchema());
  }

  private static MediaType described(Class<?> type, Components components) {
    ResolvedSchema resolved =
        ModelConverters.getInstance()
            .resolveAsResolvedSchema(new AnnotatedType(type).resolveAsRef(true));
    resolved.referencedSchemas.forEach(components::addSchemas);
    return new MediaType().schema(resolved.schema);
  }

  private static void explain(Parameter parameter) {
    switch (parameter.getName()) {
      case "id" -> parameter.description("An id, or `latest` for the newest.").example("latest");
      case "policy" ->
          parameter
              .description(
                  "Show the policy by name, as an array in the order of pairs, or not at all.")
              .schema(
                  new StringSchema()._enum(List.of("named", "array", "none"))._default("named"));
      case "format" -> parameter.schema(new StringSchema()._enum(List.of("json", "csv")));
      case Answers.IDEMPOTENCY_KEY ->
          parameter.description(
              "Any unique text. A retry with the same key and body changes nothing more, and"
                  + " answers 200.");
      default -> {}
    }
  }
}
