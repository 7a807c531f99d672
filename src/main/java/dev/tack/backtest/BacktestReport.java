package dev.tack.backtest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.commons.text.StringEscapeUtils.escapeHtml4;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
    List<List<String>> rows =
        Stream.concat(Stream.of(HEADINGS), result.results().stream().map(BacktestReport::cells))
            .toList();
    int[] widths =
        IntStream.range(0, 4)
            .map(c -> rows.stream().mapToInt(row -> row.get(c).length()).max().orElse(1))
            .toArray();
    String form =
        "%-" + widths[0] + "s  %" + widths[1] + "s  %" + widths[2] + "s  %" + widths[3] + "s  %s";
    return rows.stream()
        .map(row -> String.format(Locale.ROOT, form, row.toArray()).stripTrailing())
        .collect(
            Collectors.joining(
                "\n", result.reading().summary() + "\n\n", "\n\n" + result.verdict()));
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
            escapeHtml4(result.reading().summary()),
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
        "Saving a round",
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
