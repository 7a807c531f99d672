import dev.tack.learner.Algorithm;
import dev.tack.learner.Learner;
import dev.tack.learner.Settings;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.projection.Polytope;

/**
 * The learners as a library, with no Spring. After {@code ./mvnw package}, run {@code java -cp
 * "target/library/*" examples/Commute.java}.
 */
public final class Commute {
  private Commute() {}

  public static void main(String[] args) {
    Mdp mdp =
        Mdp.builder()
            .transition("home", "bridge", "bridge", 1)
            .transition("home", "ferry", "work", 0.8)
            .transition("home", "ferry", "home", 0.2)
            .transition("bridge", "drive", "work", 1)
            .goal("work")
            .build();
    Learner learner = Learner.start(new Polytope(Model.of(mdp)), Settings.of(Algorithm.AUTO));

    // Losses and policies follow the order of the pairs: home:bridge, home:ferry, bridge:drive.
    for (int day = 1; day <= 60; day++) {
      if (day % 10 == 0) {
        System.out.printf("day %d: ferry %.0f%%%n", day, 100 * learner.policy()[1]);
      }
      boolean roadworks = day > 20 && day <= 40;
      learner.observe(new double[] {10, 25, roadworks ? 45 : 12}, null);
    }
  }
}
