package dev.tack.storage;

/** An event with its place in the log. */
public record LoggedEvent(LogPosition position, Event event) {}
