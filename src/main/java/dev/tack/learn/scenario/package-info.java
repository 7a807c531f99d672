/**
 * Learners for formula models whose signals move the state. Each expert plans on a set of
 * scenarios, and is scored exactly on the signals that came. docs/algorithms.md describes them.
 */
@NullMarked
package dev.tack.learn.scenario;

import org.jspecify.annotations.NullMarked;
