/** What a run lost, and how that compares with other policies in hindsight. */
@NullMarked
package dev.tack.evaluation;

import org.jspecify.annotations.NullMarked;
