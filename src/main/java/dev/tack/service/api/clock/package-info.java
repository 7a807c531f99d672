/** The routes of sessions on a clock. */
@NullMarked
package dev.tack.service.api.clock;

import org.jspecify.annotations.NullMarked;
