package dev.tack.service.http;

import dev.tack.numeric.Checkup;
import dev.tack.service.limits.Refusal;
import jakarta.servlet.ServletException;
import java.io.IOException;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;
import org.apache.coyote.ActionCode;

/**
 * Calls off the reading, analysis or backtest of a request whose client has closed its connection.
 * Rounds that have been read are still played and stored, so that a retry finds them.
 */
final class ClientWatch extends ValveBase {
  private static final long POLL_NANOS = 1_000_000_000;

  ClientWatch() {
    super(true);
  }

  @Override
  public void invoke(Request request, Response response) throws IOException, ServletException {
    long[] looked = {System.nanoTime()};
    Runnable check =
        () -> {
          if (System.nanoTime() - looked[0] > POLL_NANOS) {
            looked[0] = System.nanoTime();
            if (hasLeft(request.getCoyoteRequest())) {
              throw new Refusal(
                  Refusal.Reason.UNAVAILABLE,
                  "The connection was closed, so the work was called off. Keep it open until the"
                      + " answer has come.");
            }
          }
        };
    try (Checkup.Scope watching = Checkup.of(check)) {
      getNext().invoke(request, response);
    }
  }

  /** Once a body has been read, Tomcat reports the end of the stream as one more byte. */
  private static boolean hasLeft(org.apache.coyote.Request request) {
    if (!request.isFinished()) {
      return false;
    }
    request.action(ActionCode.AVAILABLE, true);
    return request.getAvailable() == 1;
  }
}
