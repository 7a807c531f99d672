package dev.tack.session;

/** Something that the cache holds. */
interface Resident {
  /** An estimate of its memory. */
  long bytes();
}
