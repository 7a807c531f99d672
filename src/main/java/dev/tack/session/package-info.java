/** The service layer and its JPA entities: sessions that outlive the process. */
@NullMarked
package dev.tack.session;

import org.jspecify.annotations.NullMarked;
