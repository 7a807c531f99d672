/** The stored format of events, MDPs, checkpoints and exports. */
@NullMarked
package dev.tack.service.format;

import org.jspecify.annotations.NullMarked;
