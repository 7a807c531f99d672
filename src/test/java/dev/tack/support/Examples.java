package dev.tack.support;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The files of the gallery. */
public final class Examples {
  private Examples() {}

  public static String text(String name) {
    try {
      return Files.readString(Path.of("examples", name));
    } catch (IOException missing) {
      throw new UncheckedIOException(missing);
    }
  }
}
