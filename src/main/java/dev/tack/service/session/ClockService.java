package dev.tack.service.session;

import static java.util.Objects.requireNonNull;

import dev.tack.learn.clock.ClockCalls;
import dev.tack.learn.clock.ClockEngine;
import dev.tack.round.Input;
import dev.tack.service.limits.Limits;
import dev.tack.service.limits.MemoryBudget;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.springframework.stereotype.Service;

/** Changes sessions on a clock. All that one request brings is stored together, or not at all. */
@Service
public class ClockService {
  /** One request's work. */
  public interface Call<T> {
    /** It is retried if an earlier attempt under the same idempotency key has been stored. */
    T run(ClockEngine engine, ClockCalls calls, boolean retried);
  }

  private final SessionGate gate;
  private final KeyedWrites writes;
  private final MemoryBudget budget;
  private final Limits limits;
  private final Timer latency;
  private final Counter decided;
  private final Counter read;

  ClockService(
      SessionGate gate,
      KeyedWrites writes,
      MemoryBudget budget,
      Limits limits,
      MeterRegistry meters) {
    this.gate = gate;
    this.writes = writes;
    this.budget = budget;
    this.limits = limits;
    latency =
        Timer.builder("tack.decision")
            .description("Time to plan and store one step, for all its members")
            .publishPercentileHistogram()
            .minimumExpectedValue(Duration.ofNanos(200_000))
            .register(meters);
    decided = meters.counter("tack.decisions");
    read = meters.counter("tack.readings");
  }

  public <T> T call(UUID id, RequestIdentity request, Call<T> call) {
    long began = System.nanoTime();
    AtomicReference<ClockCalls> last = new AtomicReference<>();
    T answer =
        gate.with(
            id,
            session -> {
              ClockEngine engine = session.mdp().problem().onClock().own(session.machine());
              return writes.write(
                  session,
                  request,
                  null,
                  1,
                  machine -> false,
                  (transaction, round, retried) -> {
                    ClockCalls calls =
                        new ClockCalls(
                            engine, input -> apply(transaction, engine, input), budget::reserve);
                    last.set(calls);
                    T result = call.run(engine, calls, retried);
                    if (request.requestHash() != null && !retried && transaction.isEmpty()) {
                      transaction.apply(ClockCalls.nothing());
                    }
                    return result;
                  });
            });
    ClockCalls calls = requireNonNull(last.get());
    read.increment(calls.readingsTaken());
    decided.increment(calls.decisionsMade());
    if (calls.decisionsMade() > 0) {
      latency.record(System.nanoTime() - began, TimeUnit.NANOSECONDS);
    }
    return answer;
  }

  private void apply(SessionGate.Transaction transaction, ClockEngine engine, Input.Timed input) {
    long growth = engine.growth(input);
    if (growth > 0) {
      limits.requireRoom("With these rows, the session", engine.bytes() + growth);
      budget.reserve(growth);
    }
    transaction.apply(input);
  }
}
