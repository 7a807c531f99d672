package dev.tack.service.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.io.table.Workbook;
import dev.tack.support.Examples;
import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class OpenApiTest {
  private final Http http = RunningService.shared();

  @Test
  void theFileAtTheTopIsWhatTheServiceServes() throws IOException {
    String served = http.send("GET", "/v3/api-docs.yaml", null, null).succeeded().text();
    if (Boolean.getBoolean("tack.writeOpenApi")) {
      Files.writeString(Path.of("openapi.yaml"), served);
    }
    assertThat(Files.readString(Path.of("openapi.yaml")).replace("\r\n", "\n"))
        .as("Renew it with ./mvnw test -Dtest=OpenApiTest -Dtack.writeOpenApi=true")
        .isEqualTo(served);
  }

  @Test
  void everyRequestWorksAsItsExampleStands() {
    JsonNode api = http.send("GET", "/v3/api-docs", null, null).ok();
    byte[] commute =
        Http.bytes(
            api.at("/paths/~1api~1v1~1sessions/post/requestBody/content/application~1json/examples")
                .findValue("value"));
    int sent = 0;
    for (Map.Entry<String, JsonNode> path : api.get("paths").properties()) {
      for (Map.Entry<String, JsonNode> operation : path.getValue().properties()) {
        String method = operation.getKey().toUpperCase(Locale.ROOT);
        String url = url(path.getKey().replace("{round}", "3"), operation.getValue());
        Runnable prepare =
            () -> {
              http.post(http.session(commute) + "/losses/batch", "{'losses':[[1,2,3],[3,2,1]]}")
                  .succeeded();
              if (url.contains("parameters")) {
                http.session(Map.of("mdp", Map.of("source", Examples.text("solar-home.yaml"))));
              }
              if (method.equals("DELETE") && url.contains("rounds")) {
                http.post("/sessions/latest/rounds", "{}").succeeded();
              }
              if (method.equals("DELETE") && url.contains("mdps")) {
                http.post("/mdps", RunningService.COMMUTE).succeeded();
              }
            };
        if (!operation.getValue().has("requestBody")) {
          prepare.run();
          http.send(method, url, null, null).succeeded();
          sent++;
        }
        for (Map.Entry<String, JsonNode> type :
            operation.getValue().at("/requestBody/content").properties()) {
          assertThat(type.getValue().has("examples"))
              .as(url)
              .isEqualTo(!type.getKey().equals(Workbook.MEDIA_TYPE));
          for (JsonNode example : type.getValue().path("examples")) {
            prepare.run();
            JsonNode value = example.get("value");
            http.send(
                    method,
                    url,
                    value.isString() ? value.asString().getBytes(UTF_8) : Http.bytes(value),
                    type.getKey())
                .succeeded();
            sent++;
          }
        }
      }
    }
    assertThat(sent).isGreaterThan(30);
  }

  private static String url(String path, JsonNode operation) {
    String url = path + "?";
    for (JsonNode parameter : operation.path("parameters")) {
      JsonNode value =
          parameter.has("example") ? parameter.get("example") : parameter.at("/schema/default");
      String name = parameter.get("name").asString();
      if (!value.isMissingNode()) {
        url =
            parameter.get("in").asString().equals("path")
                ? url.replace("{" + name + "}", value.asString())
                : url + name + "=" + value.asString() + "&";
      }
    }
    return url;
  }

  @Test
  void everyPlanExampleFitsTheFirstMdpExample() {
    JsonNode api = http.send("GET", "/v3/api-docs", null, null).ok();
    String examples = "/post/requestBody/content/application~1json/examples";
    http.post("/mdps", api.at("/paths/~1api~1v1~1mdps" + examples).findValue("value")).succeeded();
    assertThat(api.at("/paths/~1api~1v1~1mdps~1{id}~1plan" + examples).findValues("value"))
        .hasSizeGreaterThan(1)
        .allSatisfy(plan -> http.post("/mdps/latest/plan", plan).succeeded());
  }
}
