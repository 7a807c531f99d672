/** The routes, their answers and the API's description. */
@NullMarked
package dev.tack.service.api;

import org.jspecify.annotations.NullMarked;
