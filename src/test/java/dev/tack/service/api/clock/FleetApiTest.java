package dev.tack.service.api.clock;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.support.Examples;
import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class FleetApiTest {
  private static final String VENDOR =
      "{every: 1d, signals: [demand], parameters: {margin: 3}, action: {order: {from: 0}}, loss:"
          + " 'max(order - demand, 0) + margin * max(demand - order, 0)'}";

  private final Http http = RunningService.shared();

  private String fleet(String source) {
    return http.session(Map.of("mdp", Map.of("source", source), "by", List.of("product")));
  }

  private static String day(int day) {
    return LocalDate.of(2024, 1, 1).plusDays(day).toString();
  }

  /** Sixty days, on which each product sells within a fifth of its size. */
  private static String sales(Map<String, Integer> sizes) {
    SplittableRandom random = new SplittableRandom(1);
    return IntStream.range(0, 60)
        .boxed()
        .flatMap(
            day ->
                new TreeMap<>(sizes)
                    .entrySet().stream()
                        .map(
                            one ->
                                day(day)
                                    + ","
                                    + one.getKey()
                                    + ","
                                    + Math.round(one.getValue() * random.nextDouble(0.8, 1.2))))
        .collect(Collectors.joining("\n", "date,product,demand\n", "\n"));
  }

  @Test
  void aMisspeltKeyAndARowOfTotalsAreNoticed() {
    String session = fleet(VENDOR);
    String first =
        "date,product,demand\n2024-01-01,Rye bread,4\n2024-01-01,1.5 l,2\n2024-01-01,15 l,2\n";
    assertThat(http.postCsv(session + "/readings", first).ok().get("warnings")).isEmpty();
    JsonNode answer =
        http.postCsv(
                session + "/decisions?time=2024-01-02",
                "product,margin\nrye-bread,1\n15 l,2\nTotal,3\n")
            .ok();
    assertThat(answer.get("members")).hasSize(2);
    assertThat(answer.get("warnings").toString())
        .contains(
            "'rye-bread' is a new member, apart from 'Rye bread'", "totals were left out: line 4");
    http.postCsv(session + "/readings", first.replace("product", "item"))
        .refused(422, "column=product=HEADER");
  }

  private double[] orders(String session, int day, String members) {
    return http.post(
            session + "/decisions", "{'time':'" + day(day) + "','members':[" + members + "]}")
        .ok()
        .get("members")
        .valueStream()
        .mapToDouble(row -> row.get("order").asDouble())
        .toArray();
  }

  @Test
  void membersOfAnySizeShareAModelAndKeepTheirOwnParameters() {
    String session = fleet(VENDOR);
    http.postCsv(session + "/readings", sales(Map.of("a", 20, "b", 20, "c", 20_000))).succeeded();
    double[] orders =
        orders(
            session,
            60,
            "{'product':'c'},{'product':'a','margin':0.1},{'product':'b','margin':30},{'product':'new'}");
    assertThat(orders[0]).isBetween(20_500.0, 23_500.0);
    assertThat(orders[1]).isBetween(14.0, 18.0);
    assertThat(orders[2]).isBetween(23.0, 28.0);
    assertThat(orders[3]).isBetween(18.0, 28.0);
    assertThat(orders(session, 60, "{'product':'a'}")).containsExactly(orders[1]);
    JsonNode members = http.get(session + "/members?sort=-order&size=2").ok();
    assertThat(members.findValuesAsString("product")).containsExactly("c", "b");
    assertThat(http.get(session + "/members?search=NE").ok().get("total").asInt()).isEqualTo(1);
  }

  @Test
  void aTableGoesInAndOutWithItsKeysAsText() {
    String session = fleet(VENDOR);
    http.postCsv(
            session + "/readings",
            "date,product,demand\n2024-01-01,=1+1,4\n2024-01-01,007,4\n2024-01-01,\"a,b\",4\n")
        .succeeded();
    String table =
        http.postCsv(
                session + "/decisions?format=csv&time=2024-01-02", "product\n007\n=1+1\n\"a,b\"\n")
            .succeeded()
            .text();
    assertThat(table.lines().map(line -> line.replaceAll(",\\d+$", "")))
        .containsExactly("product,order", "007", "'=1+1", "\"a,b\"");
    String copy = fleet(VENDOR);
    http.postCsv(copy + "/readings", http.get(session + "/readings?format=csv").text()).succeeded();
    assertThat(http.get(copy + "/readings").ok()).isEqualTo(http.get(session + "/readings").ok());
  }

  @Test
  void oneBadRowIsNamedAndChangesNothing() {
    String session = fleet(Examples.text("assortment.yaml"));
    String before = http.get(session + "/export").text();
    http.postCsv(session + "/decisions", "product,stock,due,margin\na,1,1,2\nb,-1,1,2\n")
        .refused(422, "'b'", "stock");
    http.postCsv(session + "/decisions", "product,stock,due,lot\na,1,1,2\nb,1,1,0\n")
        .refused(422, "'b'", "lot");
    http.postCsv(session + "/decisions", "product,stock,due\na,1,1\na,1,1\n")
        .refused(422, "'a'", "twice");
    http.postCsv(session + "/readings", "date,product,demand\n2024-01-01,a,1\n2024-01-01,b,x1\n")
        .refused(422, "'b'", "demand");
    assertThat(http.get(session + "/export").text()).isEqualTo(before);
  }

  @Test
  void onSalesAloneItFindsADemandThatHasTripled() {
    String session = fleet(VENDOR);
    http.postCsv(session + "/readings", sales(Map.of("a", 20))).succeeded();
    SplittableRandom random = new SplittableRandom(2);
    double order = 0;
    for (int day = 60; day < 110; day++) {
      order = orders(session, day, "{'product':'a'}")[0];
      double demand = Math.rint(60 * random.nextDouble(0.8, 1.2));
      http.post(
              session + "/readings",
              Map.of(
                  "readings",
                  List.of(
                      Map.of(
                          "time",
                          day(day),
                          "product",
                          "a",
                          "demand",
                          Math.min(order, demand),
                          "atLeast",
                          demand >= order))))
          .succeeded();
    }
    assertThat(order).isBetween(55.0, 90.0);
    assertThat(http.get(session).ok().get("warnings").toString()).contains("lower bounds");
  }

  @Test
  void aBacktestHasEachMembersLossWorstFirst() {
    String backtest =
        "/mdps/"
            + http.post("/mdps", Map.of("source", VENDOR)).ok().get("id").asString()
            + "/backtest?by=product&from=2024-02-20&baseline=order:+ceil(mean(demand,2))";
    String history =
        IntStream.range(0, 60)
            .mapToObj(
                day ->
                    day(day)
                        + ",steady,5,no\n"
                        + day(day)
                        + ",weekly,"
                        + (day % 7 == 5 ? "45,yes" : "5,no"))
            .collect(Collectors.joining("\n", "date,product,demand,gone\n", ""));
    JsonNode result = http.postCsv(backtest + "&atLeast=gone=yes", history).ok();
    assertThat(result.get("members").findValuesAsString("product"))
        .containsExactly("steady", "weekly");
    // On its one Saturday the rule lacks 40, and on each of the next two days it has 20 too many.
    assertThat(result.at("/members/1/losses/baseline").asDouble()).isEqualTo(3 * 40 + 2 * 20);
    assertThat(result.get("caveats").toString()).contains("hides what lay above");
    assertThat(http.with("Accept", "text/csv").postCsv(backtest, history).succeeded().text())
        .startsWith("product,auto,mean-plan,baseline,foresight,saving")
        .contains("\nsteady,")
        .hasLineCount(3);
  }
}
