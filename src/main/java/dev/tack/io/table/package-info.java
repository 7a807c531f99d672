/** Tables as people save them, and MDPs and policies in them. */
@NullMarked
package dev.tack.io.table;

import org.jspecify.annotations.NullMarked;
