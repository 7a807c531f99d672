package dev.tack.cli;

import static java.util.Objects.requireNonNullElse;

import dev.tack.mdp.InvalidInputException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The jar's commands. They start neither the server nor the database. */
@Command(
    name = "java -jar tack.jar",
    versionProvider = Commands.Version.class,
    subcommands = {ExperimentCommand.class, SimulateCommand.class},
    description =
        "With no command, starts the service. Settings such as --server.port=8081 go on the command"
            + " line.")
public final class Commands {
  @Option(
      names = {"-h", "-help", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "-v", "-version", "--version"},
      versionHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show the version.")
  boolean version;

  /** The version in the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Commands.class.getPackage().getImplementationVersion();
      return new String[] {"Tack " + requireNonNullElse(version, "(not packaged)")};
    }
  }

  private Commands() {}

  /**
   * Whether the arguments are for a command. The service takes only {@code --name=value} and the
   * like.
   */
  public static boolean isCommand(String... args) {
    return (args.length > 0 && !args[0].startsWith("-"))
        || Arrays.stream(args)
            .anyMatch(
                List.of("--help", "-h", "-help", "--version", "-V", "-v", "-version")::contains);
  }

  /** Runs a command line, and returns its exit code. */
  public static int run(String... args) {
    System.setProperty("java.awt.headless", "true");
    if (LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME)
        instanceof ch.qos.logback.classic.Logger root) {
      root.setLevel(ch.qos.logback.classic.Level.WARN);
    }
    return new CommandLine(new Commands())
        .addSubcommand(new BacktestCommand().spec())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionExceptionHandler(
            (failure, line, parsed) -> {
              line.getErr()
                  .println(
                      failure instanceof IOException
                          ? "Could not write the results: " + failure
                          : failure.getMessage());
              return 1;
            })
        .execute(args);
  }

  static void requireAtLeast(long least, long value, String flag) {
    if (value < least) {
      throw new InvalidInputException(
          flag + " is " + value + ". It must be at least " + least + ".");
    }
  }
}
