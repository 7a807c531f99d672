package dev.tack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tack.support.AutoDigest;
import dev.tack.support.Http;
import dev.tack.support.Jar;
import dev.tack.support.Tools;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What users run beside the built jar: its commands, the manual's, the client and the examples. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class CommandsIT {
  private Jar jar;
  private Http http;

  @BeforeAll
  void start(@TempDir Path data) throws Exception {
    jar = new Jar(data, "-Xmx512m");
    http = jar.http();
  }

  @AfterAll
  void stop() {
    jar.close();
  }

  /** Runs each block of commands that a block of output follows, and compares. */
  @ParameterizedTest
  @ValueSource(strings = {"README.md", "docs/guide.md", "docs/inputs.md", "docs/learning.md"})
  void theManualsCommandsPrintWhatItShows(String page) throws Exception {
    Tools.need("the manual's commands", "curl");
    List<MatchResult> blocks =
        Pattern.compile("```sh\\n([^`]*)```\\s*```text\\n([^`]*)```")
            .matcher(Files.readString(Path.of(page)))
            .results()
            .toList();
    assertThat(blocks).isNotEmpty();
    for (MatchResult block : blocks) {
      ProcessBuilder shell =
          new ProcessBuilder(
                  Tools.need("the manual's commands", "sh").toString(),
                  "-ec",
                  block.group(1).replace("localhost:8080", http.url()))
              .redirectError(ProcessBuilder.Redirect.DISCARD);
      shell.environment().put("JDK_JAVA_OPTIONS", String.join(" ", Jar.QUICK));
      assertThat(Jar.output(shell, 0).strip()).as(block.group(1)).isEqualTo(block.group(2).strip());
    }
  }

  @Test
  void thePythonClientInstallsAndWorks() throws Exception {
    Tools.need("the Python client's checks", "mypy");
    ProcessBuilder script =
        new ProcessBuilder("clients/python/check", http.url()).redirectErrorStream(true);
    assertThat(Jar.output(script, 0))
        .contains("day 20: ferry 0%", "day 40: ferry 100%", "day 60: ferry 0%");
  }

  @Test
  void theSimulatorSettlesEveryLateAndPartialRound() throws Exception {
    Jar.output(
        Jar.command(
                "simulate",
                "--url",
                http.url(),
                "--rounds",
                "30",
                "--feedback",
                "partial",
                "--delay",
                "3")
            .redirectErrorStream(true),
        0);
    assertThat(http.get("/sessions/latest/rounds?losses=true").ok().get("items"))
        .hasSize(30)
        .allMatch(round -> !round.get("observed").isEmpty());
  }

  @Test
  void theJavaExampleLearnsWithoutSpring() throws Exception {
    assertThat(Jar.output(Jar.java(List.of("-cp", "target/library/*", "examples/Commute.java")), 0))
        .contains("day 20: ferry 0%", "day 40: ferry 100%", "day 60: ferry 0%");
  }

  @Test
  void anOutOfMemoryErrorEndsTheProcess(@TempDir Path folder) throws Exception {
    try (Jar reckless =
        new Jar(
            folder,
            "-Xmx160m",
            "-Dtack.limits.memory=9GB",
            "-Dtack.limits.session-memory=9GB",
            "-Dtack.limits.unrolled=900000000")) {
      assertThatThrownBy(
              () -> reckless.http().postCsv("/mdps?horizon=9000000", "state,action,next\ns,a,s"))
          .isInstanceOf(UncheckedIOException.class);
      assertThat(reckless.exitCode()).isEqualTo(3);
      assertThat(reckless.log()).contains("ran out of memory");
    }
  }

  @Test
  void autoRepeatsBitForBitOnAnyNumberOfThreads() throws Exception {
    List<String> digests = new ArrayList<>();
    for (int threads : new int[] {1, 4}) {
      digests.add(
          Jar.output(
              Jar.java(
                  List.of(
                      "-XX:ActiveProcessorCount=" + threads,
                      "-cp",
                      System.getProperty("java.class.path"),
                      AutoDigest.class.getName())),
              0));
    }
    assertThat(digests.get(1)).isEqualTo(digests.get(0)).hasLineCount(4);
  }

  @Test
  void theNumberOfThreadsChangesNoBit(@TempDir Path out) throws Exception {
    List<String> tables = new ArrayList<>();
    for (int threads : new int[] {1, 4}) {
      Jar.output(
          Jar.java(
              List.of(
                  "-XX:ActiveProcessorCount=" + threads,
                  "-jar",
                  "target/tack.jar",
                  "experiment",
                  "infinite",
                  "--rounds=60",
                  "--period=20",
                  "--out=" + out)),
          0);
      tables.add(Files.readString(out.resolve("infinite-experiment.csv")));
    }
    assertThat(tables.get(1)).isEqualTo(tables.get(0)).hasLineCount(1 + 3 * 60);
  }

  @Test
  void theExperimentsWriteTablesAndPlots(@TempDir Path out) throws Exception {
    assertThat(
            Jar.output(
                Jar.command(
                    "experiment",
                    "--size=3",
                    "--rounds=40",
                    "--period=10",
                    "--tuning=theory",
                    "--out=" + out),
                0))
        .contains("redo-reps")
        .doesNotContain("Tomcat");
    assertThat(Files.readAllLines(out.resolve("ssp-theory.csv"))).hasSize(1 + 4 * 40);
    assertThat(ImageIO.read(out.resolve("infinite-theory-switching.png").toFile()).getWidth())
        .isPositive();
    assertThat(
            Jar.output(
                Jar.command(
                    "experiment",
                    "compare",
                    "--size=3",
                    "--rounds=10",
                    "--seeds=2",
                    "--out=" + out),
                0))
        .contains("| battery | prices |", "| perfect |");
    assertThat(Jar.output(Jar.command("experiment", "--size=1"), 1)).contains("--size is 1");
  }
}
