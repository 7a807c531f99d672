package dev.tack.format;

/** A session's new name. */
public record RenameRequest(String name) {}
