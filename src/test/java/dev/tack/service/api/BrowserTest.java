package dev.tack.service.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.cli.Commands;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.simulation.MdpRows;
import dev.tack.simulation.Worlds;
import dev.tack.support.Http;
import dev.tack.support.Jar;
import dev.tack.support.Mdps;
import dev.tack.support.RunningService;
import dev.tack.support.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.support.ui.Select;
import org.openqa.selenium.support.ui.WebDriverWait;

/**
 * The page and Swagger UI in headless Chromium, on a service with an API key. Screenshots go to
 * target/screenshots.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BrowserTest {
  private static final String KEY = "key-for-the-browser";

  private RunningService service;
  private Http http;
  private ChromeDriver browser;

  @BeforeAll
  void start() throws IOException {
    Path chromium =
        Tools.need("the browser tests", "chromium", "chromium-browser", "google-chrome");
    Path driver = Tools.need("the browser tests", "chromedriver");
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(chromium.toFile())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--user-data-dir="
                    + Files.createTempDirectory(Path.of("target"), "browser").toAbsolutePath());
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of("browser", "SEVERE"));
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(driver.toFile()).build(),
            options);
    service = new RunningService(RunningService.freshDataDir(), "tack.api-key=" + KEY);
    http = service.http().with("Authorization", "Bearer " + KEY);
  }

  @AfterAll
  void stop() {
    if (service != null) {
      browser.quit();
      service.close();
    }
  }

  @BeforeEach
  void signInByKeyboard() {
    http.get("/sessions")
        .ok()
        .get("items")
        .forEach(session -> http.delete("/sessions/" + session.get("id").asString()));
    resize(1280, 900);
    browser.get(http.url());
    browser.executeScript("sessionStorage.clear(); localStorage.clear()");
    browser.get(http.url());
    shown("#key").sendKeys("wrong", Keys.ENTER);
    says("#offline", "not accepted");
    browser.switchTo().activeElement().sendKeys(KEY, Keys.ENTER);
    says("#no-sessions", "none yet");
  }

  @AfterEach
  void noScriptFailed() {
    assertThat(browser.manage().logs().get("browser").getAll())
        .allMatch(
            entry ->
                entry.getMessage().contains("Failed to load resource")
                    && entry.getMessage().matches(".*/(api/|favicon).*"));
  }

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
    new Select(shown("#columns tr:nth-child(2) select")).selectByValue("toll");
    until(() -> text("#trial-problem").isEmpty());
    shown("#run").click();
    says("#verdict", "In 3 rounds");
    says("#savings", "2024-01-03");
    shown("#go-live").click();
    says("#policy", name);
    says("#policy", "<b>go</b> 100%");
    until(() -> text("#loss").equals("4"));
    followTheCalls(3);
    assertThat(browser.findElements(By.cssSelector("main img, main b"))).isEmpty();
    http.delete("/sessions/latest").succeeded();
    says("#offline", "There is no session");
  }

  @Test
  void aTemplateIsEditedRunExplainedAndGoesLive() throws Exception {
    shown("#sample-solar-home").click();
    says("#understood", "17 states");
    says("#reading-summary", "120 rounds");
    edit("by: capacity / 16", "by: 4");
    says("#understood", "3 states");
    edit("- load)", "- lod)");
    says("#mdp-editor .fault", "Did you mean 'load'");
    assertThat(shown("#mdp-editor .faulty").findElement(By.xpath("..")).getText())
        .contains("surplus: (sun - lod)");
    screenshots("editor");
    edit("- lod)", "- load)");
    says("#understood", "3 states");
    shown("#run").click();
    says("#verdict", "In 120 rounds");
    assertThat(shown("#result-warnings").getRect().getY())
        .isLessThan(shown("#results").getRect().getY());
    shown("#why-round").sendKeys(Keys.chord(Keys.CONTROL, "a"), "32");
    says("#why-title", "2024-02-01");
    assertThat(text("#why-parts"))
        .contains("Signal: sun", "State: charge", "Action: reserve", "your policy");
    assertThat(browser.findElements(By.cssSelector("#policy-map span"))).hasSize(3 * 48);
    screenshots("why");
    shown("#go-live").click();
    says("#schedule", "reserve=");
    screenshots("live");
    followTheCalls(120);
  }

  @Test
  void aLongRunShowsProgressAndIsCancelled() {
    shown("#sample-house").click();
    says("#reading-summary", "rounds");
    shown("#run").click();
    until(() -> shown("#progress").getDomAttribute("value") != null);
    shown("#cancel").click();
    says("#trial-problem", "cancelled");
    until(
        () ->
            Thread.getAllStackTraces().values().stream()
                .flatMap(Arrays::stream)
                .noneMatch(frame -> frame.getClassName().endsWith("BacktestFeed")));
    shown("#sample-lost-sales").click();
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
    shown("#calls summary").click();
    followTheCalls(1);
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

  /** Replaces the first place in the model that has a text, by typing over it. */
  private void edit(String old, String typed) {
    browser.executeScript(
        "const view = document.querySelector('#mdp-editor .CodeMirror').CodeMirror, [old] ="
            + " arguments, at = view.getValue().indexOf(old); view.focus();"
            + " view.setSelection(view.posFromIndex(at), view.posFromIndex(at + old.length))",
        old);
    new Actions(browser).sendKeys(typed).perform();
  }

  /**
   * Runs the calls that the page shows after so many rounds. Each of the two languages closes one
   * more.
   */
  private void followTheCalls(int rounds) throws IOException, InterruptedException {
    Tools.need("the page's calls", "curl");
    for (String program : List.of("sh", "python3")) {
      says("#calls-curl", "\"round\": " + ++rounds);
      ProcessBuilder calls =
          new ProcessBuilder(
                  Tools.need("the page's calls", program).toString(),
                  "-c",
                  text(program.equals("sh") ? "#calls-curl" : "#calls-python"))
              .redirectErrorStream(true);
      calls
          .environment()
          .putAll(
              Map.of(
                  "TACK_API_KEY",
                  KEY,
                  "PYTHONPATH",
                  "clients/python",
                  "PYTHONDONTWRITEBYTECODE",
                  "1"));
      assertThat(Jar.output(calls, 0)).doesNotContain("detail");
      assertThat(http.round("/sessions/latest")).isEqualTo(rounds + 1);
    }
  }

  @Test
  void theSamplesShowASaving() throws IOException {
    shown("#sample-commute").click();
    says("#columns", "bridge:drive");
    shown("#run").click();
    says("#verdict", "against your policy");
    says("#result-warnings", "missing");
    shown("#sample-battery").click();
    says("#columns", "wind");
    shown("#run").click();
    says("#verdict", "In 182 rounds, Tack would have saved");
    says("#reading-summary", "182 rounds of 24 steps of 1 h, from 2024-01-01");
    shown("#reading-steps canvas");
    says("#why-parts", "sell");
    screenshots("backtest");
  }

  @Test
  void aSessionIsRenamedFoundDownloadedAndDeletedInTheDark(@TempDir Path folder)
      throws IOException {
    browser.executeCdpCommand(
        "Browser.setDownloadBehavior",
        Map.of("behavior", "allow", "downloadPath", folder.toString()));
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
    until(() -> Files.exists(file));
    assertThat(Files.readString(file)).contains("Cellar 100%");
    browser.findElement(By.linkText("Home")).click();
    shown("#find").sendKeys("r%1");
    says("#no-sessions", "None has this");
    shown("#find").sendKeys(Keys.chord(Keys.CONTROL, "a"), "cell");
    says("#sessions", "Cellar");
    browser.executeScript("document.querySelector('#sessions a').click()");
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
  }

  private long inkOnFlow() {
    return (Long)
        browser.executeScript(
            "const c = document.getElementById('flow'); return c.getContext('2d').getImageData(0,"
                + " 0, c.width, c.height).data.filter((v, i) => i % 4 == 3 && v).length");
  }

  /** Wide and narrow. Neither may scroll sideways. */
  private void screenshots(String name) throws IOException {
    for (int width : new int[] {390, 1280}) {
      resize(width, width < 500 ? 2300 : 1300);
      until(
          () ->
              (Boolean)
                  browser.executeScript(
                      "return document.documentElement.scrollWidth <= innerWidth"));
      browser.executeAsyncScript(
          "requestAnimationFrame(() => requestAnimationFrame(arguments[0]))");
      Files.write(
          Files.createDirectories(Path.of("target/screenshots"))
              .resolve(name + "-" + width + ".png"),
          browser.getScreenshotAs(OutputType.BYTES));
    }
  }

  private void resize(int width, int height) {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
  }

  private WebElement shown(String selector) {
    until(() -> browser.findElement(By.cssSelector(selector)).isDisplayed());
    return browser.findElement(By.cssSelector(selector));
  }

  private String text(String selector) {
    return browser.findElement(By.cssSelector(selector)).getText();
  }

  private void says(String selector, String words) {
    until(() -> text(selector).contains(words));
  }

  private void until(BooleanSupplier condition) {
    new WebDriverWait(browser, Duration.ofSeconds(60), Duration.ofMillis(100))
        .ignoring(StaleElementReferenceException.class)
        .withMessage(() -> text("body"))
        .until(driver -> condition.getAsBoolean());
  }
}
