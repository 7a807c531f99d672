/** Reads the databases and exports of earlier releases. */
@NullMarked
package dev.tack.service.legacy;

import org.jspecify.annotations.NullMarked;
