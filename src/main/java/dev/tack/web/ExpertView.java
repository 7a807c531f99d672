package dev.tack.web;

import dev.tack.engine.Experts;
import dev.tack.learner.Expert;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One of a session's experts. */
@Schema(name = "Expert")
record ExpertView(
    String name,
    double weight,
    @Nullable Double stepSize,
    @Nullable Double cap,
    @Schema(description = "What it does, in plain words.") String description) {
  static List<ExpertView> of(Experts experts) {
    List<Expert> joined = experts.joined();
    List<String> words = experts.explanations();
    return Answers.lazyList(joined.size(), i -> of(joined.get(i), words.get(i)));
  }

  private static ExpertView of(Expert expert, String description) {
    return new ExpertView(
        expert.name(), expert.weight(), expert.stepSize(), expert.cap(), description);
  }
}
