package dev.tack.service.database;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.Collection;
import org.h2.engine.Constants;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.MVStoreException;
import org.h2.store.fs.FilePath;
import org.h2.store.fs.FilePathWrapper;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The file system through which H2 gets a {@link DurableChannel}. H2 makes its instances. */
public class DurableFiles extends FilePathWrapper {
  private static final Logger LOG = LoggerFactory.getLogger(DurableFiles.class);

  static final String URL_START = "jdbc:h2:file:";

  /** Files that are written in the same way, without the wait for the disk. */
  public static final class Unsynced extends DurableFiles {
    @Override
    public String getScheme() {
      return "unsynced";
    }
  }

  /** Makes an H2 URL go through this file system, and its file ready to be opened. */
  static String prepare(String url, boolean sync) {
    DurableFiles system = sync ? new DurableFiles() : new Unsynced();
    FilePath.register(system);
    String rest = url.substring(URL_START.length());
    system.getPath(system.getPrefix() + rest.split(";", 2)[0] + Constants.SUFFIX_MV_FILE).recover();
    // On closing H2 would move chunks about, and a copy that is cut off can pass for the original.
    return URL_START
        + system.getPrefix()
        + rest
        + (rest.contains(";MAX_COMPACT_TIME=") ? "" : ";MAX_COMPACT_TIME=0");
  }

  /**
   * A file that was left open without a seal, as by an earlier release, may have its last commit
   * where no header leads. This searches all of the file for it, and seals a commit on top.
   */
  private void recover() {
    try {
      if (!exists() || !needsRecovery()) {
        return;
      }
      LOG.warn("The database file was not closed in good order. Searching it for its last commit.");
      try (MVStore store =
          new MVStore.Builder().fileName(name).recoveryMode().autoCommitDisabled().open()) {
        store.setStoreVersion(store.getStoreVersion());
      }
    } catch (IOException | MVStoreException failure) {
      LOG.warn("The database file could not be searched: {}", failure.getMessage());
    }
  }

  private boolean needsRecovery() throws IOException {
    try (FileChannel file = getBase().open("r")) {
      Collection<FileHeader> copies = FileHeader.readBoth(file).values();
      for (FileHeader copy : copies) {
        if (copy.isClean() || copy.holdsIn(file)) {
          return false;
        }
      }
      return copies.stream().anyMatch(copy -> copy.version() > 0);
    }
  }

  @Override
  public DurableFiles getPath(String path) {
    return (DurableFiles) super.getPath(path);
  }

  @Override
  public String getScheme() {
    return "durable";
  }

  @Override
  public FileChannel open(String mode) throws IOException {
    FilePath base = getBase();
    if (mode.equals("r") || !name.endsWith(Constants.SUFFIX_MV_FILE)) {
      return base.open(mode);
    }
    FilePath count =
        FilePath.get(
            base.name.substring(0, base.name.length() - Constants.SUFFIX_MV_FILE.length())
                + CommitCount.SUFFIX);
    return new DurableChannel(base.open(mode), new CommitCount(count), !(this instanceof Unsynced));
  }
}
