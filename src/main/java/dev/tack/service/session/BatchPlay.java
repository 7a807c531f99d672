package dev.tack.service.session;

import dev.tack.io.text.Stamp;
import dev.tack.learn.engine.Engine;
import dev.tack.learn.engine.Machine;
import dev.tack.mdp.Words;
import dev.tack.round.Batch;
import dev.tack.round.Charge;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import dev.tack.round.UnitDoubt;
import dev.tack.service.storage.EventLog;
import dev.tack.service.storage.LoggedEvent;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Plays a batch to a session. Its first rounds may be settled already, or be waiting. */
final class BatchPlay {
  /** A history's signals are held against those of so many rounds before it. */
  private static final int ROUNDS_COMPARED = 16;

  private final SessionGate.Transaction transaction;
  private final LiveSession session;
  private final Engine engine;
  private final EventLog log;
  private final Batch batch;
  private final long first;
  private final List<String> warnings;

  BatchPlay(SessionGate.Transaction transaction, EventLog log, Batch batch, long first) {
    this.transaction = transaction;
    this.log = log;
    this.batch = batch;
    this.first = first;
    session = transaction.session;
    engine = session.engine();
    warnings = new ArrayList<>(batch.warnings());
    if (!session.mdp().rounds().takesMoves()
        && batch.entries().stream()
            .anyMatch(entry -> entry.costs() instanceof Costs.Observed steps && steps.hasMoves())) {
      warnings.add(
          "next was not used, as this MDP's transitions are facts. They are learnt in an MDP that"
              + " has a horizon and a certainty.");
    }
  }

  /**
   * Returns each entry's charge. A new session skips up to so many rounds that a history of Tack's
   * own lacks at its start.
   */
  List<Charge> run(int mostSkipped) {
    long open = engine.round();
    if (first > open && (open > 1 || batch.numbers().length == 0 || first > mostSkipped)) {
      throw transaction.wrongRound("Round " + first + " is not open yet.");
    }
    List<Machine.Step> steps = engine.check(batch, first);
    if (first == open) {
      warnOfOverlap();
      warnOfUnits();
    }
    int past =
        (int)
            IntStream.range(0, steps.size()).takeWhile(i -> batch.number(first, i) < open).count();
    Map<Long, Charge> settled = repeated(past);
    List<Charge> charges = new ArrayList<>();
    for (int i = 0; i < past; i++) {
      Charge earlier = settled.get(batch.number(first, i));
      charges.add(earlier != null ? earlier : settleLate(i, steps.get(i)));
    }
    List<String> skipped = new ArrayList<>();
    for (int i = past; i < steps.size(); i++) {
      boolean follows = i > past && engine.round() == batch.number(first, i);
      for (long round = engine.round(); round < batch.number(first, i); round++) {
        transaction.apply(new Input.Open(round + 1));
        transaction.apply(new Input.GiveUp(round));
        skipped.add(Long.toString(round));
      }
      if (!follows) {
        batch
            .opening(first, i)
            .map(this::besideGiven)
            .map(engine::check)
            .ifPresent(transaction::apply);
      }
      charges.add(transaction.apply(steps.get(i)).charge());
    }
    if (!skipped.isEmpty()) {
      warnings.add(
          "The file has no loss for these rounds, so they were given up: "
              + Words.list(skipped, skipped.size())
              + ".");
    }
    return charges;
  }

  /**
   * A round was played on the hint that it was given. So signals that a batch hands over early do
   * not replace a hint that said otherwise.
   */
  private List<Input> besideGiven(Input.Context ahead) {
    Costs given = engine.known().hint();
    boolean differs = given != null && ahead.hint() != null && given.contradicts(ahead.hint());
    return List.of(differs ? ahead.withoutHint() : ahead);
  }

  /** The batch's warnings, and then the learner's. */
  List<String> warnings() {
    return Stream.concat(warnings.stream(), engine.report().warnings().stream()).toList();
  }

  private Charge settleLate(int index, Machine.Step step) {
    long round = batch.number(first, index);
    if (!engine.rounds().waits(round)) {
      throw transaction.wrongRound("Round " + round + " was given up, and takes no loss.");
    }
    Batch.Entry entry = batch.entries().get(index);
    if (entry.nextHint() != null || !entry.ahead(round, null).withoutHint().isEmpty()) {
      warnings.add(
          "Round "
              + round
              + " was waiting, so the hint or features beside its loss came too late, and were left"
              + " out.");
    }
    return transaction.apply(step.late()).charge();
  }

  /**
   * The charges of those of the first entries that have their loss already, which must be the same.
   */
  private Map<Long, Charge> repeated(int count) {
    Map<Long, Costs> given = new HashMap<>();
    IntStream.range(0, count)
        .forEach(i -> given.put(batch.number(first, i), batch.entries().get(i).costs()));
    Map<Long, Charge> charges = new HashMap<>();
    long last = count == 0 ? 0 : batch.number(first, count - 1);
    log.rounds(
            session.info().id(),
            first,
            last,
            session.position(),
            SessionState.eventsPerChunk(engine))
        .map(LoggedEvent::event)
        .forEachOrdered(
            stored -> {
              Costs again = given.get(stored.settledRound());
              if (again != null && !again.sameAs(stored.played(engine.flatForm()).costs())) {
                throw transaction.wrongRound(
                    "Round " + stored.settledRound() + " was closed with another loss.");
              }
              charges.put(stored.settledRound(), stored.charge());
            });
    return charges;
  }

  /** A batch goes back in time when a file is sent twice. */
  private void warnOfOverlap() {
    String time = batch.entries().get(0).time();
    if (time == null || first == 1) {
      return;
    }
    for (LoggedEvent logged : log.settling(session.info().id(), first - 1, first - 1)) {
      String before = logged.event().time();
      if (before != null && !Stamp.isAfter(time, before)) {
        warnings.add(
            String.format(
                "These rounds begin at %s, and follow round %s, which was at %s. If they were sent"
                    + " before, they now count twice.",
                time, first - 1, before));
      }
    }
  }

  /** A plain round without a time is left out, as a control loop should not wait for the log. */
  private void warnOfUnits() {
    Batch.Entry head = batch.entries().get(0);
    if (first == 1
        || !(head.costs() instanceof Costs.Signals)
        || (batch.entries().size() == 1 && head.time() == null)) {
      return;
    }
    List<Costs> earlier =
        log.settling(session.info().id(), Math.max(1, first - ROUNDS_COMPARED), first - 1).stream()
            .map(logged -> logged.event().played(engine.flatForm()).costs())
            .toList();
    List<String> names = session.mdp().declared().pricing().signals();
    for (int of = 0; of < names.size(); of++) {
      UnitDoubt.of(
              names.get(of),
              "",
              sizes(batch.entries().stream().map(Batch.Entry::costs), of, names.size()),
              sizes(earlier.stream(), of, names.size()))
          .ifPresent(warnings::add);
    }
  }

  private static DoubleSummaryStatistics sizes(Stream<Costs> rounds, int of, int signals) {
    return rounds
        .filter(Costs.Signals.class::isInstance)
        .map(Costs::values)
        .flatMapToDouble(
            values ->
                IntStream.iterate(of, at -> at < values.length, at -> at + signals)
                    .mapToDouble(at -> Math.abs(values[at])))
        .filter(size -> size > 0)
        .summaryStatistics();
  }
}
