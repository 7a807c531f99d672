package dev.tack;

import dev.tack.cli.Commands;
import org.slf4j.LoggerFactory;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Starts the service, or runs a command that needs neither server nor database. */
@SpringBootApplication(proxyBeanMethods = false)
public final class Tack {
  private Tack() {}

  public static void main(String[] args) {
    if (Commands.isCommand(args)) {
      System.exit(Commands.run(args));
    }
    SpringApplication service = new SpringApplication(Tack.class);
    service.addListeners(new QuickStart());
    String port = service.run(args).getEnvironment().getProperty("local.server.port");
    OutOfMemoryExit.install();
    LoggerFactory.getLogger(Tack.class)
        .info("Open http://localhost:{} for the page, or /swagger-ui.html for the API.", port);
  }
}
