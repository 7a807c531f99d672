package dev.tack.io.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tack.io.request.CostReader;
import dev.tack.io.request.PairReader;
import dev.tack.io.shape.HistoryOptions;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Records;
import dev.tack.io.text.Text;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.MdpBuilder;
import dev.tack.mdp.Model;
import dev.tack.problem.TabularProblem;
import dev.tack.round.Batch;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Time series as they are exported give the same days, or a message that names the line. */
class TimeSeriesTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

  private static Batch read(String csv, int horizon, HistoryOptions options, String... features) {
    MdpBuilder mdp = Mdp.builder().transition("s", "buy", "s", 1).per("price", 1);
    Model model = Model.of((horizon > 0 ? mdp.horizon(horizon) : mdp).build());
    Settings settings = Settings.of(Algorithm.AUTO).withFeatures(List.of(features));
    return HistoryReader.read(
            Text.of(csv.getBytes(UTF_8), null),
            new CostReader(new PairReader(new TabularProblem(model)), settings),
            options,
            null,
            InputLimits.NONE)
        .batch();
  }

  private static HistoryOptions mapping(String... columns) {
    return option("column", List.of(columns));
  }

  private static HistoryOptions option(String name, Object value) {
    return Records.construct(
        HistoryOptions.class, part -> part.getName().equals(name) ? value : null);
  }

  /** The price is the hour on the clock plus 1000.5, so averaging and interpolating keep it. */
  private static String rows(
      LocalDate first,
      int days,
      int minutes,
      String pattern,
      Locale locale,
      BiFunction<ZonedDateTime, String, String> line) {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, locale);
    return Stream.iterate(
            first.atStartOfDay(BERLIN),
            time -> time.isBefore(first.plusDays(days).atStartOfDay(BERLIN)),
            time -> time.plusMinutes(minutes))
        .map(time -> line.apply(time, format.format(time)))
        .collect(Collectors.joining("\n"));
  }

  private static double price(ZonedDateTime time) {
    return 1000.5 + time.getHour();
  }

  static Stream<Arguments> exports() {
    DateTimeFormatter dotted = DateTimeFormatter.ofPattern("dd.MM.yyyy HH:mm", Locale.ROOT);
    DateTimeFormatter slashed = DateTimeFormatter.ofPattern("dd/MM/yyyy HH:mm:ss", Locale.ROOT);
    BiFunction<ZonedDateTime, String, String> plain = (time, stamp) -> stamp + "," + price(time);
    return Stream.of(LocalDate.of(2022, 3, 26), LocalDate.of(2022, 10, 29))
        .flatMap(
            day -> {
              List<String> newestFirst =
                  new ArrayList<>(
                      rows(day, 3, 60, "yyyy/M/d H:mm", Locale.ROOT, plain).lines().toList());
              Collections.reverse(newestFirst);
              return Stream.of(
                      "\"MTU (CET/CEST)\",Cost,Currency,BZN|PL\n"
                          + rows(
                              day,
                              3,
                              60,
                              "dd.MM.yyyy HH:mm",
                              Locale.ROOT,
                              (t, s) ->
                                  s
                                      + " - "
                                      + dotted.format(t.plusHours(1))
                                      + ","
                                      + price(t)
                                      + ",EUR"),
                      "MTU,Area,Cost\n"
                          + rows(
                              day,
                              3,
                              15,
                              "dd/MM/yyyy HH:mm:ss",
                              Locale.ROOT,
                              (t, s) ->
                                  s
                                      + " (CET) - "
                                      + slashed.format(t.plusMinutes(15))
                                      + " (CET),DE,"
                                      + price(t)),
                      "Datum von;Datum bis;Cost;Belgien\n"
                          + rows(
                              day,
                              3,
                              15,
                              "dd.MM.yyyy HH:mm",
                              Locale.ROOT,
                              (t, s) ->
                                  s
                                      + ";"
                                      + dotted.format(t.plusMinutes(15))
                                      + String.format(Locale.GERMAN, ";%,.2f;-", price(t))),
                      "Datum;Anfang;Ende;Cost\n"
                          + rows(
                              day,
                              3,
                              60,
                              "dd.MM.yyyy;HH:mm",
                              Locale.ROOT,
                              (t, s) ->
                                  s
                                      + ";"
                                      + t.plusHours(1).toLocalTime()
                                      + String.format(Locale.GERMAN, ";%.2f", price(t))),
                      "Start date;Cost\n"
                          + rows(
                              day,
                              3,
                              60,
                              "MMM d, yyyy h:mm a",
                              Locale.US,
                              (t, s) -> s + String.format(Locale.US, ";%,.2f", price(t))),
                      ",Cost\n" + rows(day, 3, 60, "yyyy-MM-dd HH:mm:ssxxx", Locale.ROOT, plain),
                      "when,Cost\n"
                          + rows(day, 3, 60, "yyyy-MM-dd'T'HH:mm:ss.SSSXX", Locale.ROOT, plain),
                      "date,hour,Cost\n" + rows(day, 3, 60, "M/d/yy,H", Locale.ROOT, plain),
                      "date,Hour Ending,Cost\n"
                          + rows(
                              day,
                              3,
                              60,
                              "yyyyMMdd",
                              Locale.ROOT,
                              (t, s) -> s + "," + (t.getHour() + 1) + "," + price(t)),
                      "date,Cost\n,EUR/MWh\n"
                          + rows(day, 3, 60, "EEE d-MMM-yy HH:mm", Locale.US, plain),
                      "time,Cost\n"
                          + rows(
                              day,
                              3,
                              60,
                              "H",
                              Locale.ROOT,
                              (t, s) ->
                                  25_569
                                      + t.toLocalDate().toEpochDay()
                                      + t.getHour() / 24.0
                                      + ","
                                      + price(t)),
                      "date,Cost\n" + String.join("\n", newestFirst))
                  .map(csv -> Arguments.of(day, csv));
            });
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("exports")
  void everyExportGivesCalendarDaysAcrossAChangeOfTheClocks(LocalDate first, String csv) {
    Batch batch = read(csv, 24, mapping("price=Cost"));
    assertThat(batch.entries())
        .extracting(Batch.Entry::time)
        .isEqualTo(first.datesUntil(first.plusDays(3)).map(LocalDate::toString).toList());
    for (Batch.Entry day : batch.entries()) {
      assertThat(day.costs().values())
          .containsExactly(
              IntStream.range(0, 24).mapToDouble(hour -> 1000.5 + hour).toArray(), within(1e-9));
    }
    assertThat(batch.warnings().toString()).contains("clocks", first.plusDays(1) + "T02:00");
  }

  @Test
  void aZoneSetsTheCalendarOfTimesInUtc() {
    String csv =
        "Datetime (UTC),Zone,price\n"
            + rows(
                LocalDate.of(2024, 6, 1),
                2,
                60,
                "H",
                Locale.ROOT,
                (t, s) -> LocalDateTime.ofInstant(t.toInstant(), ZoneOffset.UTC) + ",DE," + s);
    Batch inUtc = read(csv, 24, HistoryOptions.NONE);
    assertThat(inUtc.entries()).hasSize(1);
    assertThat(inUtc.warnings().toString()).contains("incomplete", "2024-05-31 (line 2)");
    Batch local = read(csv, 24, option("zone", "Europe/Berlin"));
    assertThat(local.entries())
        .hasSize(2)
        .allSatisfy(day -> assertThat(day.costs().values()).startsWith(0, 1, 2));
  }

  @Test
  void aShortGapIsFilledAndALongOneLeavesItsDayOut() {
    String csv =
        "time,price,wind\n"
            + rows(
                LocalDate.of(2024, 1, 1),
                5,
                60,
                "yyyy-MM-dd HH:mm",
                Locale.ROOT,
                (t, s) ->
                    t.getDayOfMonth() == 4
                        ? ""
                        : t.getDayOfMonth() == 2 && t.getHour() / 4 == 1
                            ? s
                            : s + (t.getHour() == 7 ? ",NA,-" : "," + t.getHour() + ",2"));
    Batch batch = read(csv, 24, HistoryOptions.NONE, "wind");
    assertThat(batch.entries())
        .extracting(Batch.Entry::time)
        .containsExactly("2024-01-01", "2024-01-03", "2024-01-05");
    assertThat(batch.entries().get(0).costs().values()[7]).isEqualTo(7);
    assertThat(batch.entries().get(0).features()).containsOnly(2);
    assertThat(batch.warnings().toString())
        .contains(
            "2024-01-01T07:00 (line 9)",
            "2024-01-02 (line 26)",
            "no rows for these days: 2024-01-04");
  }

  @Test
  void quarterHoursAreStepsWhereTheHorizonHasRoomForThem() {
    String csv =
        "time,price\n"
            + rows(
                LocalDate.of(2024, 1, 1),
                1,
                15,
                "yyyy-MM-dd HH:mm",
                Locale.ROOT,
                (t, s) -> s + "," + t.getMinute());
    assertThat(read(csv, 96, HistoryOptions.NONE).entries().get(0).costs().values())
        .hasSize(96)
        .startsWith(0, 15, 30, 45, 0);
    assertThat(read(csv, 24, HistoryOptions.NONE).entries().get(0).costs().values())
        .hasSize(24)
        .containsOnly(22.5);
    assertThat(read(csv, 24, option("stepMinutes", 15)).entries()).hasSize(4);
    assertThat(read(csv, 0, HistoryOptions.NONE).entries()).hasSize(96);
  }

  @Test
  void theUserSettlesWhatTheDatesCannot() {
    String csv = "date,price\n01/02/2024,1\n02/01/2024,2";
    assertThatThrownBy(() -> read(csv, 0, HistoryOptions.NONE))
        .hasMessageContainingAll("line 2", "dateOrder");
    assertThat(read(csv, 0, option("dateOrder", "day-first")).entries())
        .extracting(Batch.Entry::time)
        .containsExactly("2024-01-02", "2024-02-01");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2024-01-01,5~2024-01-02,6                          | 0 | no header
          date,a,b~2024-01-01,5,6                            | 0 | column=price=HEADER
          date,price~2024-01-01,5~2024-02-30,6               | 0 | line 3
          date,price~2024-01-01,5~2024-01-02,5~,11           | 0 | line 4
          date,price~13/01/2024,5~01/14/2024,5               | 0 | line 3
          price~1~NA~3                                       | 3 | step 1
          price~1~2                                          | 3 | no whole round
          date,price~2024-01-01,5 EUR                        | 0 | without a unit
          """)
  void whatCannotBeReadHonestlyIsRefused(String lines, int horizon, String words) {
    assertThatThrownBy(() -> read(lines.replace('~', '\n'), horizon, HistoryOptions.NONE))
        .hasMessageContaining(words);
  }
}
