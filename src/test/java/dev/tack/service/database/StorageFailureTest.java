package dev.tack.service.database;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StorageFailureTest {
  @Test
  void failuresAreToldApart() {
    assertThat(StorageFailure.Kind.of(new SQLException("x", "HY000", new OutOfMemoryError())))
        .isEqualTo(StorageFailure.Kind.MEMORY);
    assertThat(
            Stream.of("53100", "08006", "40P01", "25006", "42P01")
                .map(
                    state ->
                        StorageFailure.Kind.of(new RuntimeException(new SQLException("x", state)))
                            .name()))
        .containsExactly("DISK", "UNREACHABLE", "BUSY", "READ_ONLY", "OTHER");
  }
}
