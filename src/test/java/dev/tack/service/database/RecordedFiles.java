package dev.tack.service.database;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.h2.mvstore.DataUtils;
import org.h2.store.fs.FileBaseDefault;
import org.h2.store.fs.FilePath;
import org.h2.store.fs.FilePathWrapper;

/** A file system for H2 that records each write, truncation and sync of a database file. */
public final class RecordedFiles extends FilePathWrapper {
  /** Bytes that were written at a position; with none, the file was cut off there. */
  record Write(long position, byte[] bytes) {}

  /** The writes between one sync and the next, by the file's path. The last group is still open. */
  static final Map<String, List<List<Write>>> GROUPS = new ConcurrentHashMap<>();

  /** While it is set, no database file takes a write. */
  static volatile boolean full;

  static {
    FilePath.register(new RecordedFiles());
  }

  static String url(Path folder) {
    return "jdbc:h2:file:recorded:"
        + folder.resolve("tack")
        + ";WRITE_DELAY=0;DB_CLOSE_ON_EXIT=FALSE;TRACE_LEVEL_FILE=0";
  }

  static List<List<Write>> groups(Path folder) {
    return groups(folder.resolve("tack.mv.db").toString());
  }

  private static List<List<Write>> groups(String file) {
    return GROUPS.computeIfAbsent(
        file, first -> Collections.synchronizedList(new ArrayList<>(List.of(new ArrayList<>()))));
  }

  @Override
  public String getScheme() {
    return "recorded";
  }

  @Override
  public FileChannel open(String mode) throws IOException {
    FileChannel file = getBase().open(mode);
    if (!name.endsWith(".mv.db")) {
      return file;
    }
    List<List<Write>> groups = groups(getBase().name);
    return new FileBaseDefault() {
      @Override
      public synchronized int write(ByteBuffer bytes, long position) throws IOException {
        if (full) {
          throw new IOException("No space left on device");
        }
        byte[] copy = new byte[bytes.remaining()];
        bytes.duplicate().get(copy);
        groups.get(groups.size() - 1).add(new Write(position, copy));
        DataUtils.writeFully(file, position, bytes);
        return copy.length;
      }

      @Override
      protected void implTruncate(long size) throws IOException {
        groups.get(groups.size() - 1).add(new Write(size, null));
        file.truncate(size);
      }

      @Override
      public synchronized void force(boolean metaData) {
        groups.add(new ArrayList<>());
      }

      @Override
      public synchronized int read(ByteBuffer bytes, long position) throws IOException {
        return file.read(bytes, position);
      }

      @Override
      public long size() throws IOException {
        return file.size();
      }

      @Override
      public FileLock tryLock(long position, long size, boolean shared) throws IOException {
        return file.tryLock(position, size, shared);
      }

      @Override
      protected void implCloseChannel() throws IOException {
        file.close();
      }
    };
  }
}
