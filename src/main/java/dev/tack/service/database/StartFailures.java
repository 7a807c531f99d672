package dev.tack.service.database;

import java.nio.file.Path;
import java.sql.SQLException;
import org.h2.api.ErrorCode;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;
import org.springframework.core.env.Environment;

/** Says in a sentence why the database could not be opened at the start. */
final class StartFailures implements FailureAnalyzer {
  private final Environment settings;

  StartFailures(Environment settings) {
    this.settings = settings;
  }

  @Override
  public @Nullable FailureAnalysis analyze(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof CommitCount.Lost lost) {
        return new FailureAnalysis(
            folder()
                + " has a file tack.mv.db that is damaged: "
                + lost.getMessage()
                + ". Tack has added nothing to it.",
            "Restore it from a backup. To go on without those rounds, delete tack"
                + CommitCount.SUFFIX
                + " from that folder.",
            lost);
      }
    }
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      FailureAnalysis analysis = cause instanceof SQLException sql ? explain(sql) : null;
      if (analysis != null) {
        return analysis;
      }
    }
    return null;
  }

  private String folder() {
    return "The data folder "
        + Path.of(settings.getProperty("tack.data-dir", "")).toAbsolutePath().normalize();
  }

  private @Nullable FailureAnalysis explain(SQLException failure) {
    String folder = folder();
    String elsewhere = "set TACK_DATA_DIR to another folder.";
    return switch (failure.getErrorCode()) {
      case ErrorCode.DATABASE_ALREADY_OPEN_1 ->
          new FailureAnalysis(
              folder + " is in use by another process, most likely another Tack.",
              "Stop that one, or " + elsewhere,
              failure);
      case ErrorCode.FILE_CREATION_FAILED_1,
          ErrorCode.DATABASE_IS_READ_ONLY,
          ErrorCode.IO_EXCEPTION_1,
          ErrorCode.IO_EXCEPTION_2 ->
          new FailureAnalysis(
              folder + " cannot be read and written.",
              "Check that it is a folder, that this user may write to it and that its disk has"
                  + " room, or "
                  + elsewhere,
              failure);
      case ErrorCode.FILE_CORRUPTED_1, ErrorCode.FILE_VERSION_ERROR_1 ->
          new FailureAnalysis(
              folder + " has a file tack.mv.db that is damaged, or is no database of Tack's.",
              "Restore it from a backup, or " + elsewhere,
              failure);
      default ->
          String.valueOf(failure.getSQLState()).matches("(08|28|3D).*")
              ? new FailureAnalysis(
                  "The database cannot be reached: " + failure.getMessage(),
                  "Start it, and check SPRING_DATASOURCE_URL, _USERNAME and _PASSWORD.",
                  failure)
              : null;
    };
  }
}
