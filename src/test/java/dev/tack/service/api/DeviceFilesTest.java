package dev.tack.service.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.web.util.UriUtils;
import tools.jackson.databind.JsonNode;

/**
 * Files as tills, meters and inverters save them give the same numbers with rounds and on a clock.
 */
class DeviceFilesTest {
  private static final String SALES =
      """
      Order,Created at,Product,Quantity
      1,2024-03-01 09:12,Rye,2
      2,2024-03-01 15:42,Rye,3
      4,2024-03-02 12:00,Bun,7
      5,2024-03-03 10:20,Rye,4
      5,2024-03-03 10:20,Rye,4
      6,2024-03-03 16:01,Rye,-1
      7,2024-03-04 08:00,Bun,1
      """;
  private static final String RYE = "column=time=Created at&where=Product=Rye";

  private final Http http = RunningService.shared();

  private static String rows(String header, int count, int minutes, IntFunction<Object> value) {
    return IntStream.range(0, count)
        .filter(k -> value.apply(k) != null)
        .mapToObj(
            k ->
                LocalDateTime.of(2024, 3, 1, 0, 0).plusMinutes((long) k * minutes)
                    + ","
                    + value.apply(k))
        .collect(Collectors.joining("\n", header + "\n", "\n"));
  }

  private static double[] values(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count).mapToDouble(value).toArray();
  }

  private static boolean isLight(int hour) {
    return hour % 24 > 6 && hour % 24 < 18;
  }

  /**
   * Each has its steps in a day, the model's unit, the file, its options, and what must be read.
   */
  static Stream<Arguments> files() {
    String nem12 =
        "100,NEM12,202403030000,MDP,RETAILER\n"
            + "200,6001234567,E1B1,E1,E1,N1,M1,KWH,30,\n"
            + "300,20240301,"
            + "0.25,".repeat(48)
            + "A,,,20240302,\n"
            + "200,6001234567,E1B1,B1,B1,N2,M1,KWH,30,\n300,20240301,"
            + "9,".repeat(48)
            + "A,,,20240302,\n900\n";
    String weather =
        "LOCATION,Town,-,-,-,1,50,8,0,100\n"
            + "COMMENTS,\n".repeat(6)
            + "DATA PERIODS,1,1,Data,Sunday,1/1,12/31\n"
            + IntStream.range(0, 48)
                .mapToObj(
                    k ->
                        (k < 24 ? "1999,1,31," : "1985,2,1,")
                            + (k % 24 + 1)
                            + ",60,?,"
                            + (k * 7 % 11)
                            + ",0".repeat(28)
                            + "\n")
                .collect(Collectors.joining());
    return Stream.of(
        Arguments.of(1, "", SALES, RYE + "&column=x=Quantity&sum=x", new double[] {5, 0, 7, 0}),
        Arguments.of(1, "", SALES, RYE + "&count=x", new double[] {2, 0, 3, 0}),
        Arguments.of(
            1,
            "",
            "date,x\n2024-01-01,3\n2024-01-02,2\n2024-01-05,4\n",
            "missing=x=0",
            new double[] {3, 2, 0, 0, 4}),
        Arguments.of(
            1,
            "",
            "sku,2024-01-01,2024-01-02,2024-01-03\nB,9,9,9\nA,3,0,5\n",
            "where=sku=A",
            new double[] {3, 0, 5}),
        Arguments.of(
            1,
            "",
            "# A note\n".repeat(40) + "date\tx\n2024-01-01\t1\n2024-01-02\t4\n2024-01-03\t2\n\t7\n",
            "",
            new double[] {1, 4, 2}),
        Arguments.of(
            1,
            "",
            """
            date,y
            2024-01-01,8
            2024-01-02,8

            date,x
            2024-01-01,1
            2024-01-02,4

            date,z
            2024-01-01,8
            2024-01-02,8
            """,
            "",
            new double[] {1, 4}),
        Arguments.of(
            48,
            "kW",
            rows("time,Import (kWh)", 49, 30, k -> 5200 + k / 2.0),
            "column=x=Import (kWh)&counter=x",
            values(48, k -> 1)),
        Arguments.of(
            24,
            "",
            rows("time,x", 49, 60, k -> k == 0 ? 0 : (k - 1) % 24 + 1),
            "counter=x",
            values(48, k -> 1)),
        Arguments.of(
            24,
            "kW",
            rows("time,x (W)", 24, 60, k -> k % 5 * 250),
            "",
            values(24, k -> k % 5 / 4.0)),
        Arguments.of(24, "kW", rows("time,x", 96, 15, k -> 250), "unit=x=Wh", values(24, k -> 1)),
        Arguments.of(24, "kWh", rows("time,x (W)", 96, 15, k -> 2000), "", values(24, k -> 2)),
        Arguments.of(24, "°C", rows("time,x (°F)", 24, 60, k -> 212), "", values(24, k -> 100)),
        Arguments.of(
            24,
            "",
            rows("time,x", 48, 60, k -> isLight(k) ? "2.5" : "NaN"),
            "missing=x=0",
            values(48, k -> isLight(k) ? 2.5 : 0)),
        Arguments.of(
            24,
            "",
            rows("time,x", 48, 60, k -> isLight(k) ? "2.5" : null),
            "missing=x=0",
            values(48, k -> isLight(k) ? 2.5 : 0)),
        Arguments.of(48, "kW", nem12, "column=x=E1 (kWh)", values(48, k -> 0.5)),
        Arguments.of(24, "°C", weather, "column=x=temperature (°C)", values(48, k -> k * 7 % 11)));
  }

  private String session(String pace, String unit) {
    return http.session(
        Map.of(
            "mdp",
            Map.of(
                "source",
                "{"
                    + pace
                    + ", signals: [x], action: {a: {from: 0, to: 1}}, loss: abs(a - x)"
                    + (unit.isEmpty() ? "}" : ", units: {x: " + unit + "}}"))));
  }

  private Http.Reply send(String route, String options, String file) {
    return http.postCsv(route + "?" + UriUtils.encodeQuery(options, UTF_8), file);
  }

  private double[] stored(String route) {
    return http.get(route).ok().findValues("x").stream()
        .flatMap(x -> x.isArray() ? x.valueStream() : Stream.of(x))
        .mapToDouble(JsonNode::asDouble)
        .toArray();
  }

  @ParameterizedTest(name = "{index}: {3}")
  @MethodSource("files")
  void itIsReadAsItsDeviceMeantIt(
      int steps, String unit, String file, String options, double[] expected) {
    String rounds = session("horizon: " + steps, unit);
    send(rounds + "/losses/batch", options, file).succeeded();
    assertThat(stored(rounds + "/rounds?losses=true")).containsExactly(expected, within(1e-9));
    String clock = session("every: " + (steps == 1 ? "1d" : 1440 / steps + "m"), unit);
    send(clock + "/readings", options, file).succeeded();
    assertThat(stored(clock + "/readings")).containsExactly(expected, within(1e-9));
  }

  static Stream<Arguments> slips() {
    return Stream.of(
        Arguments.of(1, "", SALES, RYE + "&column=x=Quantity", "sum=x"),
        Arguments.of(24, "", rows("time,x", 48, 60, k -> 5200 + k / 2.0), "", "counter=x"),
        Arguments.of(
            24,
            "",
            rows("time,x", 72, 60, k -> isLight(k) ? 2.5 + k % 2 : null),
            "",
            "missing=x=0"),
        Arguments.of(24, "", rows("time,x (W)", 24, 60, k -> 250.5), "", "units: {x: kW}"),
        Arguments.of(24, "kW", rows("time,x (°C)", 24, 60, k -> 2.5), "", "kW"));
  }

  @ParameterizedTest(name = "{4}")
  @MethodSource("slips")
  void withoutItsOptionItIsNoticed(
      int steps, String unit, String file, String options, String advice) {
    for (Http.Reply reply :
        List.of(
            send(session("horizon: " + steps, unit) + "/losses/batch", options, file),
            send(
                session(steps == 1 ? "every: 1d" : "every: 1h", unit) + "/readings",
                options,
                file))) {
      assertThat(reply.text()).contains(advice);
      assertThat(reply.text().contains("fill=hold") && advice.startsWith("sum"))
          .as(reply.text())
          .isFalse();
    }
  }

  @ParameterizedTest
  @CsvSource({"horizon: 24, /losses/batch", "every: 1h, /readings"})
  void valuesAThousandTimesTheUsualAreNoticed(String pace, String route) {
    String session = session(pace, "kW");
    assertThat(
            send(session + route, "", rows("time,x", 48, 60, k -> 0.5 + k % 3)).succeeded().text())
        .doesNotContain("unit=");
    assertThat(
            send(session + route, "", rows("time,x", 72, 60, k -> k < 48 ? null : 500 + k % 3))
                .succeeded()
                .text())
        .contains("unit=x=");
  }

  @Test
  void anyTillAddsUpToItsLines() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 10; trial++) {
      double[] days = new double[20];
      StringBuilder till = new StringBuilder("time,x\n2024-03-01 23:59,0\n2024-03-20 00:00,0\n");
      random
          .ints(random.nextInt(200), 0, 20 * 1440)
          .forEach(
              minute -> {
                days[minute / 1440] += minute % 7 - 1;
                till.append(LocalDateTime.of(2024, 3, 1, 0, 0).plusMinutes(minute))
                    .append(',')
                    .append(minute % 7 - 1)
                    .append('\n');
              });
      String session = session("every: 1d", "");
      send(session + "/readings", "sum=x", till.toString()).succeeded();
      assertThat(stored(session + "/readings")).containsExactly(days);
      JsonNode preview =
          send(
                  "/mdps/" + http.get(session).ok().get("mdpId").asString() + "/columns",
                  "sum=x",
                  till.toString())
              .ok();
      assertThat(preview.at("/reading/signals/0/total").asDouble())
          .isEqualTo(Arrays.stream(days).sum());
    }
  }
}
