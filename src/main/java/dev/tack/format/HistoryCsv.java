package dev.tack.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.engine.Input;
import dev.tack.evaluation.Outcome;
import dev.tack.mdp.Mdp;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Writes a session's rounds as CSV, in the form that {@link LossCsv} reads. */
public final class HistoryCsv {
  /** The columns that are not losses. */
  static final List<String> RESULT_COLUMNS =
      List.of("expectedLoss", "cumulativeLoss", "stationaryLoss", "switchingCost");

  private final CSVPrinter csv;
  private final boolean withLosses;

  /** Writes the header. */
  public HistoryCsv(OutputStream out, Mdp mdp, boolean withLosses) throws IOException {
    this.withLosses = withLosses;
    csv = CSVFormat.RFC4180.print(new BufferedWriter(new OutputStreamWriter(out, UTF_8)));
    csv.print("round");
    for (String name : RESULT_COLUMNS) {
      csv.print(name);
    }
    for (int j = 0; withLosses && j < mdp.pairs(); j++) {
      csv.print(LossCsv.header(mdp, j));
    }
    csv.println();
  }

  public void write(Input.Feedback feedback, Outcome outcome, double cumulativeLoss)
      throws IOException {
    csv.print(feedback.round());
    for (double result :
        new double[] {
          outcome.expectedLoss(), cumulativeLoss, outcome.stationaryLoss(), outcome.moved()
        }) {
      csv.print(result);
    }
    for (double value : withLosses ? feedback.costs().values() : new double[0]) {
      csv.print(Double.isNaN(value) ? "" : value);
    }
    csv.println();
  }

  /** Call it after the last round only. A failure must not end the stream as if it were whole. */
  public void finish() throws IOException {
    csv.flush();
  }
}
