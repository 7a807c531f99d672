package dev.tack.io.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tack.io.request.CostReader;
import dev.tack.io.request.PairReader;
import dev.tack.io.shape.HistoryOptions;
import dev.tack.io.table.Workbook;
import dev.tack.io.text.FeatureWords;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Records;
import dev.tack.io.text.Stamp;
import dev.tack.io.text.UnreadableException;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.LimitException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.MdpBuilder;
import dev.tack.mdp.Model;
import dev.tack.problem.TabularProblem;
import dev.tack.support.Workbooks;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A file that has times is placed on the calendar, or refused with the option that mends it. */
class CalendarTest {
  private static final LocalDateTime MONDAY = LocalDateTime.of(2024, 1, 15, 0, 0);

  /** The options are a query, and the MDP has the signal price and the session the feature wind. */
  private static History read(byte[] file, int horizon, String query) {
    Map<String, List<String>> given =
        Stream.of(query.split("&", -1))
            .filter(one -> !one.isEmpty())
            .map(one -> one.split("=", 2))
            .collect(
                Collectors.groupingBy(
                    one -> one[0], Collectors.mapping(one -> one[1], Collectors.toList())));
    HistoryOptions options =
        Records.construct(
            HistoryOptions.class,
            part ->
                !given.containsKey(part.getName())
                    ? null
                    : part.getType() == List.class
                        ? given.get(part.getName())
                        : part.getType() == Integer.class
                            ? (Object) Integer.valueOf(given.get(part.getName()).get(0))
                            : given.get(part.getName()).get(0));
    MdpBuilder mdp = Mdp.builder().transition("s", "buy", "s", 1).per("price", 1);
    PairReader pairs =
        new PairReader(
            new TabularProblem(Model.of((horizon > 0 ? mdp.horizon(horizon) : mdp).build())));
    return HistoryReader.read(
        Workbook.orText(file, null, 1 << 20, bytes -> {}),
        new CostReader(pairs, Settings.of(Algorithm.AUTO).withFeatures(List.of("wind"))),
        options,
        null,
        InputLimits.NONE);
  }

  private static History read(String csv, int horizon, String query) {
    return read(csv.getBytes(UTF_8), horizon, query);
  }

  private static List<double[]> rounds(History history) {
    return history.batch().entries().stream().map(entry -> entry.costs().values()).toList();
  }

  /** Each price tells its day and hour. */
  private static int price(int hour) {
    return 100 * (hour / 24) + hour % 24 + 1;
  }

  private static double[] prices(int from, int count) {
    return IntStream.range(from, from + count).mapToDouble(CalendarTest::price).toArray();
  }

  private static String table(String header, int rows, IntFunction<String> row) {
    return IntStream.range(0, rows)
        .mapToObj(row)
        .collect(Collectors.joining("\n", header + "\n", "\n"));
  }

  /**
   * Three days, with so many rows an hour. A format has the shifted time, the price, the day's part
   * from 1, and the hour's.
   */
  private static String days(String header, int perHour, int shiftMinutes, String format) {
    return table(
        header,
        72 * perHour,
        k ->
            String.format(
                Locale.ROOT,
                format,
                MONDAY.plusMinutes(60L * k / perHour + shiftMinutes),
                price(k / perHour),
                k % (24 * perHour) + 1,
                k % perHour + 1));
  }

  private static final String TIME = "%1$tF %1$tR";
  private static final String HOURLY = days("time,price", 1, 0, TIME + ",%2$d");
  private static final String AREAS =
      days("time,area,price", 1, 0, TIME + ",north,7%n" + TIME + ",south,%2$d");

  private static String byDay(IntFunction<String> label, int perHour) {
    return table(
        "Day,Meter,"
            + IntStream.range(0, 24 * perHour).mapToObj(label).collect(Collectors.joining(","))
            + ",Total",
        3,
        day ->
            MONDAY.toLocalDate().plusDays(day)
                + ",17,"
                + IntStream.range(0, 24 * perHour)
                    .mapToObj(k -> price(24 * day + k / perHour) + ",")
                    .collect(Collectors.joining())
                + "999");
  }

  static Stream<Arguments> shapes() {
    return Stream.of(
        Arguments.of(AREAS, "where=area=south"),
        Arguments.of(AREAS.replace("south", "far\u00a0south"), "where=Area=far south"),
        Arguments.of(HOURLY + HOURLY, ""),
        Arguments.of(HOURLY + "2024-01-16 07:23,\n", ""),
        Arguments.of(
            "```csv\n"
                + HOURLY.replace("price\n", "price\n,EUR/MWh\n")
                + "Total,9999\nSource: the exchange\n```",
            ""),
        Arguments.of(
            table(
                "time,price",
                72,
                k -> MONDAY.plusHours(k).plusSeconds(7L * k % 20 - 10) + "," + price(k)),
            ""),
        Arguments.of(
            table(
                "time,price",
                72,
                k -> MONDAY.plusHours(k).plusSeconds(7L * k % 10) + "," + price(k)),
            "fill=hold"),
        Arguments.of(days("time,price", 1, 59, TIME + ":59,%2$d"), ""),
        Arguments.of(HOURLY.replace(",107", ",unavailable"), ""),
        Arguments.of(days("Date,Period,price", 2, 0, "%1$tF,%3$d,%2$d"), ""),
        Arguments.of(days("Date,Nr,price", 4, 0, "%1$td.%1$tm.%1$tY 00:00,Q%3$d,%2$d"), ""),
        Arguments.of(days("Date,Ora,Interval,price", 4, 0, "%1$tF,%1$tk,%4$d,%2$d"), ""),
        Arguments.of(
            days("Year,Month,Day,Hour,Minute,price", 2, 0, "%1$tY,%1$tm,%1$te,%1$tk,%1$tM,%2$d"),
            ""),
        Arguments.of(days("Date,price", 1, 0, "%1$tF,%2$d"), ""),
        Arguments.of(days("Data,Ora,price", 1, 0, "%1$tY%1$tm%1$td,%3$d,%2$d"), ""),
        Arguments.of(days("MESS_DATUM,price", 1, 0, "%1$tY%1$tm%1$td%1$tH,%2$d"), ""),
        Arguments.of(days("YEAR,MO,DY,HR,price", 1, 0, "%1$tY,%1$tm,%1$te,%1$tk,%2$d"), ""),
        Arguments.of(days("Day,Hours,price", 1, 0, "%1$tF,%1$tH\u00a0-\u00a0%3$d,%2$d"), ""),
        Arguments.of(HOURLY.replace(" 02:00", " 02:00 (CET)"), ""),
        Arguments.of(HOURLY + "2024-01-16 12:37:27,Null", ""),
        Arguments.of(days("published,time,price", 1, 0, "2024-02-01," + TIME + ",%2$d"), ""),
        Arguments.of(days("HourUTC,price", 1, -60, TIME + ",%2$d"), "zone=Europe/Copenhagen"),
        Arguments.of(days("start_utc,price", 1, 300, TIME + ",%2$d"), "zone=America/New_York"),
        Arguments.of(days("time,price", 1, -300, TIME + "-05:00,%2$d"), "zone=UTC"),
        Arguments.of(days("time,price", 1, -300, TIME + " EST,%2$d"), "zone=UTC"),
        Arguments.of(days("time,price", 1, 0, TIME + " CST,%2$d"), "zone=America/Chicago"),
        Arguments.of(days("time,price", 1, 60, TIME + " Europe/Berlin,%2$d"), "zone=UTC"),
        Arguments.of(
            table(
                "date,hours,price",
                72,
                k ->
                    String.format(
                        "%tF,%02d:00-%02d:00,%d",
                        MONDAY.plusHours(k), k % 24, (k + 1) % 24, price(k))),
            "zone=UTC"),
        Arguments.of(days("IntervalEnd,price", 1, 60, TIME + ",%2$d"), ""),
        Arguments.of(days("time,price", 12, 5, TIME + ",%2$d"), ""),
        Arguments.of(
            days("m,price", 1, 60, TIME + ",%2$d") + "2024-01-18 01:00,5", "timesAre=ends"),
        Arguments.of(
            days("time,price", 1, 0, "%1$tm.%1$td.%1$tY %1$tR,%2$d"), "dateOrder=month-first"),
        Arguments.of(byDay(k -> "H" + (k + 1), 1), ""),
        Arguments.of(byDay(k -> Integer.toString(k), 1), ""),
        Arguments.of(byDay(k -> LocalTime.MIDNIGHT.plusMinutes(30L * k + 30).toString(), 2), ""),
        Arguments.of(
            days(
                "entity_id,state,last_changed",
                1,
                0,
                "sensor.tariff,%2$d," + TIME + "%nsensor.door,open," + TIME),
            "column=price=sensor.tariff&fill=hold"),
        Arguments.of(days("when,what,eur", 1, 0, TIME + ",price,%2$d%n" + TIME + ",wind,3"), ""));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("shapes")
  void everyShapeGivesTheSameDays(String csv, String query) {
    History history = read(csv, 24, query);
    assertThat(rounds(history))
        .as(csv.substring(0, 80))
        .containsExactly(prices(0, 24), prices(24, 24), prices(48, 24));
    assertThat(history.reading().summary()).contains("3 rounds", "from 2024-01-15 to 2024-01-17");
  }

  @Test
  void aBlankAtTheFilesEdgeIsAGapAndNoCut() {
    List<double[]> days =
        rounds(read(HOURLY.replace("00,1\n", "00,\n").replace(",224", ",NA"), 24, ""));
    assertThat(days).hasSize(3);
    assertThat(days.get(0)).startsWith(2, 2, 3);
    assertThat(days.get(2)).endsWith(222, 223, 223);
  }

  @Test
  void secondsSince1970AreNoCompactDatesThoughSomeLookSo() {
    // 2023012800 is among them.
    String csv =
        table("time,price", 72, k -> (2023011600L / 86_400 * 86_400 + 3600L * k) + "," + price(k));
    assertThat(rounds(read(csv, 24, "")))
        .containsExactly(prices(0, 24), prices(24, 24), prices(48, 24));
  }

  @Test
  void anIntervalThatEndsAsTheClocksChangeBeginsByTheOldClock() {
    ZonedDateTime first = LocalDate.of(2024, 3, 30).atStartOfDay(ZoneId.of("Europe/Paris"));
    String csv =
        table(
            "end,price",
            71,
            k -> first.plusHours(k + 1L).toOffsetDateTime() + "," + first.plusHours(k).getHour());
    assertThat(rounds(read(csv, 24, "")).get(1)).startsWith(0, 1, 2, 3, 4);
  }

  static Stream<Arguments> doubts() {
    return Stream.of(
        Arguments.of(AREAS, "", "where=area=north"),
        Arguments.of(AREAS, "where=area=sotuh", "Did you mean 'south'"),
        Arguments.of(HOURLY + "2024-01-16 02:00,5", "", "No other column"),
        Arguments.of(
            days("time,Rate,Rate", 1, 0, TIME + ",1,2"), "column=price=Rate", "stands twice"),
        Arguments.of(
            table("time,price", 20, k -> MONDAY.plusHours(k / 2 * 24 + k % 2 * 8) + ",1"),
            "",
            "fill=hold"),
        Arguments.of(
            table(
                "entity_id,state,time",
                20,
                k -> "s" + k % 2 + ",1," + MONDAY.plusMinutes(17L * k * k)),
            "fill=hold",
            "where=entity_id="),
        Arguments.of(days("time,price", 1, 0, TIME + " IST,%2$d"), "zone=UTC", "several meanings"),
        Arguments.of(days("time,price", 1, 0, "%1$td %1$tb %1$tR,%2$d"), "", "no whole date"),
        Arguments.of(days("date,price", 2, 0, "%1$tF,%3$d.5"), "", "horizon"),
        Arguments.of(days("time,price,x", 1, 0, TIME + ",,1"), "", "signal 'price'"),
        Arguments.of(
            days("round,time,price", 1, 0, "%3$d," + TIME + ",%2$d"), "", "belongs to round 1"),
        Arguments.of(
            days("time,price,wind", 1, 0, TIME + ",1,%2$d").replace(",107", ",error"),
            "",
            "both words and numbers"));
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource("doubts")
  void whatCouldBeMisreadIsRefused(String csv, String query, String words) {
    assertThatThrownBy(() -> read(csv, 24, query))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(words);
  }

  @ParameterizedTest
  @CsvSource({
    "Europe/Prague,2024-10-27",
    "Europe/London,2024-10-27",
    "America/New_York,2024-11-03",
    "Europe/Rome,2024-03-31",
    "Europe/London,2024-03-31"
  })
  void numberedHalfHoursFollowTheZonesClocks(ZoneId zone, LocalDate change) {
    ZonedDateTime first = change.minusDays(1).atStartOfDay(zone);
    String csv =
        table(
            "day,period,price",
            (int) Duration.between(first, first.plusDays(3)).toMinutes() / 30,
            k -> {
              ZonedDateTime time = first.plusMinutes(30L * k);
              return time.toLocalDate()
                  + ","
                  + (1
                      + Duration.between(time.toLocalDate().atStartOfDay(zone), time).toMinutes()
                          / 30)
                  + ","
                  + (time.getHour() + 1);
            });
    assertThat(rounds(read(csv, 24, "zone=" + zone)))
        .containsExactly(prices(0, 24), prices(0, 24), prices(0, 24));
  }

  @Test
  void heldValuesAreTheMeansOfTheirSeconds() {
    SplittableRandom random = new SplittableRandom(3);
    int[] minutes =
        IntStream.concat(IntStream.of(0, 4319), random.ints(90, 0, 4320))
            .distinct()
            .sorted()
            .toArray();
    double[] means = new double[72];
    for (int minute = 0, row = 0; minute < 4320; minute++) {
      row += row + 1 < minutes.length && minutes[row + 1] == minute ? 1 : 0;
      means[minute / 60] += row * row / 60.0;
    }
    assertThat(
            rounds(
                    read(
                        table(
                            "time,price",
                            minutes.length,
                            k -> MONDAY.plusMinutes(minutes[k]) + "," + k * k),
                        24,
                        "fill=hold"))
                .stream()
                .flatMapToDouble(Arrays::stream)
                .toArray())
        .containsExactly(means, within(1e-9));
  }

  @Test
  void nightsAndWeeksKeepTheirPlaces() {
    assertThat(rounds(read(HOURLY, 13, "roundStart=18:00")))
        .containsExactly(prices(18, 13), prices(42, 13));
    assertThat(
            rounds(
                read(
                    table(
                        "time,price",
                        26,
                        k ->
                            MONDAY.plusHours(18 + k / 13 * 24 + k % 13)
                                + ","
                                + price(18 + k / 13 * 24 + k % 13)),
                    13,
                    "")))
        .containsExactly(prices(18, 13), prices(42, 13));
    History weeks =
        read(
            table(
                "date,price",
                28,
                k ->
                    k == 9 || k % 7 > 4
                        ? ""
                        : MONDAY.toLocalDate().plusDays(k) + "," + (k % 7 + 1)),
            5,
            "");
    assertThat(rounds(weeks)).containsExactly(prices(0, 5), prices(0, 5), prices(0, 5));
    assertThat(weeks.reading().leftOut()).isEqualTo(4 / 19.0);
    assertThat(
            rounds(
                read(
                    table(
                        "month,price",
                        36,
                        k ->
                            k == 14
                                ? ""
                                : YearMonth.of(2020, 1).plusMonths(k).atEndOfMonth()
                                    + ","
                                    + (k % 12 + 1)),
                    12,
                    "")))
        .containsExactly(prices(0, 12), prices(0, 12));
  }

  @Test
  void aRoundColumnDividesTimedRows() {
    assertThat(
            rounds(
                read(
                    table(
                        "round,time,price",
                        48,
                        k -> 1 + k / 24 + "," + MONDAY.plusHours(k + 6) + "," + price(k)),
                    24,
                    "")))
        .containsExactly(prices(0, 24), prices(24, 24));
  }

  @Test
  void anOptionWithoutEffectSaysSo() {
    assertThat(
            read(HOURLY, 24, "zone=Asia/Tokyo&dateOrder=day-first").batch().warnings().toString())
        .contains("zone=Asia/Tokyo has no effect", "dateOrder=day-first has no effect");
    assertThat(read("price\n1\n2", 0, "fill=hold&roundStart=6:00").batch().warnings().toString())
        .contains("fill=hold has no effect", "roundStart=6:00 has no effect");
  }

  @Test
  void wordsBecomeNumbersAndSumsAreNoRound() {
    History history = read("price,wind\n1,Monday\n2,SUN\n3,True\n4,gale\n5,Gale\n15,", 0, "");
    assertThat(
            history.batch().entries().stream().mapToDouble(entry -> entry.features()[0]).toArray())
        .containsExactly(1, 7, 1, FeatureWords.number("gale"), FeatureWords.number("gale"));
  }

  @Test
  void aWorkbookHasRealDatesAndIsLimitedOnceUnzipped() throws IOException {
    byte[] book =
        Workbooks.of(
            table(
                "<row r='1'><c r='A1' t='inlineStr'><is><t>a</t></is></c><c r='B1'"
                    + " t='inlineStr'><is><t>b</t></is></c><c r='C1'"
                    + " t='inlineStr'><is><t>price</t></is></c></row>",
                48,
                k ->
                    String.format(
                        Locale.ROOT,
                        "<row r='%d'><c r='A%1$d' s='1'><v>%d</v></c><c r='B%1$d'"
                            + " s='2'><v>%.9f</v></c><c r='C%1$d'"
                            + " s='3'><f>1+1</f><v>%d</v></c></row>",
                        k + 3,
                        45_306 + k / 24,
                        k % 24 / 24.0,
                        price(k))));
    assertThat(rounds(read(book, 24, ""))).containsExactly(prices(0, 24), prices(24, 24));
    assertThat(read(book, 24, "").reading().first()).isEqualTo("2024-01-15");
    assertThatThrownBy(() -> read(Workbooks.of(" ".repeat(2 << 20)), 24, ""))
        .isInstanceOf(LimitException.class);
    assertThatThrownBy(() -> read(Arrays.copyOf(book, 900), 24, ""))
        .isInstanceOf(UnreadableException.class);
  }

  @Test
  void aDamagedFileIsReadOrRefusedAndNothingElse() {
    SplittableRandom random = new SplittableRandom(1);
    List<Object[]> shapes = shapes().map(Arguments::get).toList();
    List<String> bits =
        List.of(
            "",
            ",",
            "\n",
            "\"",
            "-",
            ":",
            "0",
            "9",
            "24:00",
            " ",
            "T",
            "Z",
            "+19",
            "1999",
            "Total",
            ".",
            "/",
            " to ",
            "e9",
            "\n\n2024-01-16,");
    int read = 0;
    for (int trial = 0; trial < 700; trial++) {
      Object[] shape = shapes.get(random.nextInt(shapes.size()));
      String whole = (String) shape[0];
      StringBuilder csv =
          new StringBuilder(
              whole
                  .substring(
                      0,
                      Math.min(
                          whole.length(), random.nextBoolean() ? random.nextInt(40, 200) : 1500))
                  .replaceFirst("\n[^\n]*$", ""));
      for (int edits = random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(csv.length() + 1);
        csv.replace(at, at + random.nextInt(4), bits.get(random.nextInt(bits.size())));
      }
      String query =
          shape[1]
              + List.of(
                      "",
                      "",
                      "&roundStart=5:00",
                      "&stepMinutes=30",
                      "&timesAre=ends",
                      "&fill=hold&stepMinutes=100000")
                  .get(random.nextInt(6));
      try {
        assertThat(
                rounds(read(csv.toString(), List.of(0, 1, 2, 24).get(random.nextInt(4)), query))
                    .stream()
                    .flatMapToDouble(Arrays::stream))
            .allMatch(Double::isFinite);
        read++;
      } catch (InvalidInputException | UnreadableException | LimitException refused) {
        assertThat(refused.getMessage()).doesNotContain("null");
      } catch (RuntimeException crash) {
        throw new AssertionError(query + "\n" + csv, crash);
      }
    }
    assertThat(read).isGreaterThan(150);
  }

  @Test
  void everyWayOfWritingAMomentIsReadBack() {
    SplittableRandom random = new SplittableRandom(2);
    List<String> forms =
        List.of(
            "yyyy-MM-dd'T'HH:mm:ssXXX",
            "yyyy-MM-dd HH:mm:ssxx",
            "d.M.yyyy H:mm:ss xxx",
            "EEE, d MMM yyyy HH:mm:ss Z",
            "MMMM d, yyyy h:mm:ss a xxx",
            "yyyy/MM/dd HH:mm:ss.SSSxxx");
    for (int trial = 0; trial < 2000; trial++) {
      OffsetDateTime time =
          Instant.ofEpochSecond(random.nextLong(4_000_000_000L))
              .atOffset(ZoneOffset.ofTotalSeconds(1800 * random.nextInt(-24, 28)));
      String text =
          DateTimeFormatter.ofPattern(forms.get(random.nextInt(forms.size())), Locale.US)
              .format(time);
      assertThat(Stamp.standard("time", text)).as(text).isEqualTo(time.toString());
    }
  }
}
