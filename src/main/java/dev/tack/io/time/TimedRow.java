package dev.tack.io.time;

import static java.util.Objects.requireNonNull;

import dev.tack.io.table.CsvTable;
import dev.tack.io.text.Stamp;
import dev.tack.mdp.InvalidInputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A row of a table, as far as its time goes. */
public class TimedRow {
  public final long line;

  /** Its time as it was written, and once the whole file has been seen, as it is understood. */
  public @Nullable Stamp stamp;

  public @Nullable Moment moment;

  /** Its number within its round or its date; NaN if nothing says it. */
  public double step = Double.NaN;

  protected TimedRow(long line) {
    this.line = line;
  }

  public Moment time() {
    return requireNonNull(moment);
  }

  public InvalidInputException fault(String complaint) {
    return new CsvTable.Row(line, List.of()).fault(complaint);
  }
}
