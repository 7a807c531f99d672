package dev.tack.io.request;

import io.swagger.v3.oas.annotations.media.Schema;

/** A backtest's files in one body, for a baseline that does not fit into a URL. */
@Schema(description = "A history and a baseline, each as the bytes of its file in base64.")
public record BacktestFiles(byte[] history, byte[] baseline) {}
