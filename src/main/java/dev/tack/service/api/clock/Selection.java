package dev.tack.service.api.clock;

import dev.tack.io.clock.LocalTimes;
import dev.tack.io.text.Notes;
import dev.tack.io.text.Unsplit;
import dev.tack.learn.clock.ClockEngine;
import dev.tack.learn.record.Lane;
import dev.tack.learn.record.Timeline;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import io.swagger.v3.oas.annotations.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which steps and members of a session on a clock a request is about. */
record Selection(
    @Parameter(description = "From the step that holds this time.") @Nullable String from,
    @Parameter(description = "Up to this time. A step that begins at it is not included.")
        @Nullable String to,
    @Parameter(description = "One member of a fleet: each part of its key, in the order of by.")
        @Unsplit
        @Nullable List<String> member) {

  int first(ClockEngine engine) {
    return from == null ? Integer.MIN_VALUE : engine.timeline().stepAt(time(engine, "from", from));
  }

  int end(ClockEngine engine) {
    int end = to == null ? Integer.MAX_VALUE : engine.timeline().stepFrom(time(engine, "to", to));
    if (end <= first(engine)) {
      throw new InvalidInputException(
          "to must lie after from. The step that begins at to is not included.");
    }
    return end;
  }

  private static long time(ClockEngine engine, String field, String text) {
    // Any year may bound a range, and the numbers of its steps must still fit.
    return Math.max(
        -Timeline.DAY,
        Math.min(
            5_000_000_000L, new LocalTimes(engine.settings.zone(), new Notes()).read(field, text)));
  }

  /** Empty if it names no member. It refuses one that the session has not met. */
  String key(ClockEngine engine) {
    if (member == null) {
      return "";
    }
    if (member.size() != engine.settings.by().size()
        || !engine.record.members.has(engine.settings.key(member))) {
      throw new InvalidInputException(
          "The session has no member "
              + Words.quote(member)
              + ". "
              + (engine.settings.isFleet()
                  ? "Give member once for each of " + Words.quote(engine.settings.by()) + "."
                  : "It is no fleet."));
    }
    return engine.settings.key(member);
  }

  /** A member and a step. */
  record Cell(int member, int step) {}

  /** The selected cells in which any of some lanes has a number, step by step. */
  Stream<Cell> cells(ClockEngine engine, List<Lane> lanes) {
    int[] members =
        member == null
            ? engine.record.each().toArray()
            : new int[] {engine.record.members.find(key(engine))};
    return IntStream.range(
            Math.max(first(engine), lanes.stream().mapToInt(Lane::from).min().orElseThrow()),
            Math.min(end(engine), lanes.stream().mapToInt(Lane::to).max().orElseThrow()))
        .boxed()
        .flatMap(
            step ->
                Arrays.stream(members)
                    .filter(
                        one -> lanes.stream().anyMatch(lane -> !Double.isNaN(lane.get(one, step))))
                    .mapToObj(one -> new Cell(one, step)));
  }
}
