package dev.tack.service.database;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The files that a kill or a power cut could have left, given what was written and synced. */
final class Images {
  private static final int SECTOR = 512;

  /** Is given each image, with the number of syncs that had ended by then. */
  interface Visitor {
    void visit(byte[] image, int syncs) throws Exception;
  }

  private Images() {}

  /**
   * Between two syncs: every subset of the writes, which includes all that a kill leaves; each long
   * write without a sector in its middle; and sectors of all the writes at random.
   *
   * @param wanted which stretches between syncs to visit, by their numbers
   * @param tears whether a write may land in part
   * @return how many images there were
   */
  static int forEach(
      byte[] first,
      List<List<RecordedFiles.Write>> groups,
      IntPredicate wanted,
      boolean tears,
      Visitor visitor)
      throws Exception {
    SplittableRandom random = new SplittableRandom(1);
    byte[] synced = first;
    int count = 0;
    for (int syncs = 0; syncs < groups.size(); syncs++) {
      List<RecordedFiles.Write> writes = groups.get(syncs);
      List<BiPredicate<Integer, Integer>> outcomes = new ArrayList<>();

      IntStream.range(0, 1 << writes.size())
          .forEach(subset -> outcomes.add((write, sector) -> (subset >> write & 1) == 1));
      for (int i = 0; i < writes.size(); i++) {
        int torn = i;
        int sectors = writes.get(i).bytes() == null ? 0 : writes.get(i).bytes().length / SECTOR;
        if (tears && sectors > 2) {
          int hole = random.nextInt(1, sectors / 2 + 1);
          outcomes.add((write, sector) -> write != torn || sector != hole);
        }
      }
      if (tears) {
        outcomes.add((write, sector) -> random.nextInt(8) > 0);
      }
      for (BiPredicate<Integer, Integer> landed :
          wanted.test(syncs) ? outcomes : outcomes.subList(0, 0)) {
        visitor.visit(after(synced, writes, landed), syncs);
        count++;
      }
      synced = after(synced, writes, (write, sector) -> true);
    }
    return count;
  }

  private static byte[] after(
      byte[] before, List<RecordedFiles.Write> writes, BiPredicate<Integer, Integer> landed) {
    byte[] image = before.clone();
    for (int i = 0; i < writes.size(); i++) {
      int position = (int) writes.get(i).position();
      byte[] bytes = writes.get(i).bytes();
      if (bytes == null && landed.test(i, 0)) {
        image = Arrays.copyOf(image, Math.min(image.length, position));
      }
      for (int at = 0; bytes != null && at < bytes.length; at += SECTOR) {
        if (landed.test(i, at / SECTOR)) {
          image =
              image.length < position + bytes.length
                  ? Arrays.copyOf(image, position + bytes.length)
                  : image;
          System.arraycopy(bytes, at, image, position + at, Math.min(SECTOR, bytes.length - at));
        }
      }
    }
    return image;
  }
}
