/**
 * Marks what programs may rely on. All that is not marked {@link dev.tack.api.PublicApi} is
 * internal.
 */
@NullMarked
package dev.tack.api;

import org.jspecify.annotations.NullMarked;
