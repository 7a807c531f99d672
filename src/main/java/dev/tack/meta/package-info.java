/** Meta-learners, which weigh experts by their losses. */
@NullMarked
package dev.tack.meta;

import org.jspecify.annotations.NullMarked;
