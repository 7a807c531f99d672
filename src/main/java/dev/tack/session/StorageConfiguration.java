package dev.tack.session;

import dev.tack.projection.SolverCounts;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.jdbc.autoconfigure.JdbcConnectionDetails;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** Chooses the embedded database where no other is named, and publishes the solver's counts. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(Limits.class)
class StorageConfiguration {
  @Bean
  JdbcConnectionDetails connectionDetails(Environment settings) {
    String named = settings.getProperty("spring.datasource.url", "");
    String url =
        named.isBlank() ? embeddedUrl(settings.getRequiredProperty("tack.data-dir")) : named;
    return new JdbcConnectionDetails() {
      @Override
      public @Nullable String getUsername() {
        return named.isBlank() ? "tack" : settings.getProperty("spring.datasource.username");
      }

      @Override
      public @Nullable String getPassword() {
        return named.isBlank() ? "" : settings.getProperty("spring.datasource.password");
      }

      @Override
      public String getJdbcUrl() {
        return url;
      }
    };
  }

  private static String embeddedUrl(String directory) {
    Path file = Path.of(directory).toAbsolutePath().normalize().resolve("tack");
    if (file.toString().contains(";")) {
      throw new IllegalStateException(
          "TACK_DATA_DIR is " + file.getParent() + ". H2 cannot use a path with a semicolon.");
    }
    return "jdbc:h2:file:"
        + file
        + ";WRITE_DELAY=0;DB_CLOSE_DELAY=0;DB_CLOSE_ON_EXIT=FALSE;TRACE_LEVEL_FILE=0";
  }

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
