package dev.tack.service.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.io.table.Workbook;
import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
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

    int sent = 0;
    for (Map.Entry<String, JsonNode> path : api.get("paths").properties()) {
      for (Map.Entry<String, JsonNode> operation : path.getValue().properties()) {
        String method = operation.getKey().toUpperCase(Locale.ROOT);
        String url = url(path.getKey().replace("{round}", "3"), operation.getValue());
        Consumer<String> prepare =
            example -> {
              String story = example.matches("\\d \\w+: .*") ? example.substring(0, 1) : "1";
              String session = http.session(Http.bytes(examples(api, "", "post", story).get(0)));
              if (story.equals("1")) {
                http.post(session + "/losses/batch", "{'losses':[[1,2,3],[3,2,1]]}").succeeded();
              }
              if (method.equals("DELETE") && url.contains("rounds")) {
                http.post("/sessions/latest/rounds", "{}").succeeded();
              }
              if (method.equals("DELETE") && url.contains("mdps")) {
                http.post("/mdps", RunningService.COMMUTE).succeeded();
              }
            };
        if (!operation.getValue().has("requestBody")) {
          prepare.accept(
              url.contains("parameters")
                      || operation.getValue().at("/tags/0").asString().equals(ApiDocs.CLOCK)
                  ? "4 fleet: "
                  : "");
          http.send(method, url, null, null).succeeded();
          sent++;
        }
        for (Map.Entry<String, JsonNode> type :
            operation.getValue().at("/requestBody/content").properties()) {
          assertThat(type.getValue().has("examples"))
              .as(url)
              .isEqualTo(!type.getKey().equals(Workbook.MEDIA_TYPE));
          for (Map.Entry<String, JsonNode> example :
              type.getValue().path("examples").properties()) {
            prepare.accept(example.getKey());
            JsonNode value = example.getValue().get("value");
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

  /** The JSON examples of a route under the sessions whose names begin with a number. */
  private static List<JsonNode> examples(JsonNode api, String route, String method, String number) {
    return api.get("paths")
        .get("/api/v1/sessions" + route)
        .get(method)
        .at("/requestBody/content/application~1json/examples")
        .propertyStream()
        .filter(one -> one.getKey().startsWith(number + " "))
        .map(one -> one.getValue().get("value"))
        .toList();
  }

  @Test
  void theExamplesOfOneNumberLeadToADecision() {
    JsonNode api = http.send("GET", "/v3/api-docs", null, null).ok();
    String rounds = http.session(examples(api, "", "post", "2").get(0));
    http.post(rounds + "/losses", examples(api, "/{id}/losses", "post", "2").get(0)).succeeded();
    assertThat(
            http.get(rounds + "/action?state=charge=0&step=0").ok().at("/values/keep").asDouble())
        .isEqualTo(2);
    List<JsonNode> decided = new ArrayList<>();
    for (String number : List.of("3", "4")) {
      String session = http.session(examples(api, "", "post", number).get(0));
      for (String route : List.of("/readings", "/forecasts", "/decisions")) {
        decided.add(
            http.post(session + route, examples(api, "/{id}" + route, "post", number).get(0)).ok());
      }
    }
    assertThat(decided.get(2).at("/action/keep").asDouble()).isGreaterThan(1);
    assertThat(decided.get(5).at("/members/0/order").asDouble()).isGreaterThan(10);
  }
}
