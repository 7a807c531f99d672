package dev.tack.benchmark;

import dev.tack.formula.FormulaModel;
import dev.tack.formula.Formulas;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.learner.SignalLearner;
import dev.tack.support.Jar;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

/**
 * Formula models: a round of auto with signals, and registering and planning a large one without.
 */
final class SignalRounds {
  private SignalRounds() {}

  static void run(Path folder) throws IOException, InterruptedException {
    String home = Files.readString(Path.of("examples/solar-home.yaml"));
    time("solar home", home, 300);
    time("solar home, by halved", home.replace("/ 16", "/ 32"), 100);
    time("house", Files.readString(Path.of("examples/house.yaml")), 60);
    String lostSales =
        Files.readString(Path.of("examples/lost-sales.yaml"))
            .replace("action:", "  due3: {from: 0, to: 9}\n  due4: {from: 0, to: 9}\naction:")
            .replace("due: order", "due: due3\n  due3: due4\n  due4: order");
    try (Jar jar = new Jar(folder)) {
      long began = System.nanoTime();
      String id =
          jar.http()
              .send(
                  "POST",
                  "/api/v1/mdps",
                  lostSales.getBytes(StandardCharsets.UTF_8),
                  "application/yaml")
              .ok()
              .get("id")
              .asString();
      double best =
          jar.http()
              .post("/mdps/" + id + "/plan?policy=none", "{}")
              .ok()
              .get("expectedLoss")
              .asDouble();
      System.out.printf(
          "lost sales with a lead time of 4: %.3f in %.1f s%n",
          best, (System.nanoTime() - began) / 1e9);
    }
  }

  /** Gives the mean of the second half of the rounds, when the experts have their scenarios. */
  private static void time(String name, String source, int rounds) {
    FormulaModel model = FormulaModel.parse(source);
    Formulas formulas = model.formulas();
    SignalLearner learner = SignalLearner.start(model, Settings.of(Algorithm.AUTO));
    Random random = new Random(1);
    long began = 0;
    for (int round = 0; round < rounds; round++) {
      began = round == rounds / 2 ? System.nanoTime() : began;
      learner.observe(
          random.doubles((long) formulas.horizon * model.signals().size(), 0, 2).toArray());
    }
    System.out.printf(
        "%s, %d cases: %.1f ms a round%n",
        name,
        formulas.states.size() * formulas.actions.size() * formulas.horizon,
        (System.nanoTime() - began) * 2 / 1e6 / rounds);
  }
}
