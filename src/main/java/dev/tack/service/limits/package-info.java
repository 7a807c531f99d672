/** Limits on size, load and memory, and the refusals that they lead to. */
@NullMarked
package dev.tack.service.limits;

import org.jspecify.annotations.NullMarked;
