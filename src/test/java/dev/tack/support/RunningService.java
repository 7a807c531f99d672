package dev.tack.support;

import dev.tack.Tack;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** The service in this JVM, on a free loopback port. */
public final class RunningService implements AutoCloseable {
  /** The commute of the README, as JSON with single quotes. */
  public static final String COMMUTE =
      "{'start':'home','goals':['work'],'transitions':[{'state':'home','action':'bridge','next':'bridge'},"
          + "{'state':'home','action':'ferry','next':'work','probability':0.8},{'state':'home','action':'ferry','next':'home','probability':0.2},"
          + "{'state':'bridge','action':'drive','next':'work'}]}";

  private static RunningService shared;

  private final ConfigurableApplicationContext context;

  /** Settings are as on the command line, without the dashes. */
  public RunningService(String... settings) {
    Stream<String> usual = Stream.of("server.port=0", "logging.level.root=warn");
    context =
        SpringApplication.run(
            Tack.class,
            Stream.concat(usual, Stream.of(settings))
                .map(setting -> "--" + setting)
                .toArray(String[]::new));
  }

  public static String freshDataDir() {
    try {
      return "tack.data-dir=" + Files.createTempDirectory(Path.of("target"), "data");
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** One service with the default settings, for all the tests that need no other. */
  public static synchronized Http shared() {
    if (shared == null) {
      shared = new RunningService(freshDataDir());
    }
    return shared.http();
  }

  public Http http() {
    return new Http(
        Integer.parseInt(context.getEnvironment().getRequiredProperty("local.server.port")));
  }

  public <T> T bean(Class<T> type) {
    return context.getBean(type);
  }

  @Override
  public void close() {
    context.close();
  }
}
