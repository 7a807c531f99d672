/** A strict, streaming JSON reader that keeps limits and names the place of every fault. */
@NullMarked
package dev.tack.io.json;

import org.jspecify.annotations.NullMarked;
