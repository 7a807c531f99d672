/** The times of a table's rows: finding their columns, reading them, and how far apart they are. */
@NullMarked
package dev.tack.io.time;

import org.jspecify.annotations.NullMarked;
