/** What every route shares: access, bodies, content types and errors. */
@NullMarked
package dev.tack.service.http;

import org.jspecify.annotations.NullMarked;
