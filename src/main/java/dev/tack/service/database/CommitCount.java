package dev.tack.service.database;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.h2.mvstore.DataUtils;
import org.h2.store.fs.FilePath;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A small file beside H2's, with the number of its last commit. H2 opens the newest state that it
 * can find and says nothing if that is an old one, so this is what notices a loss. It is written
 * after the commit's sync and has none of its own: it may be behind, and is never ahead.
 */
final class CommitCount implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(CommitCount.class);

  static final String SUFFIX = ".commits";

  /** The database file names commits that it no longer has. Nothing has been written to it. */
  static final class Lost extends IOException {
    private static final long serialVersionUID = 1;

    Lost(long commits) {
      super("it has lost its last " + commits + " commits, which were acknowledged");
    }
  }

  private final FilePath path;
  private @Nullable FileChannel file;

  CommitCount(FilePath path) {
    this.path = path;
  }

  /**
   * Comes before the first write to a file that H2 has opened.
   *
   * @param header the newest that the file has
   * @param opened the commit that H2 goes on from
   */
  void compare(FileHeader header, long opened) throws IOException {
    ByteBuffer noted = ByteBuffer.allocate(2 * Long.BYTES);
    file().read(noted, 0);
    long acknowledged = noted.getLong(Long.BYTES);
    boolean sameFile = noted.getLong(0) == header.created();
    if (sameFile && opened < acknowledged && acknowledged <= header.version()) {
      throw new Lost(acknowledged - opened);
    }
    // The newest header may be that of a commit that was cut off, but not the one before it.
    if (opened < header.version() - 1) {
      LOG.error(
          "The database file is damaged, and has lost its last {} commits or more. Their rounds are"
              + " missing.",
          header.version() - 1 - opened);
    } else if (acknowledged > (sameFile ? opened : 0)) {
      LOG.warn(
          "The database file is {}. Rounds that Tack acknowledged are missing, as they are after a"
              + " backup is restored.",
          sameFile
              ? (acknowledged - opened) + " commits older than the one last used"
              : "not the one last used");
    }
  }

  void note(FileHeader header) throws IOException {
    DataUtils.writeFully(
        file(),
        0,
        ByteBuffer.allocate(2 * Long.BYTES)
            .putLong(header.created())
            .putLong(header.version())
            .flip());
  }

  private FileChannel file() throws IOException {
    if (file == null) {
      file = path.open("rw");
    }
    return file;
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
