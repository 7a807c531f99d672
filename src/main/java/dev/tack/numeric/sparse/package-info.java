/** Fill-reducing orders, Cholesky kernels and packed matrices. */
@NullMarked
package dev.tack.numeric.sparse;

import org.jspecify.annotations.NullMarked;
