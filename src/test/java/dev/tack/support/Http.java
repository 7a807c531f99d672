package dev.tack.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A plain client of one running service. */
public final class Http {
  public static final JsonMapper JSON = JsonMapper.shared();

  /**
   * A status with its headers and its bytes, and the status that a first success on its route has.
   */
  public record Reply(int status, int success, Map<String, List<String>> headers, byte[] bytes) {
    public JsonNode json() {
      return JSON.readTree(bytes);
    }

    public String text() {
      return new String(bytes, UTF_8);
    }

    public String header(String name) {
      return headers.entrySet().stream()
          .filter(one -> name.equalsIgnoreCase(one.getKey()))
          .map(one -> one.getValue().get(0))
          .findFirst()
          .orElse(null);
    }

    public Reply succeeded() {
      return answered(success);
    }

    public Reply answered(int expected) {
      if (status != expected) {
        throw new AssertionError("Answered " + status + ", not " + expected + ": " + text());
      }
      return this;
    }

    public JsonNode ok() {
      return succeeded().json();
    }

    /** Checks that this is a problem with the status, whose detail has all the words. */
    public Reply refused(int expected, String... words) {
      assertThat(status).as(text()).isEqualTo(expected);
      assertThat(header("Content-Type")).startsWith("application/problem+json");
      for (String word : words) {
        assertThat(json().path("detail").asString()).contains(word);
      }
      return this;
    }
  }

  static {
    // The tests decide when to send a request again, and which Host to name.
    System.setProperty("sun.net.http.retryPost", "false");
    System.setProperty("sun.net.http.allowRestrictedHeaders", "true");
    System.setProperty("http.maxConnections", "64");
  }

  /** Benchmarks are given a jar, and must not time the check of their traffic. */
  private static final boolean CHECKED =
      System.getProperty("jar") == null && !Boolean.getBoolean("tack.writeOpenApi");

  private final int port;
  private final Map<String, String> headers;

  public Http(int port) {
    this(port, Map.of());
  }

  private Http(int port, Map<String, String> headers) {
    this.port = port;
    this.headers = headers;
  }

  public String url() {
    return "http://127.0.0.1:" + port;
  }

  public Http with(String header, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(header, value);
    return new Http(port, more);
  }

  public Reply get(String path) {
    return send("GET", "/api/v1" + path, null, null);
  }

  public Reply delete(String path) {
    return send("DELETE", "/api/v1" + path, null, null);
  }

  /**
   * A string body is JSON with single quotes; bytes go as they are; anything else is serialised.
   */
  public Reply post(String path, Object body) {
    return send("POST", "/api/v1" + path, bytes(body), "application/json");
  }

  public Reply put(String path, Object body) {
    return send("PUT", "/api/v1" + path, bytes(body), "application/json");
  }

  public Reply postCsv(String path, String csv) {
    return send("POST", "/api/v1" + path, csv.getBytes(UTF_8), "text/csv");
  }

  public static byte[] bytes(Object body) {
    return body instanceof byte[] raw
        ? raw
        : body instanceof String text
            ? text.replace('\'', '"').getBytes(UTF_8)
            : JSON.writeValueAsBytes(body);
  }

  /** Creates a session, and returns its path. */
  public String session(Object request) {
    return "/sessions/" + post("/sessions?policy=none", request).ok().path("id").asString();
  }

  public double[] policy(String session) {
    return numbers(get(session + "/policy?policy=array").ok().path("policy"));
  }

  public long round(String session) {
    return get(session + "/policy?policy=none").ok().path("round").asLong();
  }

  public static double[] numbers(JsonNode array) {
    return JSON.treeToValue(array, double[].class);
  }

  /** Sends a request's line and headers as they are, and leaves the body to the caller. */
  public Socket begin(String line, String... more) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setSoTimeout(60_000);
    String head =
        Stream.concat(
                Stream.of(
                    line + " HTTP/1.1",
                    "Host: localhost",
                    "Connection: close",
                    "Content-Type: application/json"),
                Stream.of(more))
            .collect(Collectors.joining("\r\n", "", "\r\n\r\n"));
    socket.getOutputStream().write(head.getBytes(UTF_8));
    return socket;
  }

  public static String answer(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), UTF_8);
  }

  public Reply send(String method, String path, byte[] body, String type) {
    try {
      HttpURLConnection link =
          (HttpURLConnection) URI.create(url() + path).toURL().openConnection();
      link.setRequestMethod(method);
      link.setReadTimeout(600_000);
      link.setRequestProperty("Accept", "*/*");
      headers.forEach(link::setRequestProperty);
      if (body != null) {
        link.setRequestProperty("Content-Type", type);
        link.setDoOutput(true);
        try (OutputStream out = link.getOutputStream()) {
          out.write(body);
        }
      }
      int status = link.getResponseCode();
      try (InputStream in = status < 400 ? link.getInputStream() : link.getErrorStream()) {
        Reply reply =
            new Reply(
                status,
                successOf(method, path),
                link.getHeaderFields(),
                in == null ? new byte[0] : in.readAllBytes());
        if (CHECKED) {
          Contract.check(method, path, body, type, reply);
        }
        return reply;
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static int successOf(String method, String path) {
    String route = method + " " + path.split("\\?", -1)[0];
    return route.matches("POST /api/v1/(mdps|sessions|sessions/import|sessions/[^/]+/replays)")
        ? 201
        : route.matches("DELETE .*|PUT .*/name") ? 204 : 200;
  }

  public static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  public static byte[] gzip(String text) throws IOException {
    return gzip(text.getBytes(UTF_8));
  }
}
