/** The service layer: MDPs and sessions that outlive the process, within a budget of memory. */
@NullMarked
package dev.tack.session;

import org.jspecify.annotations.NullMarked;
