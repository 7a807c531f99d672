/** JPA entities and repositories: the catalogue, the log and checkpoints. */
@NullMarked
package dev.tack.service.storage;

import org.jspecify.annotations.NullMarked;
