/** A whole session as one file: export, and import of every format that was released. */
@NullMarked
package dev.tack.archive;

import org.jspecify.annotations.NullMarked;
