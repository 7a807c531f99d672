package dev.tack.backtest;

import static org.apache.commons.text.StringEscapeUtils.escapeHtml4;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * A line chart as SVG, which a report can hold without scripts or fonts. Places across it are
 * percentages, so its text keeps its size on any screen.
 */
final class SvgChart {
  /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#8a8a2a", "#77828c");

  private static final int HEIGHT = 300;

  private static final int MARGIN = 26;

  private SvgChart() {}

  /** Each line has a value for each label. */
  static String of(String title, List<String> labels, Map<String, double[]> lines) {
    DoubleSummaryStatistics range =
        DoubleStream.concat(
                DoubleStream.of(0), lines.values().stream().flatMapToDouble(Arrays::stream))
            .summaryStatistics();
    double tick = tick(range.getMax() - range.getMin());
    double low = Math.floor(range.getMin() / tick);
    double high = Math.max(low + 1, Math.ceil(range.getMax() / tick));
    DoubleUnaryOperator y =
        value -> HEIGHT - MARGIN - (value / tick - low) / (high - low) * (HEIGHT - 2 * MARGIN);
    IntToDoubleFunction x = i -> 100.0 * i / Math.max(1, labels.size() - 1);
    StringBuilder svg = new StringBuilder();
    add(
        svg,
        "<h2>%s</h2><svg class='chart' height='%d' role='img'><title>%1$s</title>",
        escapeHtml4(title),
        HEIGHT);
    for (int level = (int) low; level <= high; level++) {
      double at = y.applyAsDouble(level * tick);
      add(
          svg,
          "<line class='grid' x2='100%%' y1='%.1f' y2='%1$.1f'/><text x='-8' y='%.1f'"
              + " text-anchor='end'>%s</text>",
          at,
          at + 4,
          BacktestResult.amount(level * tick));
    }
    IntStream.rangeClosed(0, 4)
        .map(i -> i * (labels.size() - 1) / 4)
        .distinct()
        .forEach(
            i ->
                add(
                    svg,
                    "<text class='across' x='%.1f%%' y='%d' text-anchor='middle'>%s</text>",
                    x.applyAsDouble(i),
                    HEIGHT - 6,
                    escapeHtml4(labels.get(i))));
    add(svg, "<svg viewBox='0 0 100 %d' preserveAspectRatio='none'>", HEIGHT);
    StringBuilder legend = new StringBuilder("</svg></svg><p class='legend'>");
    Iterator<String> colours = COLOURS.iterator();
    lines.forEach(
        (name, values) -> {
          String colour = colours.next();
          add(svg, "<polyline stroke='%s' points='", colour);
          IntStream.range(0, values.length)
              .forEach(i -> add(svg, "%.2f,%.1f ", x.applyAsDouble(i), y.applyAsDouble(values[i])));
          svg.append("'/>");
          add(legend, "<span style='border-color:%s'>%s</span> ", colour, escapeHtml4(name));
        });
    return svg.append(legend).append("</p>").toString();
  }

  /** 1, 2 or 5 times a power of ten, of which a range holds up to six. */
  private static double tick(double range) {
    double power = range > 1e-290 ? FastMath.pow(10, Math.floor(FastMath.log10(range / 6))) : 1;
    return DoubleStream.of(1, 2, 5)
        .map(first -> first * power)
        .filter(tick -> range <= 6 * tick)
        .findFirst()
        .orElse(10 * power);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void add(StringBuilder text, String form, Object... values) {
    text.append(String.format(Locale.ROOT, form, values));
  }
}
