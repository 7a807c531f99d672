package dev.tack.service.database;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.h2.mvstore.DataUtils;

/**
 * One of the two copies of the header in H2's file. It names the chunk that a commit wrote, from
 * which all else is found. Tack <em>seals</em> it, by adding that chunk's length and checksum.
 */
record FileHeader(Map<String, String> fields) {
  /** H2's file is made of blocks of this size, and the first two are the header's copies. */
  static final int BLOCK = 4096;

  /** The first byte of every chunk. H2 does not find one that begins with any other. */
  static final byte CHUNK_MARK = 'c';

  private static final String CHECKSUM = ",fletcher:";

  /** The copies that are whole, by their place: 0 or 1. */
  static Map<Integer, FileHeader> readBoth(FileChannel file) throws IOException {
    Map<Integer, FileHeader> copies = new TreeMap<>();
    for (int place = 0; place < 2 && file.size() >= 2 * BLOCK; place++) {
      ByteBuffer block = ByteBuffer.allocate(BLOCK);
      DataUtils.readFully(file, (long) place * BLOCK, block);
      String line = firstLine(block);
      int end = line.lastIndexOf(CHECKSUM);
      if (end > 0 && line.equals(withChecksum(line.substring(0, end)))) {
        copies.put(place, new FileHeader(DataUtils.parseMap(line.substring(0, end))));
      }
    }
    return copies;
  }

  /** Headers and chunks both begin with a line of fields. */
  static String firstLine(ByteBuffer bytes) {
    byte[] head = new byte[Math.min(bytes.remaining(), 1024)];
    bytes.duplicate().get(head);
    return new String(head, ISO_8859_1).lines().findFirst().orElse("").strip();
  }

  private static String withChecksum(String text) {
    return text
        + CHECKSUM
        + Integer.toHexString(DataUtils.getFletcher32(text.getBytes(ISO_8859_1), 0, text.length()));
  }

  void write(FileChannel file, int place) {
    String line =
        withChecksum(DataUtils.appendMap(new StringBuilder(), new HashMap<>(fields)).toString());
    DataUtils.writeFully(
        file,
        (long) place * BLOCK,
        ByteBuffer.allocate(BLOCK).put((line + "\n").getBytes(ISO_8859_1)).rewind());
  }

  /** The header that names a chunk, which is about to be written at a position. */
  FileHeader sealing(ByteBuffer chunk, long position) {
    Map<String, String> own = DataUtils.parseMap(firstLine(chunk));
    CRC32C crc = new CRC32C();
    crc.update(chunk.duplicate().position(chunk.position() + 1));
    Map<String, String> next = new HashMap<>(fields);
    Stream.of("chunk", "version", "len")
        .forEach(name -> next.put(name, requireNonNull(own.get(name))));
    next.put("block", Long.toHexString(position / BLOCK));
    next.put("crc", Long.toHexString(crc.getValue()));
    return new FileHeader(next);
  }

  /** Whether it is sealed, and its chunk is in the file, whole but for the first byte. */
  boolean holdsIn(FileChannel file) throws IOException {
    long end = position() + number("len") * BLOCK;
    if (!fields.containsKey("crc") || end > file.size()) {
      return false;
    }
    CRC32C crc = new CRC32C();
    ByteBuffer part = ByteBuffer.allocate(16 * BLOCK);
    for (long at = position() + 1; at < end; at += part.capacity()) {
      DataUtils.readFully(file, at, part.clear().limit((int) Math.min(part.capacity(), end - at)));
      crc.update(part);
    }
    return crc.getValue() == number("crc");
  }

  /** Whether H2 has marked the file as closed in good order. */
  boolean isClean() {
    return number("clean") != 0;
  }

  FileHeader notClean() {
    Map<String, String> rest = new HashMap<>(fields);
    rest.remove("clean");
    return new FileHeader(rest);
  }

  /** Where its chunk begins. */
  long position() {
    return number("block") * BLOCK;
  }

  /** How many commits the file has had. */
  long version() {
    return number("version");
  }

  /** When the file was made, which tells it from others. */
  long created() {
    return number("created");
  }

  private long number(String name) {
    return DataUtils.readHexLong(fields, name, 0);
  }
}
