package dev.tack.backtest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.commons.text.StringEscapeUtils.escapeHtml4;

import dev.tack.io.clock.NamedRow;
import dev.tack.io.steps.SignalTotal;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.text.StringSubstitutor;

/**
 * Writes a backtest's result for people: as a table of text, and as one HTML file that needs no
 * other.
 */
public final class BacktestReport {
  private static final List<String> HEADINGS = List.of("Policy", "Loss", "Saving", "Share", "");
  private static final int STRETCHES = 24;
  private static final int WORST = 5;

  private BacktestReport() {}

  private static List<String> cells(BacktestResult.Row row) {
    return List.of(
        row.name(),
        BacktestResult.amount(row.loss()),
        BacktestResult.amount(row.saving()),
        BacktestResult.percent(row.share()),
        row.description());
  }

  public static String text(BacktestResult result) {
    List<String> parts =
        new ArrayList<>(
            List.of(
                String.join(
                    "\n  ",
                    Stream.concat(Stream.of(result.reading().summary()), totals(result)).toList()),
                aligned(
                    Stream.concat(
                            Stream.of(HEADINGS),
                            result.results().stream().map(BacktestReport::cells))
                        .toList(),
                    4)));
    breakdowns(result).forEach(table -> parts.add(aligned(table, table.get(0).size())));
    parts.add(result.verdict());
    return String.join("\n\n", parts);
  }

  private static Stream<String> totals(BacktestResult result) {
    return result.reading().signals().stream().map(SignalTotal::words);
  }

  /** The tables by month, and of the members that gained least. */
  private static Stream<List<List<String>>> breakdowns(BacktestResult result) {
    return Stream.concat(
            Stream.ofNullable(result.months()),
            Stream.ofNullable(result.members())
                .map(all -> all.subList(0, Math.min(WORST, all.size()))))
        .filter(parts -> parts.size() > 1)
        .map(
            parts ->
                Stream.concat(
                        Stream.of(
                            List.of(
                                parts.get(0).key().containsKey("month") ? "Month" : "Worst members",
                                "auto",
                                result.against(),
                                "Saving")),
                        parts.stream()
                            .map(
                                part ->
                                    List.of(
                                        String.join(", ", part.key().values()),
                                        BacktestResult.amount(
                                            part.losses().getOrDefault("auto", 0.0)),
                                        BacktestResult.amount(
                                            part.losses().getOrDefault(result.against(), 0.0)),
                                        BacktestResult.amount(part.saving()))))
                    .toList());
  }

  /**
   * The first column goes to the left, the next ones up to a count to the right, and any other
   * follows them.
   */
  private static String aligned(List<List<String>> rows, int columns) {
    String form =
        IntStream.range(0, rows.get(0).size())
            .mapToObj(
                c ->
                    c >= columns
                        ? "%s"
                        : (c == 0 ? "%-" : "%")
                            + rows.stream().mapToInt(row -> row.get(c).length()).max().orElse(1)
                            + "s")
            .collect(Collectors.joining("  "));
    return rows.stream()
        .map(row -> String.format(Locale.ROOT, form, row.toArray()).stripTrailing())
        .collect(Collectors.joining("\n"));
  }

  /** Writes each member's losses, or without members each month's, or else each policy's. */
  public static void csv(BacktestResult result, OutputStream out) throws IOException {
    List<BacktestResult.Part> parts = result.members() != null ? result.members() : result.months();
    NamedRow.writeCsv(
        out,
        parts == null
            ? result.results().stream()
                .map(
                    row ->
                        new NamedRow(
                            Map.of("name", row.name()),
                            new TreeMap<>(Map.of("loss", row.loss(), "saving", row.saving()))))
            : parts.stream()
                .map(
                    part -> {
                      Map<String, Double> numbers = new LinkedHashMap<>(part.losses());
                      numbers.put("saving", part.saving());
                      return new NamedRow(part.key(), numbers);
                    }),
        List.of());
  }

  public static String html(BacktestResult result, String title) throws IOException {
    List<String> times = result.times();
    List<String> labels =
        times == null
            ? result.points().stream().map(round -> "round " + round).toList()
            : times.stream().map(time -> time.substring(0, 10)).toList();
    Map<String, String> parts =
        Map.of(
            "reading",
            escapeHtml4(
                result.reading().summary()
                    + totals(result).map(total -> " " + total + ".").collect(Collectors.joining())),
            "breakdowns",
            breakdowns(result)
                .map(
                    table ->
                        table.stream()
                            .map(cells -> row(cells == table.get(0) ? "th" : "td", cells))
                            .collect(Collectors.joining("\n", "<table>", "</table>")))
                .collect(Collectors.joining()),
            "title",
            escapeHtml4(title),
            "verdict",
            escapeHtml4(result.verdict()),
            "against",
            escapeHtml4(result.against()),
            "headings",
            row("th", HEADINGS),
            "rows",
            result.results().stream()
                .map(one -> row("td", cells(one)))
                .collect(Collectors.joining("\n")),
            "savingSoFar",
            SvgChart.of("Saving so far", labels, lines(result, BacktestResult.Row::savings)),
            "savingARound",
            byStretch(result, labels),
            "warnings",
            result.warnings().stream()
                .map(warning -> tag("li", warning))
                .collect(Collectors.joining()));
    // Users' text is put in as it is, and never read as a placeholder.
    return new StringSubstitutor(parts)
        .setDisableSubstitutionInValues(true)
        .replace(IOUtils.resourceToString("/backtest-report.html", UTF_8));
  }

  private static String byStretch(BacktestResult result, List<String> labels) {
    int count = Math.min(STRETCHES, labels.size());
    int[] ends = IntStream.rangeClosed(1, count).map(i -> i * labels.size() / count - 1).toArray();
    List<Long> points = result.points();
    Function<BacktestResult.Row, double[]> perRound =
        row ->
            IntStream.range(0, count)
                .mapToDouble(
                    i ->
                        i == 0
                            ? row.savings()[ends[0]] / points.get(ends[0])
                            : (row.savings()[ends[i]] - row.savings()[ends[i - 1]])
                                / (double) (points.get(ends[i]) - points.get(ends[i - 1])))
                .toArray();
    return SvgChart.of(
        result.months() == null ? "Saving a round" : "Saving a step",
        Arrays.stream(ends).mapToObj(labels::get).toList(),
        lines(result, perRound));
  }

  private static Map<String, double[]> lines(
      BacktestResult result, Function<BacktestResult.Row, double[]> values) {
    Map<String, double[]> lines = new LinkedHashMap<>();
    result.results().stream()
        .filter(row -> !row.name().equals(result.against()))
        .forEach(row -> lines.put(row.name(), values.apply(row)));
    return lines;
  }

  private static String row(String cell, List<String> cells) {
    return cells.stream()
        .map(text -> tag(cell, text))
        .collect(Collectors.joining("", "<tr>", "</tr>"));
  }

  private static String tag(String name, String text) {
    return "<" + name + ">" + escapeHtml4(text) + "</" + name + ">";
  }
}
