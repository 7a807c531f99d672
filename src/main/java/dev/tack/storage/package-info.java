/** What is stored, and how: the JPA entities, the log of events, checkpoints and migrations. */
@NullMarked
package dev.tack.storage;

import org.jspecify.annotations.NullMarked;
