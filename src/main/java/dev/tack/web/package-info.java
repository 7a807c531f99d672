/** Controllers, request and response records, errors and security. */
@NullMarked
package dev.tack.web;

import org.jspecify.annotations.NullMarked;
