/**
 * The algorithms of Zhao, Li and Zhou, "Dynamic Regret of Online Markov Decision Processes" (2022).
 */
@NullMarked
package dev.tack.learn.paper;

import org.jspecify.annotations.NullMarked;
