package dev.tack.service.api;

import dev.tack.round.Report;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One of a session's experts. */
@Schema(name = "Expert")
record ExpertView(
    String name,
    double weight,
    @Nullable Double stepSize,
    @Nullable Double cap,
    @Schema(description = "What it does, in plain words.") String description) {
  /** The experts that have come into play. */
  static List<ExpertView> of(List<Report.Member> all, double[] weights) {
    return IntStream.range(0, all.size())
        .filter(i -> all.get(i).joined())
        .mapToObj(i -> of(all.get(i), weights[i]))
        .toList();
  }

  private static ExpertView of(Report.Member expert, double weight) {
    return new ExpertView(
        expert.name(), weight, expert.stepSize(), expert.cap(), expert.explanation());
  }
}
