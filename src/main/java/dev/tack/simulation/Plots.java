package dev.tack.simulation;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;

/** Draws the paper's figures. */
final class Plots {
  /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
  private static final List<Color> COLOURS =
      List.of(new Color(0x0072B2), new Color(0xE69F00), new Color(0x009E73), new Color(0xCC79A7));

  private Plots() {}

  static void losses(String title, List<PaperExperiment.Curve> curves, Path file)
      throws IOException {
    draw(
        title + " (bands: sampled mean ± deviation)",
        "cumulative loss",
        curves,
        file,
        curve -> List.of(curve.expected(), curve.sampledMean(), curve.sampledDeviation()));
  }

  static void switching(String title, List<PaperExperiment.Curve> curves, Path file)
      throws IOException {
    draw(
        title,
        "stationary loss + 10 × distance moved",
        curves,
        file,
        curve ->
            List.of(
                curve.withSwitching(), curve.withSwitching(), new double[curve.expected().length]));
  }

  /** The columns are a line, and the centre and half-width of its band. */
  private static void draw(
      String title,
      String axis,
      List<PaperExperiment.Curve> curves,
      Path file,
      Function<PaperExperiment.Curve, List<double[]>> columns)
      throws IOException {
    YIntervalSeriesCollection data = new YIntervalSeriesCollection();
    DeviationRenderer renderer = new DeviationRenderer(true, false);
    renderer.setAlpha(0.2f);
    for (int i = 0; i < curves.size(); i++) {
      List<double[]> values = columns.apply(curves.get(i));
      YIntervalSeries series = new YIntervalSeries(curves.get(i).learner());
      for (int k = 0; k < values.get(0).length; k++) {
        series.add(
            k + 1,
            values.get(0)[k],
            values.get(1)[k] - values.get(2)[k],
            values.get(1)[k] + values.get(2)[k]);
      }
      data.addSeries(series);
      renderer.setSeriesPaint(i, COLOURS.get(i));
      renderer.setSeriesFillPaint(i, COLOURS.get(i));
      renderer.setSeriesStroke(
          i, new BasicStroke(2, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    }
    XYPlot plot = new XYPlot(data, new NumberAxis("round"), new NumberAxis(axis), renderer);
    JFreeChart chart = new JFreeChart(title, new Font(Font.SANS_SERIF, Font.BOLD, 14), plot, true);
    chart.setBackgroundPaint(Color.WHITE);
    ChartUtils.saveChartAsPNG(file.toFile(), chart, 680, 400);
  }
}
