package dev.tack.service.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.support.Workbooks;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.support.ui.Select;

/** The page for models on a clock, from a template to the next decision. */
class ClockPageTest extends InBrowser {
  private static final ZoneId ZONE = ZoneId.of("Europe/Berlin");

  @Test
  void aHomeIsSetUpAndThenSaysWhatToDo(@TempDir Path folder) throws Exception {
    shown("#sample-home").click();
    says("#understood", "every 30m");
    says("#history-totals", "kWh");
    type("[data-name=capacity]", "-1", Keys.TAB);
    says("#trial-problem", "capacity");
    type("[data-name=capacity]", "16", Keys.TAB);
    says("#mdp-editor", "capacity: 16");

    // Six days up to now, from a meter that counts. The price of this step is published.
    ZonedDateTime now = ZonedDateTime.now(ZONE).truncatedTo(ChronoUnit.HOURS);
    StringBuilder meter = new StringBuilder("time,load (kWh),sun,price\n");
    double total = 5000;
    for (int back = 288; back >= 0; back--) {
      ZonedDateTime time = now.minusMinutes(30L * back);
      meter.append(
          "%s,%s,0,%s\n".formatted(time.toOffsetDateTime(), total, time.getHour() < 6 ? 0.1 : 0.4));
      total += 0.25 + 0.125 * ((back + Integer.bitCount((back + 2) / 3)) % 3);
    }
    type("#history [data-option=from]", Keys.DELETE);
    type("#history [data-option=zone]", ZONE.getId());
    shown("#history-file")
        .sendKeys(Files.writeString(folder.resolve("meter.csv"), meter).toString());
    advice("#history-warnings", "Use counter=load");
    says("#history-totals", "load: mean 0.75 kW, total 108 kWh");
    shown("#run").click();
    says("#verdict", "In 6 days, Tack would have saved");
    says("#result-months", now.minusHours(1).toString().substring(0, 7));
    screenshots("home-backtest");
    shown("#go-live").click();

    says("#next", "Nothing has been decided");
    shown("#decide-fields input").sendKeys("3", Keys.ENTER);
    until(
        () ->
            text("#next")
                .matches("(Until \\d\\d:[03]0|Nothing is decided for now.*): keep [\\d.]+ kWh"));
    assertThat(text("#timeline")).contains("keep, in kWh", "charge, in kWh", "load, in kW", "high");
    OffsetDateTime past = now.minusHours(5).toOffsetDateTime();
    String readings = "[{\"time\": \"%s\", \"load\": 7}]".formatted(past);
    assertThat(curl(Map.of("STATE", "{\"charge\": 2}", "READINGS", readings, "FORECASTS", "[]"), 0))
        .contains("\"keep\"");
    assertThat(python("print(each_step({'charge': 2}, %s))".formatted(readings)))
        .contains("'keep'");
    http.post(
            "/sessions/latest/decisions",
            Map.of("time", past.toString(), "state", Map.of("charge", 0)))
        .ok();
    says("#charged", "1 decision charged");
    String loss = text("#clock-loss");
    assertThat(text("#clock-saving")).matches("-?[\\d.]+");

    browser.executeScript(
        "document.getElementById('correct-time').value = arguments[0]",
        past.toLocalDateTime().toString());
    shown("#correct-value").sendKeys("1", Keys.ENTER);
    says("#correct output", "was corrected");
    until(() -> !text("#clock-loss").equals(loss));
    type("#session-parameters [data-name=power]", "5", Keys.ENTER);
    says("#change output", "power is 5");
    assertThat(http.get("/sessions/latest").ok().get("parameters").toString())
        .contains("\"capacity\":16", "\"power\":5");
    screenshots("home-live");

    http.delete("/sessions/latest/readings?from=" + now.minusDays(1).toLocalDate()).succeeded();
    says("#stopped", "reading");
  }

  @Test
  void aShopkeeperGoesFromATillToAnOrderList(@TempDir Path folder) throws Exception {
    downloadTo(folder);
    shown("#sample-assortment").click();
    says("#history-summary", "members");
    type("#history [data-option=from]", "2024-04-14", Keys.TAB);
    says("#history-summary", "Scored from 2024-04-14");
    shown("#run").click();
    says("#result-members", "milk");
    shown("#save-members").click();
    assertThat(downloaded(folder.resolve("members.csv")))
        .startsWith("\"product\",\"auto\"")
        .contains("\"milk\",");
    screenshots("fleet-backtest");
    shown("#go-live").click();
    says("#last-reading", "2024-04-20");

    shown("#upload-file")
        .sendKeys(
            Files.writeString(
                    folder.resolve("till.csv"),
                    """
                    time,product,quantity
                    2024-04-21 09:00,milk,900
                    2024-04-21 09:30,milk,100
                    2024-04-21 17:00,=<b>tea</b>,2
                    """)
                .toString());
    says("#upload-totals", "total 1,002");
    shown("#add").click();
    says("#last-reading", "2024-04-21");
    new Select(shown("#decide-when")).selectByValue("after");
    shown("#states-file")
        .sendKeys(
            Files.writeString(
                    folder.resolve("count.csv"), "product,On hand,due\nmilk,0,0\n=<b>tea</b>,0,0\n")
                .toString());
    shown("#ask").click();
    says("#decide output", "no column for 'stock'");
    shown("#decide-fields [placeholder=stock]").sendKeys("On hand", Keys.ENTER);
    assertThat(downloaded(folder.resolve("order.csv")))
        .matches("product,order\\Rmilk,[1-9][\\d.]*\\R\"?'=<b>tea</b>\"?,[\\d.]+\\R");
    says("#last-decision", "2024-04-22");
    says("#stopped", "reading");

    shown("#members-head th:nth-child(5) button").click();
    says("#members tr", "milk");
    shown("#find-member").sendKeys("<B>");
    until(() -> browser.findElements(By.cssSelector("#members tr")).size() == 1);
    shown("#members button").click();
    says("#timeline-title", "=<b>tea</b>: order");
    assertThat(browser.findElements(By.cssSelector("main b"))).isEmpty();
    type("#find-member", "mi");
    says("#members tr", "milk");
    shown("#members button").click();
    says("#timeline-title", "milk: order");
    screenshots("fleet-live");
    assertThat(
            curl(
                Map.of(
                    "HISTORY",
                    folder.resolve("till.csv").toString(),
                    "MEMBERS",
                    "examples/assortment-stock.csv"),
                0))
        .contains("\"corrected\":0", "apples,");
  }

  @Test
  void aDraftIsKeptAndNotReplacedUnasked(@TempDir Path folder) throws Exception {
    downloadTo(folder);
    shown("#sample-bakery").click();
    says("#history-summary", "Read");
    // A menu that is changed by a key keeps the focus.
    WebElement menu = shown("#history-columns tr:last-child select");
    menu.sendKeys(Keys.HOME);
    says("#history-warnings", "left out");
    assertThat(browser.switchTo().activeElement()).isEqualTo(menu);

    edit("mdp", "# ", "# Mine. ");
    browser.navigate().refresh();
    says("#history-summary", "Read");
    shown("#sample-servers").click();
    browser.switchTo().alert().dismiss();
    shown("#save-model").click();
    assertThat(downloaded(folder.resolve("model.yaml"))).startsWith("# Mine. ");

    Path book =
        Files.write(
            folder.resolve("rows.xlsx"),
            Workbooks.of(
                Stream.of("state,action,next,probability", "s,a,s,x")
                    .map(
                        row ->
                            "<row>"
                                + row.replaceAll(
                                    "(\\w+),?", "<c t='inlineStr'><is><t>$1</t></is></c>")
                                + "</row>")
                    .collect(Collectors.joining())));
    shown("#mdp-file").sendKeys(book.toString());
    browser.switchTo().alert().accept();
    says("#mdp-editor", "The workbook rows.xlsx is used as it is");
    says("#mdp-editor .fault", "ow 2");
    assertThat(text("#mdp-editor .fault")).doesNotContain("CSV");

    shown("#sample-machine").click();
    says("#understood", "states");
    browser.executeScript("window.fetch = () => Promise.reject(new TypeError())");
    edit("mdp", "# ", "#  ");
    shown("#run").click();
    says("#trial-problem", "does not answer");
    assertThat(browser.findElements(By.cssSelector(".fault"))).isEmpty();
  }

  private void advice(String list, String label) {
    says(list, label);
    browser.findElement(By.xpath("//button[.='" + label + "']")).click();
  }
}
