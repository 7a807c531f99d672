/**
 * Brings the rows of tills, counters and inverters into even steps, and notices files that need
 * that. Rounds and clocks share it.
 */
@NullMarked
package dev.tack.io.steps;

import org.jspecify.annotations.NullMarked;
