/** The jar's commands, which start neither the server nor the database. */
@NullMarked
package dev.tack.cli;

import org.jspecify.annotations.NullMarked;
