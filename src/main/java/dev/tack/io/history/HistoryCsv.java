package dev.tack.io.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.io.request.Observation;
import dev.tack.io.request.RoundConditions;
import dev.tack.io.shape.ColumnRoles;
import dev.tack.io.shape.HistoryLayout;
import dev.tack.io.table.CsvTable;
import dev.tack.io.table.EpisodeLog;
import dev.tack.learn.engine.Engine;
import dev.tack.learner.Settings;
import dev.tack.mdp.Mdp;
import dev.tack.numeric.Vectors;
import dev.tack.problem.RoundProblem;
import dev.tack.round.Charge;
import dev.tack.round.Costs;
import dev.tack.round.FeedbackForms;
import dev.tack.round.PlayedRound;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** Writes a session's rounds as CSV, one a row, in a form that {@link HistoryReader} reads. */
public final class HistoryCsv {
  /** How many of the columns of results a session with full feedback has. */
  private static final int FULL_RESULTS = 4;

  private final CSVPrinter csv;
  private final RoundProblem problem;
  private final boolean withConditions;
  private final Mdp mdp;
  private final boolean partial;
  private final boolean asLog;
  private final boolean withTime;
  private final boolean withCosts;
  private final boolean bySignal;
  private final int steps;
  private final List<String> features;

  /**
   * Writes the header. A session that has had both signals and losses shows all as losses. One that
   * learns its transitions shows its log of steps.
   */
  public HistoryCsv(
      OutputStream out,
      RoundProblem problem,
      Engine engine,
      Settings settings,
      boolean withCosts,
      boolean withConditions)
      throws IOException {
    this.problem = problem;
    this.withConditions = withConditions;
    this.withCosts = withCosts;
    FeedbackForms forms = engine.feedbackForms();
    mdp = engine.mdp();
    partial = settings.partial();
    withTime = forms.times();
    bySignal = forms.signals() && !forms.losses();
    steps = forms.bySteps() ? mdp.horizon() : 1;
    features = withCosts ? settings.features() : List.of();
    csv = CSVFormat.RFC4180.print(new BufferedWriter(new OutputStreamWriter(out, UTF_8)));
    asLog = withCosts && problem.takesMoves();
    if (asLog) {
      csv.printRecord(EpisodeLog.HEADER);
      return;
    }
    csv.print("round");
    if (withTime) {
      csv.print("time");
    }
    for (String name :
        partial
            ? HistoryLayout.RESULT_COLUMNS
            : HistoryLayout.RESULT_COLUMNS.subList(0, FULL_RESULTS)) {
      csv.print(name);
    }
    printHeaders(withCosts && bySignal ? mdp.pricing().signals() : List.of(), steps);
    for (int j = 0; withCosts && !bySignal && j < steps * mdp.pairs(); j++) {
      printHeader(ColumnRoles.label(mdp, j % mdp.pairs()), j / mdp.pairs(), steps);
    }
    printHeaders(features, mdp.steps());
    if (withConditions) {
      csv.print(HistoryLayout.CONDITIONS);
    }
    csv.println();
  }

  private void printHeaders(List<String> names, int each) throws IOException {
    for (int i = 0; i < names.size() * each; i++) {
      printHeader(names.get(i / each), i % each, each);
    }
  }

  private void printHeader(String name, int step, int of) throws IOException {
    csv.print(CsvTable.printed(CsvTable.safe(name) + (of > 1 ? "[" + step + "]" : "")));
  }

  public void write(PlayedRound played, @Nullable String time, Charge charge, double cumulativeLoss)
      throws IOException {
    if (asLog) {
      EpisodeLog.write(
          csv, played.round(), Observation.listOf((Costs.Observed) played.costs(), mdp));
      return;
    }
    csv.print(played.round());
    if (withTime) {
      csv.print(time);
    }
    print(charge.expectedLoss(), cumulativeLoss, charge.stationaryLoss(), charge.moved());
    if (partial) {
      csv.print(played.costs().seen(mdp).total(mdp));
      csv.print(true);
    }
    if (withCosts && bySignal) {
      printSeries(played.costs().values(), mdp.pricing().signals().size(), steps);
    } else if (withCosts) {
      print(Vectors.repeat(played.costs().declared(mdp), steps * mdp.pairs()));
    }
    double[] known = played.facts() == null ? null : played.facts().features();
    printSeries(
        known != null ? known : Vectors.filled(features.size(), Double.NaN),
        features.size(),
        mdp.steps());
    if (withConditions) {
      RoundConditions conditions = RoundConditions.of(played.facts(), problem);
      csv.print(conditions == null ? "" : JsonMapper.shared().writeValueAsString(conditions));
    }
    csv.println();
  }

  private void printSeries(double[] values, int names, int each) throws IOException {
    for (int i = 0; i < names * each; i++) {
      print(values[(i % each * names + i / each) % values.length]);
    }
  }

  private void print(double... values) throws IOException {
    for (double value : values) {
      csv.print(Double.isNaN(value) ? "" : value);
    }
  }

  /** Call it after the last round only. A failure must not end the stream as if it were whole. */
  public void finish() throws IOException {
    csv.flush();
  }
}
