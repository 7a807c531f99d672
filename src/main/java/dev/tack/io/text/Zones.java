package dev.tack.io.text;

import static java.util.Objects.requireNonNullElse;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the offset that a time's own zone means: digits, a region, or an abbreviation. */
public final class Zones {
  /** The abbreviations that have one usual meaning. CST, BST, IST and AST have several. */
  private static final Map<String, ZoneId> ABBREVIATIONS =
      Stream.of(
              "Z UTC GMT UT WET=Z",
              "CET MEZ WEST=+01",
              "CEST MESZ EET SAST=+02",
              "EEST MSK=+03",
              "HKT SGT AWST=+08",
              "JST KST=+09",
              "ACST=+09:30",
              "AEST=+10",
              "ACDT=+10:30",
              "AEDT=+11",
              "NZST=+12",
              "NZDT=+13",
              "EDT=-04",
              "EST CDT=-05",
              "MDT=-06",
              "MST PDT=-07",
              "PST AKDT=-08",
              "AKST=-09",
              "HST=-10",
              "ET EPT=America/New_York",
              "CT CPT=America/Chicago",
              "MT MPT=America/Denver",
              "PT PPT=America/Los_Angeles")
          .map(entry -> entry.split("=", 2))
          .flatMap(
              entry ->
                  Stream.of(entry[0].split(" ", -1))
                      .map(name -> Map.entry(name, ZoneId.of(entry[1]))))
          .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

  private static final Pattern IN_HEADER =
      Pattern.compile(
          "(?:(?<![A-Z])(?:UTC|GMT)(?![A-Z])|(?<!\\p{L})(?:utc|gmt)|(?<=\\p{Ll})Utc)(?!\\p{Ll})"
              + " ?([-+]\\d{1,2}(?::?\\d\\d)?)?");

  private Zones() {}

  /**
   * Null if the name is unknown or ambiguous, and is not what the user's own zone is called either.
   */
  public static @Nullable ZoneOffset offset(
      String name, LocalDateTime local, @Nullable ZoneId own) {
    ZoneId known = ABBREVIATIONS.get(name.toUpperCase(Locale.ROOT));
    if (known != null) {
      return known.getRules().getOffset(local);
    }
    if (name.matches("[-+].*|.*/.*")) {
      try {
        return ZoneId.of(name.replaceFirst("^([-+])(\\d:?\\d\\d)$", "$10$2"))
            .getRules()
            .getOffset(local);
      } catch (DateTimeException unknown) {
        return null;
      }
    }
    return Stream.ofNullable(own)
        .map(local::atZone)
        .flatMap(time -> Stream.of(time, time.withLaterOffsetAtOverlap()))
        .filter(
            time ->
                Stream.of(Locale.ENGLISH, Locale.UK)
                    .anyMatch(
                        language ->
                            DateTimeFormatter.ofPattern("z", language)
                                .format(time)
                                .equalsIgnoreCase(name)))
        .map(ZonedDateTime::getOffset)
        .findFirst()
        .orElse(null);
  }

  /**
   * The zone that a header names, as in {@code start_utc}, {@code HourUTC} or {@code Time (UTC+1)}.
   */
  public static @Nullable String inHeader(String header) {
    Matcher named = IN_HEADER.matcher(header);
    return named.find() ? requireNonNullElse(named.group(1), "UTC") : null;
  }

  /** Whether the clocks go back within an hour of a time: in a zone, or without one, anywhere. */
  public static boolean goBackNear(LocalDateTime local, @Nullable ZoneId zone) {
    return (zone != null ? Stream.of(zone) : ZoneId.getAvailableZoneIds().stream().map(ZoneId::of))
        .map(ZoneId::getRules)
        .anyMatch(
            rules ->
                IntStream.of(-1, 0, 1)
                    .anyMatch(hours -> rules.getValidOffsets(local.plusHours(hours)).size() > 1));
  }

  /** The zone that a user's option names. */
  public static ZoneId named(String zone) {
    try {
      return ZoneId.of(zone);
    } catch (DateTimeException unknown) {
      throw new InvalidInputException(
          "zone is "
              + Words.quote(zone)
              + ". It must be a time zone such as Europe/Berlin or UTC.");
    }
  }
}
