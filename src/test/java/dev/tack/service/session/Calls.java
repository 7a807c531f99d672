package dev.tack.service.session;

import dev.tack.learner.Algorithm;
import dev.tack.support.Http;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** A made-up session, and a random sequence of calls to it. */
interface Calls {
  /** A request under the session's path. Its kind says what it tries. */
  record Call(String kind, String method, String path, Object body) {
    Http.Reply send(Http http, String session) {
      return http.send(
          method,
          "/api/v1" + session + path,
          body == null ? null : Http.bytes(body),
          "application/json");
    }
  }

  /** What sort of model it has. */
  String sort();

  /** The body that starts a session, which is the same each time. */
  Map<String, Object> session(Algorithm algorithm);

  /** The next call to a session that is as its {@code GET} shows. */
  Call next(JsonNode session);

  /** The routes that show all that the session holds. */
  List<String> views();
}
