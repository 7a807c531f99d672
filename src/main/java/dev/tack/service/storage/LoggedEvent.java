package dev.tack.service.storage;

import dev.tack.service.format.Event;

/** An event with its place in the log. */
public record LoggedEvent(LogPosition position, Event event) {}
