package dev.tack.io.time;

import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** What a user says about a table's times. The API's options of the same names describe them. */
public record TimeOptions(
    @Nullable String dateOrder, @Nullable ZoneId zone, @Nullable String timesAre, boolean holds) {}
