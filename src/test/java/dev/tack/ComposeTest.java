package dev.tack;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.support.Http;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;

class ComposeTest {
  @Test
  void publishesOnLoopbackOnlyAndLetsTheSimulatorIn() throws IOException {
    JsonNode services =
        Http.JSON
            .<JsonNode>valueToTree(
                new Yaml().<Object>load(Files.readString(Path.of("docker-compose.yml"))))
            .get("services");
    assertThat(
            services.findValues("ports").stream()
                .flatMap(JsonNode::valueStream)
                .map(JsonNode::asString))
        .hasSize(3)
        .allMatch(port -> port.startsWith("127.0.0.1:"));
    assertThat(services.at("/tack/environment/TACK_ALLOWED_HOSTS").asString().split(",", -1))
        .contains(URI.create(services.at("/simulator/command/2").asString()).getHost());
    assertThat(services.at("/tack-1/environment")).isEqualTo(services.at("/tack-2/environment"));
    assertThat(
            services.properties().stream()
                .filter(service -> !service.getValue().has("profiles"))
                .map(Map.Entry::getKey))
        .containsExactly("tack", "simulator");
  }
}
