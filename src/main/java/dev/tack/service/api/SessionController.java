package dev.tack.service.api;

import dev.tack.io.json.JsonInput;
import dev.tack.io.request.RenameRequest;
import dev.tack.io.request.ReplayRequest;
import dev.tack.io.request.SessionRequest;
import dev.tack.service.archive.Exporter;
import dev.tack.service.archive.Importer;
import dev.tack.service.http.Bodies;
import dev.tack.service.http.Body;
import dev.tack.service.session.Created;
import dev.tack.service.session.Page;
import dev.tack.service.session.ParameterService;
import dev.tack.service.session.ReplayService;
import dev.tack.service.session.SessionService;
import dev.tack.service.session.SessionState;
import dev.tack.service.storage.SessionInfo;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Creates, lists, replays, moves and deletes sessions. */
@RestController
@RequestMapping("/api/v1/sessions")
@Tag(name = ApiDocs.SESSIONS)
class SessionController {
  record SessionSummary(
      UUID id,
      @Nullable String name,
      UUID mdpId,
      Instant createdAt,
      String algorithm,
      long round,
      double cumulativeLoss,
      @Nullable UUID replayOf,
      String model) {
    static SessionSummary of(SessionService.Summary summary) {
      SessionInfo info = summary.info();
      return new SessionSummary(
          info.id(),
          info.name(),
          info.mdpId(),
          info.createdAt(),
          info.settings().algorithm().id(),
          summary.round(),
          summary.cumulativeLoss(),
          info.replayOf(),
          summary.model());
    }
  }

  @Schema(description = "A file from GET /sessions/{id}/export, unchanged.")
  record SessionExport(String format, int version) {}

  private final SessionService sessions;
  private final ReplayService replays;
  private final Exporter exporter;
  private final Importer importer;
  private final ParameterService parameters;

  SessionController(
      SessionService sessions,
      ReplayService replays,
      Exporter exporter,
      Importer importer,
      ParameterService parameters) {
    this.parameters = parameters;
    this.sessions = sessions;
    this.replays = replays;
    this.exporter = exporter;
    this.importer = importer;
  }

  @PostMapping
  @Operation(summary = "Start a session and get its first policy")
  @RequestSchema(value = SessionRequest.class, yaml = true)
  @ResponseStatus(HttpStatus.CREATED)
  ResponseEntity<SessionResponse> createSession(
      Body body,
      @RequestHeader(name = Answers.IDEMPOTENCY_KEY, required = false) @Nullable String key,
      @RequestParam(defaultValue = "named") String policy) {
    PolicyForm form = PolicyForm.of(policy);
    return created(
        sessions.create(
            body.identity("session", key),
            body.withModel(SessionRequest.class, "mdp"),
            body.text().warnings()),
        form);
  }

  @GetMapping
  @Operation(summary = "List the sessions, newest first")
  Page<SessionSummary> listSessions(
      @RequestParam(defaultValue = "0") int page,
      @RequestParam(defaultValue = "50") int size,
      @Parameter(description = "Keeps those whose names hold this text, in any case.")
          @RequestParam(defaultValue = "")
          String search) {
    return sessions.list(search, new Page.Request(page, size)).map(SessionSummary::of);
  }

  @GetMapping("/{id}")
  @Operation(summary = "Show a session's settings, parameters and experts")
  SessionResponse getSession(
      @PathVariable String id, @RequestParam(defaultValue = "named") String policy) {
    return show(sessions.getNamed(sessions.resolve(id)), PolicyForm.of(policy));
  }

  @PutMapping("/{id}/name")
  @Operation(summary = "Rename a session")
  @RequestSchema(RenameRequest.class)
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void renameSession(@PathVariable String id, Body body) {
    sessions.rename(sessions.resolve(id), body.json(RenameRequest.class).name());
  }

  @PutMapping("/{id}/parameters")
  @Operation(
      summary = "Change some of the model's parameters, from now on",
      description =
          "What was learnt of the signals stays, and so do past losses. The answer has all the"
              + " parameters.")
  @RequestSchema(Map.class)
  Map<String, Double> setParameters(
      @PathVariable String id,
      Body body,
      @RequestHeader(name = Answers.IDEMPOTENCY_KEY, required = false) @Nullable String key) {
    return parameters.set(
        sessions.resolve(id), body.inputIdentity(key), body.json(JsonInput::numbersByName));
  }

  @DeleteMapping("/{id}")
  @Operation(summary = "Delete a session and its rounds")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void deleteSession(@PathVariable String id) {
    sessions.delete(sessions.resolve(id));
  }

  @PostMapping("/{id}/replays")
  @Operation(summary = "Play the same losses to another algorithm, as a new session")
  @RequestSchema(ReplayRequest.class)
  @ApiResponse(responseCode = "201", description = "The replay is done.")
  @ApiResponse(
      responseCode = "202",
      description = "It is under way. GET the new session, whose field replay shows the progress.")
  ResponseEntity<SessionResponse> replay(
      @PathVariable String id,
      Body body,
      @RequestHeader(name = Answers.IDEMPOTENCY_KEY, required = false) @Nullable String key,
      @RequestParam(defaultValue = "named") String policy) {
    PolicyForm form = PolicyForm.of(policy);
    UUID source = sessions.resolve(id);
    return created(
        replays.start(
            body.identity("replay " + source, key), source, body.json(ReplayRequest.class)),
        form);
  }

  @GetMapping("/{id}/export")
  @Operation(summary = "Download a whole session as one file")
  @ApiResponse(responseCode = "200", description = "The file.")
  void exportSession(@PathVariable String id, HttpServletResponse response) throws IOException {
    UUID session = sessions.resolve(id);
    SessionState state = sessions.getNamed(session);
    response.setContentType(MediaType.APPLICATION_JSON_VALUE);
    response.setHeader(
        HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"tack-" + session + ".json\"");
    exporter.write(state, response.getOutputStream());
  }

  @PostMapping("/import")
  @Operation(summary = "Go on with an exported session, under a new id")
  @RequestSchema(SessionExport.class)
  @ResponseStatus(HttpStatus.CREATED)
  ResponseEntity<SessionResponse> importSession(
      HttpServletRequest request,
      @RequestHeader(name = Answers.IDEMPOTENCY_KEY, required = false) @Nullable String key,
      @RequestParam(defaultValue = "named") String policy)
      throws IOException {
    PolicyForm form = PolicyForm.of(policy);
    return created(importer.read(key, Bodies.stream(request)), form);
  }

  private SessionResponse show(SessionState session, PolicyForm form) {
    return SessionResponse.of(session, replays.progress(session), form);
  }

  private ResponseEntity<SessionResponse> created(Created<SessionState> made, PolicyForm form) {
    SessionResponse body = show(made.value(), form);
    long replayed = made.value().info().replayRounds();
    return replayed > 0 && made.value().engine().rounds().moves() < replayed
        ? Answers.located(HttpStatus.ACCEPTED, "sessions", body.id(), body)
        : Answers.created(made, "sessions", body.id(), body);
  }
}
