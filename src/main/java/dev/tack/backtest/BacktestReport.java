package dev.tack.backtest;

import static org.apache.commons.text.StringEscapeUtils.escapeHtml4;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes a backtest's result for people: as a table of text, and as one HTML file that needs no
 * other.
 */
public final class BacktestReport {
  private static final List<String> HEADINGS = List.of("Policy", "Loss", "Saving", "Share", "");
  private static final int STRETCHES = 24;

  private static final String STYLE =
      """
      :root { color-scheme: light dark; }
      body { max-width: 880px; margin: 24px auto; padding: 0 16px; font: 15px/1.45 system-ui, sans-serif; overflow-wrap: break-word; }
      h1 { font-size: 22px; } h2 { font-size: 16px; margin-bottom: 0; }
      .scroll { overflow-x: auto; } table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
      th, td { padding: 5px 10px; border-bottom: 1px solid #8884; text-align: right; white-space: nowrap; }
      tr > :first-child, tr > :last-child { text-align: left; } tbody tr:first-child { font-weight: 600; }
      text { fill: currentColor; font-size: 12px; } .grid { stroke: #8883; } polyline { fill: none; stroke-width: 2; }
      .legend span { display: inline-block; border-left: 14px solid; padding: 0 10px 0 5px; line-height: 1; font-size: 13px; }
      """;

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
        .collect(Collectors.joining("\n", "", "\n\n" + result.verdict()));
  }

  public static String html(BacktestResult result, String title) {
    List<String> times = result.times();
    List<String> labels =
        times == null
            ? result.points().stream().map(round -> "round " + round).toList()
            : times.stream().map(time -> time.substring(0, 10)).toList();
    return String.join(
        "\n",
        "<!doctype html><html lang='en'><head><meta charset='utf-8'><meta name='viewport'"
            + " content='width=device-width, initial-scale=1'>",
        tag("title", title) + "<style>" + STYLE + "</style></head><body>",
        tag("h1", title) + tag("p", result.verdict()),
        "<div class='scroll'><table><thead>" + row("th", HEADINGS) + "</thead><tbody>",
        result.results().stream()
            .map(one -> row("td", cells(one)))
            .collect(Collectors.joining("\n")),
        "</tbody></table></div>",
        tag(
            "p",
            "Losses are in your units. A saving is against "
                + result.against()
                + ", and its share is of what perfect foresight saves."),
        SvgChart.of("Saving so far", labels, lines(result, BacktestResult.Row::savings)),
        byStretch(result, labels),
        result.warnings().stream()
            .map(warning -> tag("li", warning))
            .collect(Collectors.joining("", "<ul>", "</ul>")),
        "</body></html>\n");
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
