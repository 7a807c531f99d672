/** Sparse linear algebra: fill-reducing orders and factorisations. Internal to Tack. */
@NullMarked
package dev.tack.sparse;

import org.jspecify.annotations.NullMarked;
