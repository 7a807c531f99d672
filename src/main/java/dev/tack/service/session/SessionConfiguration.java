package dev.tack.service.session;

import dev.tack.projection.SolverCounts;
import dev.tack.service.limits.Limits;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Map;
import java.util.function.Supplier;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Reads the limits, and publishes the solver's counts. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(Limits.class)
class SessionConfiguration {
  @Bean
  MeterBinder solverMetrics() {
    Map<String, Supplier<Long>> counts =
        Map.of(
            "tack.mirror.steps", SolverCounts::steps,
            "tack.mirror.steps.failed", SolverCounts::failures,
            "tack.newton.iterations", SolverCounts::iterations,
            "tack.newton.factorisations", SolverCounts::factorisations,
            "tack.plans.failed", SolverCounts::failedPlans);
    return meters ->
        counts.forEach(
            (name, count) ->
                FunctionCounter.builder(name, counts, all -> count.get().doubleValue())
                    .register(meters));
  }
}
