/** Users' text: encodings, gzip, dates and limits. */
@NullMarked
package dev.tack.io.text;

import org.jspecify.annotations.NullMarked;
