package dev.tack.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Finds the programs that some tests need. */
public final class Tools {
  private Tools() {}

  /** The first of the names that is on the PATH. */
  public static Optional<Path> find(String... names) {
    return Stream.of(names)
        .flatMap(
            name ->
                Pattern.compile(File.pathSeparator)
                    .splitAsStream(System.getenv("PATH"))
                    .map(folder -> Path.of(folder, name)))
        .filter(Files::isExecutable)
        .findFirst();
  }

  /**
   * Skips the test, and says so, where the program is missing; with -Dtack.requireTools=true, fails
   * it.
   */
  public static Path need(String tests, String... names) {
    Optional<Path> found = find(names);
    String message = "SKIPPED " + tests + ": " + names[0] + " is not on the PATH.";
    if (found.isEmpty()) {
      assertThat(Boolean.getBoolean("tack.requireTools")).as(message).isFalse();
      System.out.println(message);
    }
    Assumptions.assumeTrue(found.isPresent(), message);
    return found.orElseThrow();
  }
}
