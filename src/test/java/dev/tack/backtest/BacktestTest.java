package dev.tack.backtest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.cli.Commands;
import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class BacktestTest {
  private static final String ROUTES =
      "{'goals':['g'],'transitions':[{'state':'s','action':'a','next':'g'},{'state':'s','action':'b','next':'g'}]}";

  private final Http http = RunningService.shared();

  private JsonNode backtest(String query, String table) {
    return http.postCsv(
            "/mdps/" + http.post("/mdps", ROUTES).ok().get("id").asString() + "/backtest" + query,
            table)
        .ok();
  }

  private static Map<String, Double> column(JsonNode result, String field) {
    return result
        .get("results")
        .valueStream()
        .collect(
            Collectors.toMap(row -> row.get("name").asString(), row -> row.get(field).asDouble()));
  }

  @Test
  void theFiguresAreThoseWorkedOutByHandAndThoseOfASession() {
    String table = "s:a,s:b\n1,3\n5,3\n6,3\n1,2";
    JsonNode result =
        backtest("?feedback=partial&baseline=" + URLEncoder.encode("{\"s\":\"a\"}", UTF_8), table);
    Map<String, Double> loss = column(result, "loss");
    assertThat(loss)
        .containsAllEntriesOf(
            Map.of(
                "baseline",
                13.0,
                "best-fixed",
                11.0,
                "best-per-round",
                8.0,
                "greedy",
                2.0 + 5 + 3 + 2))
        .containsKey("auto-partial");
    assertThat(column(result, "share")).containsEntry("best-fixed", 0.4);
    assertThat(loss.get("auto"))
        .isEqualTo(
            http.postCsv(http.session("{'mdp':" + ROUTES + "}") + "/losses/batch", table)
                .ok()
                .get("cumulativeLoss")
                .asDouble());
  }

  @Test
  void gapsAreFilledFromThePastAndMarked() {
    JsonNode result = backtest("", "s:a,s:b\n1,9\n3,9\n,9");
    assertThat(result.get("estimated").asBoolean()).isTrue();
    assertThat(result.at("/warnings/0").asString()).contains("1 of 6 values are missing");
    assertThat(column(result, "loss")).containsEntry("best-fixed", 6.0);
    http.postCsv("/mdps/latest/backtest", "s:a,s:b\n1,\n3,").refused(422, "s:b");
  }

  @Test
  void theCommandWritesAReportInWhichNamesAreText(@TempDir Path folder) throws IOException {
    Path mdp = Files.writeString(folder.resolve("<b>.json"), ROUTES.replace('\'', '"'));
    Path history = Files.writeString(folder.resolve("past.csv"), "s:a,s:b,<script>\n1,2,x\n2,1,y");
    Path report = folder.resolve("out/report.html");
    assertThat(
            Commands.run("backtest", "--mdp=" + mdp, "--history=" + history, "--report=" + report))
        .isZero();
    assertThat(Files.readString(report))
        .contains("&lt;b&gt;", "&lt;script&gt;", "<polyline")
        .doesNotContain("<script", "<b>", "NaN", "http:");
    assertThat(Commands.run("backtest", "--mdp=" + mdp, "--history=" + folder.resolve("none.csv")))
        .isOne();
  }

  @Test
  void theHeadlineSaysWhatWeakensIt() {
    String battery =
        "state,action,next,per:price/0 kWh,hold,0\u00a0kWh,0/0 kWh,buy,full,1/full,sell,0 kWh,-1"
            .replace('/', '\n');
    String prices = "time,price\n2024-01-01 00:00,1\n2024-01-01 12:00,5\n2024-01-02 00:00,2";
    assertThat(http.postCsv("/mdps", battery).ok().get("stateCount").asInt()).isEqualTo(2);
    assertThat(http.postCsv("/mdps/latest/backtest", prices).ok().get("caveats").toString())
        .contains("no horizon");
    http.postCsv("/mdps?horizon=2", battery).succeeded();
    assertThat(http.postCsv("/mdps/latest/backtest", prices).ok().get("caveats").toString())
        .contains("33.3% of the file's rows were left out");
    JsonNode read = http.postCsv("/mdps/latest/columns", prices).ok();
    assertThat(read.at("/reading/summary").asString())
        .startsWith("Read 1 round of 2 steps of 12 h, from 2024-01-01");
    assertThat(Http.numbers(read.at("/preview/series/0/firstRound"))).containsExactly(1, 5);
  }
}
