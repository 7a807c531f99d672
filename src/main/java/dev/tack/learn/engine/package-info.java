/**
 * The loop that applies a session's inputs. It knows a kind of model only as a {@link
 * dev.tack.learn.engine.Player}.
 */
@NullMarked
package dev.tack.learn.engine;

import org.jspecify.annotations.NullMarked;
