package dev.tack.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Writer;
import java.util.stream.Stream;
import org.apache.catalina.Pipeline;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.core.StandardHost;
import org.apache.catalina.valves.ErrorReportValve;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;

/** Has Tomcat answer as Tack does, also where a request never gets past it. */
@Component
class ServerConfiguration implements WebServerFactoryCustomizer<TomcatServletWebServerFactory> {
  private final ErrorAnswers problems;

  ServerConfiguration(ErrorAnswers problems) {
    this.problems = problems;
  }

  @Override
  public void customize(TomcatServletWebServerFactory factory) {
    // A client that expects 100 is told to go on only once its body is wanted.
    factory.addConnectorCustomizers(
        connector -> connector.setProperty("continueResponseTiming", "onRead"));
    factory.addEngineValves(new ClientWatch());
    factory.addContextCustomizers(
        context -> {
          StandardHost host = (StandardHost) context.getParent();
          Pipeline pipeline = host.getPipeline();
          Stream.of(pipeline.getValves())
              .filter(ErrorReportValve.class::isInstance)
              .forEach(pipeline::removeValve);
          pipeline.addValve(new ProblemValve());
          host.setErrorReportValveClass(ProblemValve.class.getName());
        });
  }

  private final class ProblemValve extends ErrorReportValve {
    @Override
    protected void report(Request request, Response response, @Nullable Throwable failure) {
      HttpStatus status = HttpStatus.resolve(response.getStatus());
      if (status == null
          || !status.isError()
          || response.getContentWritten() > 0
          || !response.setErrorReported()) {
        return;
      }
      String detail =
          status == HttpStatus.BAD_REQUEST
              ? "The request's line or a header is malformed, or too long. In a URL, percent-encode"
                  + " all but ASCII letters and digits as UTF-8: state=Z%C3%BCrich. With curl,"
                  + " use -G and --data-urlencode."
              : "The server could not take the request.";
      try {
        response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
        Writer out = response.getReporter();
        if (out != null) {
          out.write(new String(problems.bytes(status, detail), UTF_8));
          response.finishResponse();
        }
      } catch (IOException | IllegalStateException clientGone) {
        // Nobody is left to tell.
      }
    }
  }
}
