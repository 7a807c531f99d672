package dev.tack.service.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.cli.Commands;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.simulation.MdpRows;
import dev.tack.simulation.Worlds;
import dev.tack.support.Mdps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.support.ui.Select;
import tools.jackson.databind.JsonNode;

/** The page for models with rounds, and Swagger UI. */
class BrowserTest extends InBrowser {
  @Test
  void aDemoLearnsLiveAndCanBeReplayed() throws IOException {
    screenshots("home");
    shown("#demo-routes").sendKeys(Keys.ENTER);
    says("#name", "Route choice");
    browser.navigate().refresh();
    until(() -> text("#rounds").matches("[2-9]\\d\\d"));
    shown("#pause").click();
    says("#pause", "Resume");
    says("#weights", "plan on the last");
    says("#saving", "best fixed policy");
    until(() -> text("#weights").contains(text("#trusted").replaceAll(" \\(.*", "")));
    assertThat(text("#policy")).doesNotContain(" 0%", "e-");
    new Select(shown("#rival")).selectByValue("codo-reps");
    shown("#replay button").click();
    says("#saving", "codo-reps");
    says("#rival-note", "Mirror-descent");
    assertThat(inkOnFlow()).isGreaterThan(500);
    screenshots("session");
    shown("#search").sendKeys("3-4");
    until(
        () ->
            browser.findElements(By.cssSelector("#policy tr")).size() == 1
                && text("#policy").startsWith("3-4"));
    browser.findElement(By.linkText("Home")).click();
    says("#sessions", "a replay");
    screenshots("list");
    shown("#demo-grid").click();
    says("#about", "loop-free");
    until(() -> text("#rounds").matches("[2-9]\\d"));
    screenshots("grid");
  }

  @Test
  void twoFilesGiveAResultThatGoesOnLive(@TempDir Path folder) throws Exception {
    String name = "<img src=x onerror=alert(1)>";
    shown("#run").click();
    says("#trial-problem", "Choose a model");
    shown("#mdp-file")
        .sendKeys(
            Files.writeString(
                    folder.resolve("bad.csv"), "state,action,next,probability\ns,a,s,0.7\n")
                .toString());
    says("#mdp-editor .fault", "sum to 0.7");
    String rows =
        "state,action,next,loss,per:toll\n%1$s,<b>go</b>,end,0,1\n%1$s,wait,end,5,0\n"
            .formatted(name);
    shown("#mdp-file").sendKeys(Files.writeString(folder.resolve("good.csv"), rows).toString());
    shown("[name=goals]").sendKeys("end", Keys.TAB);
    says("#understood", "one episode");
    shown("#history-file")
        .sendKeys(
            Files.writeString(
                    folder.resolve("past.csv"),
                    "day,<b>x</b>,y\n2024-01-01,1,9\n2024-01-02,2,9\n2024-01-03,1,9\n")
                .toString());
    says("#trial-problem", "Choose what each column holds");
    new Select(shown("#history-columns tr:nth-child(2) select")).selectByValue("toll");
    until(() -> text("#trial-problem").isEmpty());
    shown("#run").click();
    says("#verdict", "In 3 rounds");
    says("#savings", "2024-01-03");
    shown("#go-live").click();
    says("#policy", name);
    says("#policy", "<b>go</b> 100%");
    until(() -> text("#loss").equals("4"));
    followTheCalls(3, Map.of("STATE", name, "REPORT", "{\"toll\": 1}"));
    assertThat(browser.findElements(By.cssSelector("main img, main b"))).isEmpty();
    http.delete("/sessions/latest").succeeded();
    says("#offline", "There is no session");
  }

  @Test
  void aTemplateIsEditedRunExplainedAndGoesLive(@TempDir Path folder) throws Exception {
    shown("#sample-solar-home").click();
    says("#understood", "17 states");
    says("#history-summary", "120 rounds");
    chooseFirstRows("solar-home", 12 * 48, folder);
    says("#history-summary", "12 rounds");
    edit("mdp", "by: capacity / 16", "by: 4");
    says("#understood", "3 states");
    edit("mdp", "- load)", "- lod)");
    says("#mdp-editor .fault", "Did you mean 'load'");
    assertThat(shown("#mdp-editor .faulty").findElement(By.xpath("..")).getText())
        .contains("surplus: (sun - lod)");
    screenshots("editor");
    edit("mdp", "- lod)", "- load)");
    says("#understood", "3 states");
    shown("#run").click();
    says("#verdict", "In 12 rounds");
    assertThat(shown("#result-warnings").getRect().getY())
        .isLessThan(shown("#results").getRect().getY());
    shown("#why-round").sendKeys(Keys.chord(Keys.CONTROL, "a"), "7");
    says("#why-title", "2024-01-07");
    assertThat(text("#why-parts"))
        .contains("Signal: sun", "State: charge", "Action: reserve", "your policy");
    assertThat(browser.findElements(By.cssSelector("#policy-map span"))).hasSize(3 * 48);
    screenshots("why");
    shown("#go-live").click();
    says("#schedule", "00:00–");
    says("#next", "Round 13, from charge");
    screenshots("live");
    followTheCalls(
        12,
        Map.of(
            "START",
            "charge=1.5",
            "STATE",
            "charge=1.5",
            "STEP",
            "3",
            "REPORT",
            "{\"load\": 1, \"sun\": 0}"));
  }

  @Test
  void aLongRunShowsProgressAndIsCancelled() {
    shown("#sample-house").click();
    says("#history-summary", "rounds");
    shown("#run").click();
    until(() -> shown("#progress").getDomAttribute("value") != null);
    shown("#cancel").click();
    says("#trial-problem", "cancelled");
    until(
        () ->
            Thread.getAllStackTraces().values().stream()
                .flatMap(Arrays::stream)
                .noneMatch(frame -> frame.getClassName().endsWith("BacktestFeed")));
    shown("#run").click();
    shown("#cancel");
    edit("baseline", "heat", "hat");
    says("#outdated", "The form has changed");
    says("#baseline-editor .fault", "Did you mean 'heat'");
    assertThat(shown("#baseline-editor .faulty").findElement(By.xpath("..")).getText())
        .contains("hat:");
    edit("baseline", "hat:", "heat:");
    until(() -> browser.findElements(By.cssSelector(".fault")).isEmpty());
    assertThat(browser.findElement(By.id("result")).isDisplayed()).isFalse();
    shown("#sample-lost-sales").click();
    browser.switchTo().alert().accept();
    shown("#plan").click();
    says("#planned", "loses 4.4 a step");
  }

  @Test
  void theListAndASessionCountRoundsAlike() throws Exception {
    String session =
        http.session(
            "{'feedback':'partial','mdp':{'horizon':2,'transitions':[{'state':'it\\u0027s"
                + " $HOME','action':'a'}]}}");
    http.post(session + "/rounds", Map.of("round", 1)).succeeded();
    says("#sessions td:nth-child(3)", "1");
    browser.executeScript("document.querySelector('#sessions a').click()");
    says("#rounds", "1, of which 1 waiting");
    says("#untried", "1 of 1");
    followTheCalls(
        1,
        Map.of(
            "STATE",
            "it's $HOME",
            "STEP",
            "0",
            "REPORT",
            "[{\"step\": 0, \"state\": \"it's $HOME\", \"action\": \"a\", \"next\": \"it's $HOME\","
                + " \"loss\": 1}]"));
  }

  @Test
  void theCarsCallsGiveItsStartAndPrices() throws Exception {
    shown("#sample-car").click();
    says("#history-summary", "rounds");
    shown("#history-file")
        .sendKeys(Path.of("examples/car-synthetic.csv").toAbsolutePath().toString());
    shown("#run").click();
    says("#verdict", "85.1");
    shown("#walks").click();
    says("#outdated", "The form has changed");
    shown("#walks").click();
    shown("#run").click();
    shown("#go-live").click();
    says("#schedule", "18:00–");
    long round = http.round("/sessions/latest");
    // Pasted as they stand, the calls send nothing.
    assertThat(curl(Map.of(), 2)).contains("MY_START");
    python("");
    assertThat(http.round("/sessions/latest")).isEqualTo(round);
    String prices = "{\"price\": [900, 900, 900, 900, 900, 10, 10, 900, 900, 900, 900, 900, 900]}";
    curl(
        Map.of(
            "START",
            "charge=42",
            "KNOWN",
            prices,
            "STATE",
            "charge=42",
            "STEP",
            "5",
            "REPORT",
            prices),
        0);
    // The 14 kWh that were missing are bought in the two cheap hours.
    assertThat(
            http.get("/sessions/latest/rounds?size=1&page=" + (round - 1))
                .ok()
                .at("/items/0/expectedLoss")
                .asDouble())
        .isCloseTo(0.14, within(1e-9));
  }

  @Test
  void theShopSaysItsOrderFromItsTrueState(@TempDir Path folder) throws IOException {
    shown("#sample-shop").click();
    says("#history-summary", "364 rounds");
    chooseFirstRows("shop", 14, folder);
    says("#history-summary", "14 rounds");
    shown("#run").click();
    shown("#go-live").click();
    says("#next", "order");
    JsonNode next = http.get("/sessions/latest/episode").ok().at("/steps/0");
    assertThat(text("#next"))
        .endsWith(
            "from "
                + (next.get("state").asString() + ": " + next.get("action").asString())
                    .replace(",", ", ")
                    .replace('=', ' ')
                + ".");
    type("#session-parameters [data-name=margin]", "0", Keys.ENTER);
    says("#next", "order 0.");
  }

  private void chooseFirstRows(String example, int rows, Path folder) throws IOException {
    List<String> lines = Files.readAllLines(Path.of("examples", example + "-synthetic.csv"));
    shown("#history-file")
        .sendKeys(Files.write(folder.resolve("first.csv"), lines.subList(0, 1 + rows)).toString());
  }

  /**
   * Runs the calls that the page shows after so many rounds. Each of the two languages closes one
   * more.
   */
  private void followTheCalls(int rounds, Map<String, String> values)
      throws IOException, InterruptedException {
    until(() -> content("#calls-curl").contains("\"round\": " + (rounds + 1)));
    curl(values, 0);
    assertThat(http.round("/sessions/latest")).isEqualTo(rounds + 2);
    python(
        (values.containsKey("START") ? "before_round('%s')\n".formatted(values.get("START")) : "")
            + "in_step(\"%s\")\nafter_round(%s)"
                .formatted(values.get("STATE"), values.get("REPORT")));
    assertThat(http.round("/sessions/latest")).isEqualTo(rounds + 3);
  }

  @Test
  void theReportIsLegibleOnAPhone(@TempDir Path folder) throws IOException {
    Path report = folder.resolve("report.html");
    assertThat(
            Commands.run(
                "backtest --mdp examples/commute.csv --goals work --history examples/commute-synthetic.csv --report"
                    .concat(" " + report)
                    .split(" ")))
        .isZero();
    browser.get(report.toUri().toString());
    screenshots("report");
    resize(390, 900);
    assertThat(shown("table").getRect().getWidth()).isLessThan(390);
    assertThat(shown("svg text").getRect().getHeight()).isGreaterThan(11);
  }

  @Test
  void theSamplesShowASaving() throws IOException {
    shown("#sample-commute").click();
    says("#history-columns", "bridge:drive");
    shown("#run").click();
    says("#verdict", "against your policy");
    says("#result-warnings", "missing");
    shown("#sample-battery").click();
    says("#history-columns", "wind");
    shown("#run").click();
    says("#verdict", "In 182 rounds, Tack would have saved");
    says("#history-summary", "182 rounds of 24 steps of 1 h, from 2024-01-01");
    shown("#preview-steps canvas");
    says("#why-parts", "sell");
    screenshots("backtest");
  }

  @Test
  void aSessionIsRenamedFoundDownloadedAndDeletedInTheDark(@TempDir Path folder)
      throws IOException {
    downloadTo(folder);
    shown("#theme").click();
    says("#theme", "Light");
    shown("#demo-battery").click();
    until(() -> text("#rounds").matches("[3-9]\\d"));
    shown("#pause").click();
    says("#schedule", "sell");
    says("#signals", "price, forecast");
    says("#flow-title", "in step 0");
    screenshots("battery");
    shown("#rename").click();
    browser.switchTo().alert().sendKeys("Cellar 100%");
    browser.switchTo().alert().accept();
    says("#name", "Cellar");
    shown("#download").click();
    Path file =
        folder.resolve("tack-" + http.get("/sessions/latest").ok().get("id").asString() + ".json");
    assertThat(downloaded(file)).contains("Cellar 100%");
    browser.findElement(By.linkText("Home")).click();
    shown("#find").sendKeys("r%1");
    says("#no-sessions", "None has this");
    shown("#find").sendKeys(Keys.chord(Keys.CONTROL, "a"), "cell");
    says("#sessions", "Cellar");
    WebElement link = shown("#sessions a");
    http.put("/sessions/latest/name", Map.of("name", "Cellar door")).succeeded();
    says("#sessions", "Cellar door");
    link.click();
    shown("#delete").click();
    browser.switchTo().alert().accept();
    says("#no-sessions", "None");
    assertThat(http.get("/sessions").ok().get("total").asInt()).isZero();
  }

  @Test
  void tenThousandStatesAreAHeatMapAndOnePageOfTheTable() throws IOException {
    Model model = Model.of(Worlds.paper(ModelKind.LOOP_FREE, 100));
    String session =
        http.session(Map.of("mdp", MdpRows.of(model.mdp()), "algorithm", "fading-leader"));
    http.post(
            session + "/losses/batch",
            Map.of("losses", LongStream.range(0, 5).mapToObj(k -> Mdps.loss(model, k)).toList()))
        .succeeded();
    shown("#sessions a").click();
    says("#policy-pages", "1 to 12 of 9,999");
    shown("#policy-pages button:last-child").sendKeys(Keys.ENTER);
    says("#policy-pages", "13 to 24");
    assertThat(inkOnFlow()).isGreaterThan(10_000);
    screenshots("large");
  }

  @Test
  void swaggerUiTriesRequestsAsTheyStand() throws IOException {
    browser.findElement(By.linkText("API")).click();
    shown(".auth-wrapper .authorize").click();
    shown(".modal-ux input").sendKeys(KEY);
    shown(".modal-ux .authorize").click();
    shown(".modal-ux .btn-done").click();
    for (String operation :
        List.of("#operations-Sessions-createSession", "#operations-Rounds-closeRound")) {
      shown(operation + " .opblock-summary-control").click();
      shown(operation + " .execute").click();
      says(operation + " .live-responses-table tbody .response-col_status", "20");
    }
    assertThat(http.round("/sessions/latest")).isEqualTo(2);
    assertThat(browser.findElements(By.cssSelector(".errors-wrapper"))).isEmpty();
    String register = "#operations-MDPs-registerMdp";
    shown(register + " .opblock-summary-control").click();
    for (Map.Entry<String, String> body :
        Map.of("application/yaml", "loss:", "text/csv", "state,action").entrySet()) {
      new Select(shown(register + " .body-param-content-type select")).selectByValue(body.getKey());
      until(() -> shown(register + " textarea").getDomProperty("value").contains(body.getValue()));
    }
  }

  private long inkOnFlow() {
    return (Long)
        browser.executeScript(
            "const c = document.getElementById('flow'); return c.getContext('2d').getImageData(0,"
                + " 0, c.width, c.height).data.filter((v, i) => i % 4 == 3 && v).length");
  }
}
