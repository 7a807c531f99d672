package dev.tack.service.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.support.Http;
import dev.tack.support.Jar;
import dev.tack.support.RunningService;
import dev.tack.support.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.support.ui.WebDriverWait;

/**
 * A service with an API key, and headless Chromium signed in to its page. Screenshots go to
 * target/screenshots.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class InBrowser {
  static final String KEY = "key-for-the-browser";

  RunningService service;
  Http http;
  ChromeDriver browser;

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
    browser.get(http.url() + "/page/icon.svg");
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

  /**
   * Replaces the first place in the model's or the baseline's editor that has a text, by typing
   * over it.
   */
  void edit(String editor, String old, String typed) {
    browser.executeScript(
        "const [box, old] = arguments, view = document.querySelector(`#${box}-editor"
            + " .CodeMirror`).CodeMirror, at = view.getValue().indexOf(old); view.focus();"
            + " view.setSelection(view.posFromIndex(at), view.posFromIndex(at + old.length))",
        editor,
        old);
    new Actions(browser).sendKeys(typed).perform();
  }

  /** Wide and narrow. Neither may scroll sideways. */
  void screenshots(String name) throws IOException {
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

  void resize(int width, int height) {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
  }

  WebElement shown(String selector) {
    until(() -> browser.findElement(By.cssSelector(selector)).isDisplayed());
    return browser.findElement(By.cssSelector(selector));
  }

  String text(String selector) {
    return browser.findElement(By.cssSelector(selector)).getText();
  }

  void says(String selector, String words) {
    until(() -> text(selector).contains(words));
  }

  void until(BooleanSupplier condition) {
    new WebDriverWait(
            browser,
            Duration.ofSeconds(Integer.getInteger("tack.patience", 60)),
            Duration.ofMillis(100))
        .ignoring(StaleElementReferenceException.class)
        .withMessage(
            () ->
                (String)
                    browser.executeScript(
                        "return [...document.querySelectorAll('[role=alert], [role=status], output,"
                            + " .warnings, .fault, #history-totals')].map(part =>"
                            + " part.innerText).filter(Boolean).join(' | ')"))
        .until(driver -> condition.getAsBoolean());
  }

  /** Types over what a field has. */
  void type(String selector, CharSequence... keys) {
    shown(selector).sendKeys(Keys.chord(Keys.CONTROL, "a"));
    shown(selector).sendKeys(keys);
  }

  void downloadTo(Path folder) {
    browser.executeCdpCommand(
        "Browser.setDownloadBehavior",
        Map.of("behavior", "allow", "downloadPath", folder.toString()));
  }

  String downloaded(Path file) throws IOException {
    until(() -> file.toFile().length() > 0);
    return Files.readString(file);
  }

  /**
   * Runs the curl calls that the page shows, with values for their variables, and expects a status.
   */
  String curl(Map<String, String> values, int status) throws IOException, InterruptedException {
    Tools.need("the page's calls", "curl");
    return run("sh", content("#calls-curl"), values, status);
  }

  /** Runs the Python that the page shows, and then some calls of its functions. */
  String python(String calls) throws IOException, InterruptedException {
    return run("python3", content("#calls-python") + "\n" + calls, Map.of(), 0);
  }

  private String run(String program, String script, Map<String, String> values, int status)
      throws IOException, InterruptedException {
    ProcessBuilder calls =
        new ProcessBuilder(Tools.need("the page's calls", program).toString(), "-c", script)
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
    values.forEach((name, value) -> calls.environment().put("MY_" + name, value));
    String output = Jar.output(calls, status);
    assertThat(output).doesNotContain("\"detail\"");
    return output;
  }

  /** An element's text, also while it is folded away. */
  String content(String selector) {
    return browser.findElement(By.cssSelector(selector)).getDomProperty("textContent");
  }
}
