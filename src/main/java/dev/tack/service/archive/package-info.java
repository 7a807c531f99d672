/** Export and import. */
@NullMarked
package dev.tack.service.archive;

import org.jspecify.annotations.NullMarked;
