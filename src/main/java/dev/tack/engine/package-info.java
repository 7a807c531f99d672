/** One loop for every caller: a session is a sequence of inputs, and the engine applies them. */
@NullMarked
package dev.tack.engine;

import org.jspecify.annotations.NullMarked;
