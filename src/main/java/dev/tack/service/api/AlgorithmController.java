package dev.tack.service.api;

import dev.tack.learner.Algorithm;
import dev.tack.mdp.ModelKind;
import dev.tack.problem.ScenarioProblem;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Lists the algorithms. */
@RestController
@Tag(name = ApiDocs.SESSIONS)
class AlgorithmController {
  record AlgorithmInfo(
      String name,
      boolean isDefault,
      List<String> models,
      List<String> options,
      String summary,
      String guarantee) {}

  @GetMapping("/api/v1/algorithms")
  @Operation(summary = "List the algorithms, with their models, options and guarantees")
  List<AlgorithmInfo> listAlgorithms() {
    return Arrays.stream(Algorithm.values())
        .map(
            algorithm ->
                new AlgorithmInfo(
                    algorithm.id(),
                    algorithm == Algorithm.AUTO,
                    Stream.concat(
                            Arrays.stream(ModelKind.values())
                                .filter(algorithm::fits)
                                .map(ModelKind::id),
                            Stream.of(ScenarioProblem.KIND).filter(kind -> !algorithm.fromPaper()))
                        .toList(),
                    Stream.concat(algorithm.options().stream(), Stream.of("seed")).toList(),
                    algorithm.summary(),
                    algorithm.guarantee()))
        .toList();
  }
}
