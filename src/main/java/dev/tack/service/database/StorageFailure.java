package dev.tack.service.database;

import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.h2.api.ErrorCode;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVStoreException;

/** The database did not do what was asked. What was acknowledged before is intact. */
public final class StorageFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What went wrong. */
  public enum Kind {
    UNREACHABLE("The database is out of reach."),
    DISK("The database cannot write: its disk is full or failing."),
    MEMORY("The database ran out of memory."),
    BUSY("The database is busy: a lock was not freed in time."),
    READ_ONLY("The database takes no writes: it is a standby, or read-only."),
    LOG_CHANGED("The session was deleted, or the database went back in time, while it was read."),
    LATER_RELEASE("A later release of Tack has written to this session. Upgrade this instance."),
    OTHER("The database refused a statement. Tack's log has its reason.");

    private final String sentence;

    Kind(String sentence) {
      this.sentence = sentence;
    }

    /** The most specific kind that any cause shows. */
    static Kind of(Throwable failure) {
      List<Kind> kinds = causes(failure).map(Kind::shownBy).toList();
      return Stream.of(MEMORY, DISK, READ_ONLY, BUSY, UNREACHABLE)
          .filter(kinds::contains)
          .findFirst()
          .orElse(OTHER);
    }

    private static Kind shownBy(Throwable cause) {
      if (cause instanceof OutOfMemoryError) {
        return MEMORY;
      }
      if (cause instanceof MVStoreException store
          && store.getErrorCode() == DataUtils.ERROR_WRITING_FAILED) {
        return DISK;
      }
      if (cause instanceof SQLTransientConnectionException) {
        return UNREACHABLE;
      }
      return cause instanceof SQLException sql
          ? shownBy(String.valueOf(sql.getSQLState()), sql.getErrorCode())
          : OTHER;
    }

    private static Kind shownBy(String sqlState, int h2Code) {
      if (sqlState.equals("53200") || h2Code == ErrorCode.OUT_OF_MEMORY) {
        return MEMORY;
      }
      if (sqlState.matches("53100|58030")
          || h2Code == ErrorCode.IO_EXCEPTION_1
          || h2Code == ErrorCode.IO_EXCEPTION_2) {
        return DISK;
      }
      if (sqlState.equals("25006") || h2Code == ErrorCode.DATABASE_IS_READ_ONLY) {
        return READ_ONLY;
      }
      if (sqlState.matches("40.*|55P03|57014|HYT00")) {
        return BUSY;
      }
      boolean closed =
          h2Code == ErrorCode.DATABASE_IS_CLOSED
              || h2Code == ErrorCode.DATABASE_CALLED_AT_SHUTDOWN
              || h2Code == ErrorCode.OBJECT_CLOSED;
      return closed || sqlState.matches("08.*|57P.*|53300|55000") ? UNREACHABLE : OTHER;
    }
  }

  private final Kind kind;

  /**
   * It carries no cause, which {@link Database} logs. Spring would take a lost connection among the
   * causes for a client that has left, and end a half-written answer as if it were whole.
   */
  public StorageFailure(Kind kind) {
    super(
        kind.sentence + " No acknowledged round is lost. Send the request again, with its round.",
        null,
        false,
        false);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }

  static Stream<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(20);
  }
}
