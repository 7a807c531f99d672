package dev.tack.service.session;

import dev.tack.learner.Algorithm;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Makes up a session on a clock, and calls to it. Some of them are ones that it must refuse. */
final class RandomClockCalls implements Calls {
  private final SplittableRandom random;
  private final boolean fleet;
  private final int minutes;
  private final Map<String, Object> session = new HashMap<>();
  private int now = 30;

  RandomClockCalls(long seed) {
    random = new SplittableRandom(seed);
    fleet = seed % 2 == 0;
    minutes = new int[] {360, 1440, 7 * 1440}[(int) (seed % 3)];
    String bound = seed % 4 < 2 ? "" : ", to: top";
    session.put(
        "mdp",
        Map.of(
            "source",
            """
            {every: %s, signals: [use, price], known: [price], parameters: {top: 3},
             state: {x: {from: 0%s}}, action: {u: {from: 0%2$s}}, chance: {leak: {bernoulli: 0.3}},
             allow: x + u <= top + 1, next: {x: "clamp(x + u - use - leak, 0, top)"},
             loss: "price * u + 4 * max(use - x - u, 0) + weekday * x / 50"}\
            """
                .formatted(minutes == 360 ? "6h" : minutes == 1440 ? "1d" : "1w", bound)));
    session.putAll(
        Map.of("zone", "Europe/Berlin", "features", List.of("wind"), "baseline", "u: 0"));
    session.put("by", fleet ? List.of("shop") : null);
  }

  @Override
  public String sort() {
    return fleet ? "fleet" : "clock";
  }

  @Override
  public Map<String, Object> session(Algorithm algorithm) {
    return session;
  }

  @Override
  public List<String> views() {
    return List.of("", "/readings?size=10000", "/decisions", "/members", "/export");
  }

  @Override
  public Call next(JsonNode shown) {
    return switch (random.nextInt(10)) {
      case 0, 1 ->
          new Call("readings", "POST", "/readings", Map.of("readings", rows(now - 30, 30, true)));
      case 2 ->
          new Call("forecasts", "POST", "/forecasts", Map.of("forecasts", rows(now, 6, false)));
      case 3 ->
          new Call(
              "erasing",
              "DELETE",
              "/readings?from=" + time(now - 2, 0) + "&to=" + time(now, 0),
              null);
      case 4 -> new Call("parameters", "PUT", "/parameters", Map.of("top", random.nextInt(-1, 6)));
      default -> decision();
    };
  }

  private Call decision() {
    now += random.nextInt(-1, 4);
    Map<String, Object> body =
        new HashMap<>(
            Map.of(
                "time",
                time(now, 5),
                "readings",
                rows(now - 3, 3, true),
                "forecasts",
                rows(now, 2, false)));
    body.put(
        fleet ? "members" : "state",
        !fleet
            ? Map.of("x", random.nextDouble(-0.1, 1))
            : IntStream.range(0, 4)
                .filter(shop -> random.nextInt(4) > 0)
                .mapToObj(
                    shop ->
                        random.nextInt(4) > 0
                            ? Map.of("shop", "=" + shop, "x", random.nextDouble())
                            : Map.of("shop", "=" + shop, "x", 0, "top", random.nextInt(1, 5)))
                .toList());
    return new Call("decision", "POST", "/decisions", body);
  }

  /** The steps pass the spring's change of the clocks. */
  private String time(int step, int late) {
    return Instant.parse("2024-03-30T11:00:00Z")
        .plusSeconds(60L * ((long) (step - 30) * minutes + late))
        .toString();
  }

  private List<Map<String, Object>> rows(int first, int steps, boolean read) {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (int cell = 0; cell < steps * (fleet ? 3 : 1); cell++) {
      Map<String, Object> row =
          new HashMap<>(
              Map.of(
                  "time",
                  time(first + cell % steps, read && minutes == 360 ? 30 * random.nextInt(2) : 0)));
      Stream.of("use", "price", "wind")
          .filter(any -> random.nextInt(6) > 0)
          .forEach(name -> row.put(name, random.nextInt(300) == 0 ? 1e9 : random.nextDouble(3)));
      if (fleet && (read || cell >= steps)) {
        row.put("shop", "=" + cell / steps);
      }
      row.put("atLeast", read && random.nextInt(6) == 0);
      rows.add(row);
    }
    return rows;
  }
}
