package dev.tack.service.session;

import dev.tack.learner.Algorithm;
import dev.tack.support.Http;
import dev.tack.support.UntidyMdp;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Makes up a session on an untidy MDP, and calls to it. Some of them are ones that it must refuse.
 */
final class RandomCalls implements Calls {

  private final SplittableRandom random;
  private final Map<String, Object> mdp;
  private final boolean priced;
  private final boolean formulas;
  private final boolean learnt;
  private final Map<String, Object> settings = new HashMap<>();
  private List<JsonNode> pairs;
  private int horizon;

  RandomCalls(long seed, boolean formulas, boolean learnt) {
    this.learnt = learnt;
    random = new SplittableRandom(seed);
    UntidyMdp untidy = UntidyMdp.of(seed);
    this.formulas = formulas;
    priced = learnt ? false : formulas ? seed % 3 != 0 : random.nextInt(3) == 0;
    mdp = formulas ? formulaModel() : rowModel(untidy);
    if (learnt) {
      mdp.putIfAbsent("horizon", 3);
      mdp.put("certainty", random.nextDouble(0.5, 20));
    }
  }

  /** With signals it carries its state, off the grid, and one signal may be known ahead. */
  private Map<String, Object> formulaModel() {
    Map<String, Object> model =
        new HashMap<>(
            Map.of(
                "horizon",
                random.nextInt(1, 4),
                "state",
                Map.of("x", Map.of("from", 0, "to", "top")),
                "parameters",
                Map.of("top", 3),
                "action",
                Map.of("u", Map.of("from", -1, "to", 1)),
                "chance",
                random.nextBoolean()
                    ? Map.of("leak", Map.of("bernoulli", 0.3))
                    : Map.of("leak", Map.of("values", List.of(0))),
                "allow",
                "x + u >= 0",
                "next",
                Map.of("x", "clamp(x + u - leak + toll / 3, 0, top)"),
                "loss",
                "price * u + max(0, 2 - next.x)"));
    model.putAll(
        priced
            ? Map.of(
                "signals",
                List.of("price", "toll"),
                "carry",
                true,
                "known",
                random.nextBoolean() ? List.of("price") : List.of())
            : Map.of("let", Map.of("price", 2, "toll", 1)));
    return model;
  }

  private Map<String, Object> rowModel(UntidyMdp untidy) {
    Map<String, Object> mdp = untidy.request();
    List<Map<Object, Object>> rows = new ArrayList<>();
    ((List<?>) mdp.get("transitions")).forEach(row -> rows.add(new HashMap<>((Map<?, ?>) row)));
    // Enough pairs that some blocks of them are never seen.
    for (int extra = random.nextInt(3) == 0 ? 40 : 0; extra > 0; extra--) {
      rows.add(
          new HashMap<>(
              Map.of(
                  "state", 0, "action", " way\n" + extra + " ", "next", untidy.next()[0][0][0])));
    }
    rows.forEach(
        row ->
            row.put(
                "per",
                priced
                    ? Map.of(random.nextBoolean() ? "price" : "toll", 1 + random.nextInt(2))
                    : null));
    if (learnt) {
      rows.add(Map.of("state", 0, "action", "=untried"));
    }
    mdp.put("transitions", rows);
    mdp.put("start", random.nextBoolean() ? "0" : Map.of("0", 0.5, "1", 0.5));
    return mdp;
  }

  @Override
  public List<String> views() {
    return List.of(
        "",
        "/rounds?losses=true",
        "/states?step=0",
        "/episode",
        "/series",
        "/regret",
        "/transitions",
        "/export");
  }

  @Override
  public String sort() {
    return learnt ? "learnt" : !formulas ? "rows" : priced ? "formulas with signals" : "formulas";
  }

  /** Registers the MDP, and says what the service makes of it. */
  Http.Reply register(Http http) {
    Http.Reply reply = http.post("/mdps", mdp);
    pairs = reply.json().path("pairs").valueStream().toList();
    horizon = reply.json().path("horizon").asInt(0);
    return reply;
  }

  @Override
  public Map<String, Object> session(Algorithm algorithm) {
    if (settings.isEmpty() && learnt) {
      settings.putAll(
          Map.of("mdp", mdp, "seed", 1, "feedback", "partial", "explore", random.nextInt(4) > 0));
      settings.put("lossRange", random.nextBoolean() ? List.of(0, 12) : null);
    }
    if (settings.isEmpty()) {
      settings.putAll(Map.of("mdp", mdp, "algorithm", algorithm.id(), "seed", 1));
      settings.put("lossRange", algorithm.fromPaper() ? List.of(0, 12) : null);
      settings.put("features", random.nextBoolean() ? List.of("wind") : null);
      settings.put(
          "period",
          algorithm == Algorithm.AUTO && random.nextBoolean() ? random.nextInt(2, 30) : null);
      settings.put(
          "feedback",
          !algorithm.fromPaper() && !(formulas && priced) && random.nextInt(3) == 0
              ? "partial"
              : null);
    }
    return settings;
  }

  @Override
  public Call next(JsonNode session) {
    long open = session.get("round").asLong();
    JsonNode waiting = session.get("waiting");
    long late = waiting.isEmpty() ? 0 : waiting.get(random.nextInt(waiting.size())).asLong();
    if (formulas && random.nextInt(6) == 0) {
      return new Call("parameters", "PUT", "/parameters", Map.of("top", random.nextInt(-1, 6)));
    }
    return switch (random.nextInt(late == 0 ? 11 : 14)) {
      case 0, 1, 2 -> loss("loss", open);
      case 3 -> batch(Math.max(1, late > 0 ? late : open));
      case 4 ->
          random.nextBoolean()
              ? hint("hint", "hint", losses(false))
              : new Call(
                  "certain hint",
                  "PUT",
                  "/hint",
                  priced
                      ? Map.of("signals", signals(true), "certain", true)
                      : Map.of("hint", losses(false), "certain", true));
      case 5 ->
          priced
              ? hint("signals", "signals", signals(random.nextBoolean()))
              : hint("hint", "hint", losses(false));
      case 6 ->
          hint(
              "closure",
              "closed",
              Stream.generate(this::somePair).limit(random.nextInt(3)).toList());
      case 7 ->
          hint(
              "start",
              "start",
              formulas ? "x=" + random.nextInt(7) / 2.0 : Integer.toString(random.nextInt(2)));
      case 8 -> hint("features", "features", features());
      case 9, 10 -> new Call("waiting", "POST", "/rounds", Map.of("round", open));
      case 11, 12 -> loss("late loss", late);
      default -> new Call("giving up", "DELETE", "/rounds/" + late, null);
    };
  }

  private Call hint(String kind, String field, Object value) {
    return new Call(kind, "PUT", "/hint", Map.of(field, value));
  }

  private Call loss(String kind, long round) {
    Map<String, Object> body = new HashMap<>(Map.of("round", round));
    boolean observed = learnt || (partial() && random.nextBoolean());
    if (learnt) {
      body.put("observed", moves(round));
    } else if (observed) {
      body.put(
          "observed",
          Stream.generate(this::somePair)
              .limit(random.nextInt(4))
              .peek(seen -> seen.put("loss", value(false)))
              .toList());
    } else if (priced && random.nextInt(8) > 0) {
      body.put("signals", signals(partial()));
    } else if (horizon > 0 && random.nextInt(4) == 0) {
      body.put("stepLosses", Stream.generate(() -> losses(partial())).limit(horizon).toList());
    } else {
      body.put("loss", losses(partial()));
    }
    body.put("hint", random.nextInt(8) == 0 ? losses(false) : null);
    body.put(
        "time",
        random.nextBoolean()
            ? LocalDate.of(2024, 1, 1).plusDays(round + random.nextInt(3)).toString()
            : null);
    return new Call(observed ? "observed " + kind : kind, "POST", "/losses", body);
  }

  private Call batch(long first) {
    int count = random.nextInt(4) == 0 ? random.nextInt(10, 40) : 2;
    Map<String, Object> body = new HashMap<>(Map.of("round", first));
    body.put(
        learnt ? "observed" : priced ? "signals" : "losses",
        Stream.generate(
                () -> learnt ? moves(first) : priced ? signals(partial()) : losses(partial()))
            .limit(count)
            .toList());
    body.put(
        "times",
        random.nextBoolean()
            ? null
            : IntStream.range(0, count)
                .mapToObj(i -> LocalDate.of(2024, 1, 1).plusDays(first + i + i / 9).toString())
                .toList());
    body.put(
        "features",
        settings.get("features") == null
            ? null
            : Stream.generate(this::features).limit(count).toList());
    return new Call("batch", "POST", "/losses/batch", body);
  }

  /** Steps whose outcomes change every few rounds, and so many of one pair that it is noticed. */
  private List<Map<String, Object>> moves(long round) {
    Map<String, Object> often =
        Map.of("state", pairs.get(0).get("state"), "action", pairs.get(0).get("action"), "step", 0);
    return Stream.concat(
            Stream.generate(this::somePair).limit(random.nextInt(4)),
            Stream.<Map<String, Object>>generate(() -> new HashMap<>(often))
                .limit(random.nextInt(3) * 30L))
        .peek(
            seen -> {
              seen.put("loss", formulas && random.nextBoolean() ? null : value(false));
              seen.put("next", pairs.get(round / 4 % 2 == 0 ? 0 : pairs.size() - 1).get("state"));
              seen.put("terminated", random.nextInt(20) == 0);
            })
        .toList();
  }

  private boolean partial() {
    return settings.get("feedback") != null;
  }

  /** Mostly one of the last pairs, so that the first ones stay unseen. */
  private Map<String, Object> somePair() {
    JsonNode pair =
        pairs.get(
            random.nextInt(
                random.nextInt(10) == 0 ? 0 : Math.max(0, pairs.size() - 12), pairs.size()));
    Map<String, Object> named =
        new HashMap<>(Map.of("state", pair.get("state"), "action", pair.get("action")));
    named.put("step", horizon > 0 ? random.nextInt(horizon) : null);
    return named;
  }

  private Double value(boolean gaps) {
    return gaps && random.nextInt(3) == 0
        ? null
        : random.nextInt(400) == 0 ? Double.valueOf(1e9) : Double.valueOf(random.nextDouble(3));
  }

  private List<Double> values(int count, boolean gaps) {
    return Stream.generate(() -> value(gaps)).limit(count).toList();
  }

  private List<Double> losses(boolean gaps) {
    return values(pairs.size(), gaps);
  }

  private Object signals(boolean gaps) {
    return Map.of("price", values(Math.max(1, horizon), gaps), "toll", values(1, gaps));
  }

  private Object features() {
    return Map.of(
        "wind",
        random.nextInt(3) == 0
            ? List.of("calm", "breeze", "gale").get(random.nextInt(3))
            : values(random.nextBoolean() ? Math.max(1, horizon) : 1, true));
  }
}
