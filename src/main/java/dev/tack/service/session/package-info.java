/** The service layer, and the cache of sessions. */
@NullMarked
package dev.tack.service.session;

import org.jspecify.annotations.NullMarked;
