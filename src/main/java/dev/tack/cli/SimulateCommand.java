package dev.tack.cli;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tack.io.request.Observation;
import dev.tack.io.request.SessionSettings;
import dev.tack.learner.Algorithm;
import dev.tack.learner.LossRange;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Words;
import dev.tack.round.Costs;
import dev.tack.round.Walker;
import dev.tack.simulation.HiddenWorld;
import dev.tack.simulation.LossStream;
import dev.tack.simulation.MdpRows;
import dev.tack.simulation.Progress;
import dev.tack.simulation.Scenario;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import me.tongfei.progressbar.ProgressBar;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

/**
 * A client that drives a session over HTTP. Its losses depend on the round alone, so it can always
 * go on.
 */
@Command(
    name = "simulate",
    showDefaultValues = true,
    description =
        "Drives a session on a running service. The same command goes on with the same session. It"
            + " sends TACK_API_KEY if that is set.")
final class SimulateCommand implements Callable<Integer> {
  private static final int USUAL_ROUNDS = 1000;
  private static final String RIVER = "river";

  @JsonInclude(JsonInclude.Include.NON_NULL)
  private record NewSession(
      String name,
      MdpRows mdp,
      String algorithm,
      @Nullable Integer rounds,
      @Nullable List<Double> lossRange,
      @Nullable String feedback) {}

  @JsonInclude(JsonInclude.Include.NON_NULL)
  private record Report(
      long round, double @Nullable [] loss, @Nullable List<Observation> observed) {}

  /**
   * What is simulated.
   *
   * @param mdp as the session is told it
   * @param walks gives what a policy meets in each round, from the dice
   */
  private record World(
      String stream,
      Mdp mdp,
      LossRange range,
      LossStream losses,
      Function<SplittableRandom, BiFunction<Long, double[], Costs.Observed>> walks) {}

  @Option(names = "--url", description = "The service.")
  URI url = URI.create("http://localhost:8080");

  @Option(
      names = "--world",
      description =
          "routes, battery, river (whose transitions are learnt, and turn), loop-free, ssp or"
              + " infinite.")
  String world = "routes";

  @Option(
      names = "--stream",
      description =
          "For the last three worlds: abrupt (default), noisy-abrupt, noisy-still, drift,"
              + " alternating, changing or seasonal.")
  @Nullable String stream;

  @Option(names = "--algorithm", description = "Any that fits the world.")
  String algorithm = Algorithm.AUTO.id();

  @Option(
      names = "--size",
      description = "The side of the grids. The ring has its square in cells.")
  int side = 10;

  @Option(names = "--rounds", description = "The round to stop after; 0 for none.")
  int rounds = USUAL_ROUNDS;

  @Option(names = "--seed", description = "Another seed is another session.")
  long seed = 1;

  @Option(names = "--pause", paramLabel = "MILLISECONDS", description = "Between rounds.")
  long pause;

  @Option(
      names = "--patience",
      paramLabel = "SECONDS",
      description = "How long to wait for a service that is away.")
  long patience = 300;

  @Option(
      names = "--feedback",
      description = "full, or partial to report only the steps that were walked.")
  String feedback = "full";

  @Option(names = "--delay", paramLabel = "ROUNDS", description = "How late each loss is reported.")
  int delay;

  @Override
  public Integer call() throws InterruptedException {
    Commands.requireAtLeast(2, side, "--size");
    Commands.requireAtLeast(0, rounds, "--rounds");
    Commands.requireAtLeast(0, pause, "--pause");
    Commands.requireAtLeast(0, delay, "--delay");
    World scenario = world.equals(RIVER) ? river() : scenario();
    Mdp mdp = scenario.mdp;
    Map<Long, Report> unsent = new HashMap<>();
    ServiceClient service =
        new ServiceClient(
            url,
            requireNonNullElse(System.getenv("TACK_API_KEY"), ""),
            Duration.ofSeconds(patience));
    JsonNode now = open(service, scenario);
    String id = now.path("id").asString();
    System.out.println(
        String.format(
            "Session %s, from round %s. Watch it at %s",
            id, now.path("round"), url.resolve("/#" + id)));
    BiFunction<Long, double[], Costs.Observed> walker =
        scenario.walks.apply(LossStream.random(seed, 7, now.path("round").asLong()));
    DescriptiveStatistics walked = new DescriptiveStatistics(100);
    try (ProgressBar bar = Progress.bar(world, rounds)) {
      for (long round = now.path("round").asLong();
          rounds == 0 || round <= rounds;
          round = now.path("round").asLong()) {
        Costs.Observed seen = walker.apply(round, numbers(now.path("policy")).toArray());
        walked.addValue(seen.seen(mdp).total(mdp));
        Report report =
            partial()
                ? new Report(round, null, Observation.listOf(seen, mdp))
                : new Report(round, scenario.losses.at(round), null);
        ServiceClient.Answer answer =
            delay == 0
                ? service.post("/sessions/" + id + "/losses?policy=array", report, null)
                : service.post(
                    "/sessions/" + id + "/rounds?policy=array",
                    new Report(round, null, null),
                    null);
        // The service may have come back from a backup, or empty. It says where to go on.
        boolean behind =
            answer.status() == 404
                || (answer.status() == 409 && answer.body().path("openRound").asLong() < round);
        now = behind ? open(service, scenario) : answer.ok();
        if (delay > 0 && !behind) {
          unsent.put(round, report);
          settle(service, id, scenario, unsent, round - delay);
        }
        bar.stepTo(round)
            .setExtraMessage(String.format(Locale.ROOT, "walked %.2f a round", walked.getMean()));
        Thread.sleep(pause);
      }
    }
    now = delay > 0 ? settle(service, id, scenario, unsent, Long.MAX_VALUE) : now;
    System.out.printf(
        Locale.ROOT,
        "%nExpected loss of %d rounds: %.2f%n",
        now.path("round").asLong() - 1,
        now.path("cumulativeLoss").asDouble());
    return 0;
  }

  /** Under a horizon, a policy has a list for each step. */
  private static DoubleStream numbers(JsonNode policy) {
    return policy.isArray()
        ? policy.valueStream().flatMapToDouble(SimulateCommand::numbers)
        : DoubleStream.of(policy.asDouble());
  }

  private boolean partial() {
    return SessionSettings.isPartial("--feedback", feedback) || world.equals(RIVER);
  }

  /**
   * Reports the waiting rounds up to one. A walk that an earlier run took with it is reported as
   * unseen.
   */
  private JsonNode settle(
      ServiceClient service, String id, World scenario, Map<Long, Report> unsent, long last)
      throws InterruptedException {
    JsonNode session = service.get("/sessions/" + id + "?policy=none").ok();
    for (JsonNode waiting : session.path("waiting")) {
      long round = waiting.asLong();
      if (round > last) {
        break;
      }
      Report report =
          requireNonNullElse(
              unsent.remove(round),
              partial()
                  ? new Report(round, null, List.of())
                  : new Report(round, scenario.losses().at(round), null));
      session = service.post("/sessions/" + id + "/losses?policy=none", report, null).ok();
    }
    return session;
  }

  private World river() {
    if (stream != null) {
      throw new InvalidInputException("The world river has no streams. Leave --stream out.");
    }
    HiddenWorld river = HiddenWorld.turningRiver();
    return new World(
        "turning",
        river.unknown().mdp(),
        river.range(),
        round -> river.truth().apply(round).mdp().meanLoss(),
        dice -> (round, policy) -> river.walk(round, policy, dice));
  }

  private World scenario() {
    Scenario chosen = chosen();
    Mdp mdp = chosen.polytope().model().mdp();
    return new World(
        chosen.stream(),
        mdp,
        chosen.paper().range(),
        chosen.losses(),
        dice -> {
          Walker walker = new Walker(mdp, dice);
          return (round, policy) -> walker.observe(policy, chosen.losses().at(round));
        });
  }

  private Scenario chosen() {
    List<Scenario> scenarios = Scenario.of(world, side, USUAL_ROUNDS, seed);
    return scenarios.stream()
        .filter(one -> stream == null || one.stream().equals(stream))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    String.format(
                        "The world %s has no stream %s. It has %s.",
                        world,
                        stream,
                        Words.quote(scenarios.stream().map(Scenario::stream).toList()))));
  }

  /** Creates the session, or finds it again. */
  private JsonNode open(ServiceClient service, World scenario) throws InterruptedException {
    boolean paper = Algorithm.named(algorithm).fromPaper();
    Integer planned = paper && rounds > 0 ? rounds : null;
    LossRange range = scenario.range;
    String name =
        world
            + ", "
            + scenario.stream()
            + ", seed "
            + seed
            + (partial() ? ", partial" : "")
            + (delay > 0 ? ", delay " + delay : "");
    NewSession session =
        new NewSession(
            name,
            MdpRows.of(scenario.mdp),
            algorithm,
            planned,
            paper || world.equals(RIVER) ? List.of(range.low(), range.high()) : null,
            partial() ? "partial" : null);
    return service
        .post(
            "/sessions?policy=array",
            session,
            String.join(" ", "simulate", name, algorithm, "size " + side, "planned " + planned))
        .ok();
  }
}
