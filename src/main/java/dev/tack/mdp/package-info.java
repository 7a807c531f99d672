/** The immutable sparse model, its analysis, policy evaluation and planning. */
@NullMarked
package dev.tack.mdp;

import org.jspecify.annotations.NullMarked;
