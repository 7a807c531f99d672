/** Learns from the part of a loss that was seen. */
@NullMarked
package dev.tack.partial;

import org.jspecify.annotations.NullMarked;
