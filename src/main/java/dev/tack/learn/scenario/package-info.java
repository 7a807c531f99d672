/**
 * Forecasters, which read the record and offer scenarios for the coming steps. They know no states
 * and no actions. docs/algorithms.md describes them.
 */
@NullMarked
package dev.tack.learn.scenario;

import org.jspecify.annotations.NullMarked;
