/** Users' forms of MDPs, losses and policies, to and from the model. */
@NullMarked
package dev.tack.format;

import org.jspecify.annotations.NullMarked;
