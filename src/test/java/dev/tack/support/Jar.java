package dev.tack.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The built jar, serving in a process of its own on a loopback port. */
public final class Jar implements AutoCloseable {
  /** A benchmark may be pointed at another build. */
  public static final String FILE = System.getProperty("jar", "target/tack.jar");

  /** The options that pom.xml gives the tests' processes. Benchmarks have none. */
  public static final List<String> QUICK =
      Pattern.compile("\\S+")
          .matcher(System.getProperty("tack.jvm", ""))
          .results()
          .map(MatchResult::group)
          .toList();

  private final String file;
  private final Path data;
  private final List<String> jvmOptions;
  private final int port;
  private Process process;

  public Jar(Path data, String... jvmOptions) throws IOException, InterruptedException {
    this(FILE, data, jvmOptions);
  }

  public Jar(String file, Path data, String... jvmOptions)
      throws IOException, InterruptedException {
    this.file = file;
    this.data = data;
    this.jvmOptions = List.of(jvmOptions);
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    start();
  }

  /** The running JVM's own java, with arguments. Its errors join its output. */
  public static ProcessBuilder java(List<String> arguments) {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(QUICK);
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().keySet().removeIf(name -> name.matches("(TACK|SPRING|SERVER)_.*"));
    return builder;
  }

  public static ProcessBuilder command(String... arguments) {
    return java(Stream.concat(Stream.of("-jar", FILE), Stream.of(arguments)).toList());
  }

  /** Runs a process to its end, checks its exit code, and returns what it printed. */
  public static String output(ProcessBuilder builder, int exitCode)
      throws IOException, InterruptedException {
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isEqualTo(exitCode);
    return output;
  }

  public void start() throws IOException, InterruptedException {
    List<String> arguments = new ArrayList<>(jvmOptions);
    arguments.addAll(List.of("-jar", file, "--server.port=" + port));
    ProcessBuilder builder =
        java(arguments)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(data.resolve("service.log").toFile()));
    builder.environment().put("TACK_DATA_DIR", data.toString());
    process = builder.start();
    for (int attempt = 0; attempt < 1200 && process.isAlive(); attempt++) {
      try {
        if (http().send("GET", "/actuator/health/readiness", null, null).status() == 200) {
          return;
        }
      } catch (UncheckedIOException notYet) {
        Thread.sleep(100);
      }
    }
    kill();
    throw new IllegalStateException("The service did not start:\n" + log());
  }

  public Http http() {
    return new Http(port);
  }

  public String log() throws IOException {
    return Files.readString(data.resolve("service.log"));
  }

  public long fileSize() throws IOException {
    return Files.size(data.resolve("tack.mv.db"));
  }

  /** As kill -9 does. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** As kill does. */
  public void stop() {
    process.destroy();
    process.onExit().join();
  }

  public int exitCode() throws InterruptedException {
    assertThat(process.waitFor(1, TimeUnit.MINUTES)).isTrue();
    return process.exitValue();
  }

  @Override
  public void close() {
    kill();
  }
}
