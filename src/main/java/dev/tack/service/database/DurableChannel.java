package dev.tack.service.database;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.util.Map;
import org.h2.mvstore.DataUtils;
import org.h2.store.fs.FileBaseDefault;
import org.jspecify.annotations.Nullable;

/**
 * H2's file, in which each commit is whole or absent whatever a kill or a power cut leaves of it.
 *
 * <p>H2 writes a commit as one chunk, into free space. On its own it has no checksum for a chunk,
 * replaces both copies of the header at once, and lets that header fall behind until the chunk that
 * it names is overwritten. So this class takes the header over, and commits with one sync:
 *
 * <ol>
 *   <li>Write the chunk without its first byte, which hides it from H2's recovery.
 *   <li>Seal it in the older copy of the header. The other still names the commit before.
 *   <li>Sync.
 *   <li>Write the first byte. If that is cut off, the seal lets the next start do it.
 * </ol>
 *
 * <p>This rests on the file format of H2 2.3. {@code PowerCutTest} opens the images that it can
 * leave.
 */
final class DurableChannel extends FileBaseDefault {
  private final FileChannel file;
  private final CommitCount count;
  private final boolean sync;

  /** The latest header; null in a file that has none yet. */
  private @Nullable FileHeader header;

  /** The copy that the next commit replaces. */
  private int spare;

  private boolean committed;
  private boolean unsynced;

  DurableChannel(FileChannel file, CommitCount count, boolean sync) {
    this.file = file;
    this.count = count;
    this.sync = sync;
  }

  /** H2 takes the lock before it reads anything. Until then the file may be another process's. */
  @Override
  public synchronized @Nullable FileLock tryLock(long position, long size, boolean shared)
      throws IOException {
    FileLock lock = file.tryLock(position, size, shared);
    if (lock != null) {
      resume();
    }
    return lock;
  }

  private void resume() throws IOException {
    // What a killed process wrote may not be on the disk yet, and must be before it is revealed.
    file.force(true);
    long newestWhole = -1;
    for (Map.Entry<Integer, FileHeader> entry : FileHeader.readBoth(file).entrySet()) {
      FileHeader copy = entry.getValue().notClean();
      if (entry.getValue().isClean()) {
        // H2 would trust that mark after the next cut, when it is no longer true.
        copy.write(file, entry.getKey());
        file.force(true);
      }
      if (copy.holdsIn(file)) {
        reveal(copy);
        spare = copy.version() > newestWhole ? 1 - entry.getKey() : spare;
        newestWhole = Math.max(newestWhole, copy.version());
      }
      header = header == null || copy.version() > header.version() ? copy : header;
    }
    file.force(true);
  }

  @Override
  public synchronized int write(ByteBuffer bytes, long position) throws IOException {
    int length = bytes.remaining();
    if (header == null) {
      DataUtils.writeFully(file, position, bytes);
      file.force(true);
      header = FileHeader.readBoth(file).get(0);
    } else if (position > 0) {
      commit(header, bytes, position);
    }
    bytes.position(bytes.limit());
    return length;
  }

  private void commit(FileHeader last, ByteBuffer chunk, long position) throws IOException {
    FileHeader next = last.sealing(chunk, position);
    if (!committed) {
      count.compare(last, next.version() - 1);
    }
    DataUtils.writeFully(file, position, chunk.put(chunk.position(), (byte) 0));
    next.write(file, spare);
    unsynced = true;
    if (sync) {
      force(true);
    }
    reveal(next);
    header = next;
    spare = 1 - spare;
    committed = true;
    count.note(next);
  }

  private void reveal(FileHeader sealed) {
    DataUtils.writeFully(
        file, sealed.position(), ByteBuffer.wrap(new byte[] {FileHeader.CHUNK_MARK}));
  }

  @Override
  public synchronized void force(boolean metaData) throws IOException {
    if (unsynced) {
      file.force(metaData);
      unsynced = false;
    }
  }

  @Override
  @SuppressWarnings("UnsynchronizedOverridesSynchronized") // Reads do not wait for a commit's sync.
  public int read(ByteBuffer bytes, long position) throws IOException {
    return file.read(bytes, position);
  }

  @Override
  public long size() throws IOException {
    return file.size();
  }

  @Override
  protected void implTruncate(long size) throws IOException {
    file.truncate(size);
  }

  @Override
  protected void implCloseChannel() throws IOException {
    try (file;
        count) {}
  }
}
