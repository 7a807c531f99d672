package dev.tack.service.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Models without signals: the gallery against values from elsewhere, and what is refused. */
class FormulaApiTest {
  private static final String SMALL =
      "state: {x: {from: 0, to: 2}}\naction: {u: {from: 0, to: 1}}\nhorizon: 1\n";
  private final Http http = RunningService.shared();

  private Http.Reply register(String yaml) {
    return http.send("POST", "/api/v1/mdps", yaml.getBytes(UTF_8), "application/yaml");
  }

  private double best(String yaml) {
    return http.post(
            "/mdps/" + register(yaml).ok().get("id").asString() + "/plan?policy=none", "{}")
        .ok()
        .get("expectedLoss")
        .asDouble();
  }

  private static String example(String name) throws IOException {
    return Files.readString(Path.of("examples", name + ".yaml"));
  }

  @Test
  void lostSalesReachZipkinsOptima() throws IOException {
    String two = example("lost-sales");
    String one = two.replaceAll("(?m)^  due:.*\n", "").replace("left + due", "left + order");
    String three =
        two.replace("action:", "  later: {from: 0, to: 9}\naction:")
            .replace("due: order", "due: later\n  later: order");
    assertThat(new double[] {best(one), best(two), best(three)})
        .containsExactly(new double[] {4.04, 4.40, 4.60}, within(0.005));
  }

  /** By renewal: a cycle's expected cost over its expected length, for the best age. */
  @Test
  void theMachineIsReplacedAtTheBestAge() throws IOException {
    double least = Double.MAX_VALUE;
    double length = 0;
    double alive = 1;
    for (int age = 0; age <= 20; age++) {
      length += alive;
      least = Math.min(least, (10 * alive + 40 * (1 - alive)) / length);
      alive *= 1 - age / 20.0;
    }
    assertThat(best(example("machine"))).isCloseTo(least, within(1e-7));
  }

  /** Under a threshold the queue is a birth-death chain, whose long run is geometric. */
  @Test
  void theQueueHasTheBestThreshold() throws IOException {
    double least = 0;
    for (int full = 1; full <= 30; full++) {
      double mass = 0;
      double loss = 0;
      for (int jobs = 0; jobs <= full; jobs++) {
        mass += Math.pow(0.45 / 0.55, jobs);
        loss += Math.pow(0.45 / 0.55, jobs) * (jobs - (jobs < full ? 9 : 0));
      }
      least = Math.min(least, loss / mass);
    }
    assertThat(best(example("queue"))).isCloseTo(least, within(1e-7));
  }

  private static double crossing(int x, int y) {
    if (x == 4 || y == 4) {
      return 8.0 - x - y;
    }
    double right = crossing(x + 1, y);
    double up = crossing(x, y + 1);
    return (x == y ? 0.1 : 1) + 0.9 * Math.min(right, up) + 0.1 * Math.max(right, up);
  }

  @Test
  void thePapersLearnerFindsTheWayAcrossTheSlipperyGrid() throws IOException {
    assertThat(best(example("slippery-grid"))).isCloseTo(crossing(0, 0), within(1e-9));
    JsonNode mdp = register(example("slippery-grid")).ok();
    String session =
        http.session(Map.of("mdpId", mdp.get("id"), "algorithm", "do-reps", "rounds", 300));
    double[] lost =
        Http.numbers(
            http.post(
                    session + "/losses/batch",
                    Map.of("losses", Collections.nCopies(300, mdp.get("baseLoss"))))
                .ok()
                .get("expectedLosses"));
    assertThat(lost[0]).isGreaterThan(crossing(0, 0) + 0.5);
    assertThat(lost[299]).isCloseTo(crossing(0, 0), within(0.1));
  }

  @Test
  void theSourceComesBackAsItWasWrittenAlsoFromAnExport() throws IOException {
    String session = http.session(Map.of("mdpId", register(example("queue")).ok().get("id")));
    String copy =
        http.post("/sessions/import", http.get(session + "/export").bytes())
            .ok()
            .get("mdpId")
            .asString();
    assertThat(http.get("/mdps/" + copy).ok().get("source").asString()).isEqualTo(example("queue"));
  }

  @Test
  void yamlsWordsAndNumbersMeanWhatTheySay() {
    assertThat(best(SMALL + "next: {x: x}\nlet: {on: 1e3, no: 2.50}\nloss: on + no"))
        .isEqualTo(1002.5);
    assertThat(best((SMALL + "next:\n  x: x\nloss: 1 + 2").replace(' ', '\u00a0'))).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "next: {x: x + u}                           | clamp",
        "next: {x: x};let: {price: 1};loss: prise   | price",
        "next: {x: x};loss: max(x, 1                | never closed",
        "next: {x: x};loss: 1 / x                   | x=0",
        "next: {x: x};let: {a: b, b: a};loss: a     | circle",
        "'next: {x: x};let: {c: [1]};loss: c[x]'    | index",
        "next: {x: x};allow: x < 2                  | x=2",
        "next: {x: x};loss: 1;loss: 2               | loss",
        "next: {x: &a x};loss: *a                   | alias",
        "next: {x: x};loss: java.lang.Math.abs(x)   | loss"
      })
  void aMistakeIsNamed(String rest, String word) {
    Http.Reply reply = register(SMALL + rest.replace(';', '\n'));
    assertThat(reply.status()).isIn(400, 422);
    assertThat(reply.json().get("detail").asString()).contains(word);
  }

  @Test
  void aGridThatIsTooLargeIsOnlyCounted() {
    register(
            "{state: {x: {from: 0, to: 1e5, by: 0.001}}, action: {u: {from: 0, to: 1}}, next: {x:"
                + " x}}")
        .refused(413, "by");
  }
}
