package dev.tack.service.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.diagnostics.FailureAnalyzedException;
import org.springframework.core.env.Environment;

/**
 * Who may reach the service.
 *
 * @param apiKey if set, the bearer token that the API and the metrics require
 * @param allowOpenAccess lets the service listen beyond loopback without a key
 * @param allowedHosts names, beside the loopback ones, that a Host header may have when there is no
 *     key
 */
@ConfigurationProperties("tack")
record Access(
    @DefaultValue("") String apiKey,
    @DefaultValue("false") boolean allowOpenAccess,
    @DefaultValue List<String> allowedHosts) {
  private static final char UNDECODED = '\uFFFD';
  private static final Pattern LOOPBACK =
      Pattern.compile("localhost\\.?|127(\\.\\d{1,3}){3}|\\[?(::1|0:0:0:0:0:0:0:1)]?");

  boolean hasKey() {
    return !apiKey.isBlank();
  }

  /**
   * The server hands over a header's bytes as Latin-1. Clients send the key in UTF-8, or in that.
   */
  boolean acceptsKey(String given) {
    byte[] key = apiKey.strip().getBytes(UTF_8);
    return hasKey()
        && (MessageDigest.isEqual(given.getBytes(ISO_8859_1), key)
            || MessageDigest.isEqual(given.getBytes(UTF_8), key));
  }

  /** A foreign name on loopback is a web page that has pointed its own domain at this machine. */
  boolean acceptsHost(String host, boolean onLoopback) {
    String name = host.toLowerCase(Locale.ROOT);
    return hasKey()
        || (!onLoopback && allowedHosts.isEmpty())
        || LOOPBACK.matcher(name).matches()
        || allowedHosts.stream().anyMatch(name::equalsIgnoreCase);
  }

  /** Whether every port is on loopback. Throws if one is not and nothing allows that. */
  boolean requireSafe(Environment settings) {
    if (apiKey.indexOf(UNDECODED) >= 0) {
      throw new FailureAnalyzedException(
          "TACK_API_KEY has characters that this process's locale cannot read.",
          "Set LC_ALL=C.UTF-8, or use a key of ASCII letters and digits.");
    }
    boolean loopback =
        isLoopback(settings.getProperty("server.address", ""))
            && (!settings.containsProperty("management.server.port")
                || isLoopback(settings.getProperty("management.server.address", "")));
    if (!loopback && !hasKey() && !allowOpenAccess) {
      throw new FailureAnalyzedException(
          "Tack was told to listen beyond loopback, and has no API key. Anyone who reached it could"
              + " read and change every session.",
          "Set TACK_API_KEY. If the network is trusted, set TACK_ALLOW_OPEN_ACCESS=true instead.");
    }
    return loopback;
  }

  private static boolean isLoopback(String address) {
    return LOOPBACK.matcher(address.strip()).matches();
  }

  @Override
  public String toString() {
    return "Access[key " + (hasKey() ? "set" : "not set") + "]";
  }
}
