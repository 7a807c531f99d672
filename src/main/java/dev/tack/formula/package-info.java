/**
 * Models that are written as formulas: their source, the language, its evaluation over grids, and
 * their tables of transitions. docs/formulas.md is the reference.
 */
@NullMarked
package dev.tack.formula;

import org.jspecify.annotations.NullMarked;
