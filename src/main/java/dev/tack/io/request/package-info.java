/** The API's requests, and how they are matched to an MDP. */
@NullMarked
package dev.tack.io.request;

import org.jspecify.annotations.NullMarked;
