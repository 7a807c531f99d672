/** What every algorithm is to the engine, and the parts that several are built from. */
@NullMarked
package dev.tack.strategy;

import org.jspecify.annotations.NullMarked;
