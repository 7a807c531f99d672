/** The occupancy polytope and the mirror step onto it. */
@NullMarked
package dev.tack.projection;

import org.jspecify.annotations.NullMarked;
