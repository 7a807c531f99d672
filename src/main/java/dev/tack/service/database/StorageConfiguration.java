package dev.tack.service.database;

import java.nio.file.Path;
import java.util.Arrays;
import org.flywaydb.core.api.MigrationState;
import org.flywaydb.core.api.exception.FlywayValidateException;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.flyway.autoconfigure.FlywayMigrationStrategy;
import org.springframework.boot.jdbc.autoconfigure.JdbcConnectionDetails;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** Chooses the embedded database where no other is named, and runs the migrations. */
@Configuration(proxyBeanMethods = false)
class StorageConfiguration {
  @Bean
  JdbcConnectionDetails connectionDetails(Environment settings) {
    String named = settings.getProperty("spring.datasource.url", "");
    String plain =
        named.isBlank() ? embeddedUrl(settings.getRequiredProperty("tack.data-dir")) : named;
    String url =
        plain.startsWith(DurableFiles.URL_START)
            ? DurableFiles.prepare(plain, settings.getRequiredProperty("tack.sync", Boolean.class))
            : plain;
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
    return DurableFiles.URL_START
        + file
        + ";WRITE_DELAY=0;DB_CLOSE_DELAY=0;DB_CLOSE_ON_EXIT=FALSE;TRACE_LEVEL_FILE=0";
  }

  /**
   * H2 keeps the record of a migration that failed, as on a full disk. Each can simply run again.
   */
  @Bean
  FlywayMigrationStrategy migrations() {
    return flyway -> {
      try {
        flyway.migrate();
      } catch (FlywayValidateException refused) {
        if (Arrays.stream(flyway.info().applied())
            .noneMatch(one -> one.getState() == MigrationState.FAILED)) {
          throw refused;
        }
        flyway.repair();
        flyway.migrate();
      }
    };
  }
}
