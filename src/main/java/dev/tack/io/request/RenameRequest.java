package dev.tack.io.request;

/** A session's new name. */
public record RenameRequest(String name) {}
