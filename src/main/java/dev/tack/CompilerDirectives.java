package dev.tack;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.management.JMException;
import javax.management.ObjectName;
import org.slf4j.LoggerFactory;
import org.springframework.core.io.ClassPathResource;

/**
 * Tells Java's optimising compiler what to leave out. Left to itself, it takes a core from the
 * solver for a service's first ten thousand rounds. No result depends on this.
 */
final class CompilerDirectives {
  private CompilerDirectives() {}

  /** Does what -XX:CompilerDirectivesFile does, which a plain java -jar lacks. */
  static void install() {
    String answer;
    try {
      answer = add();
    } catch (IOException | JMException | RuntimeException unsupported) {
      answer = unsupported.toString();
    }
    if (!answer.contains("directives added")) {
      LoggerFactory.getLogger(CompilerDirectives.class)
          .info("This JVM took no compiler directives, so the first rounds are slower: {}", answer);
    }
  }

  private static String add() throws IOException, JMException {
    Path file = Files.createTempFile("tack", ".json");
    try {
      Files.write(file, new ClassPathResource("compiler-directives.json").getContentAsByteArray());
      return String.valueOf(
          ManagementFactory.getPlatformMBeanServer()
              .invoke(
                  new ObjectName("com.sun.management:type=DiagnosticCommand"),
                  "compilerDirectivesAdd",
                  new Object[] {new String[] {"\"" + file + "\""}},
                  new String[] {String[].class.getName()}));
    } finally {
      Files.delete(file);
    }
  }
}
