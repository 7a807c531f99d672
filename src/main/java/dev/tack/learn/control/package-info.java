/**
 * Controllers, which turn a model, scenarios and one state into an action. They do not know where
 * the scenarios come from.
 */
@NullMarked
package dev.tack.learn.control;

import org.jspecify.annotations.NullMarked;
