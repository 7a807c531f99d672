/** Tables as people have them: MDPs, histories and policies, from and to CSV. */
@NullMarked
package dev.tack.table;

import org.jspecify.annotations.NullMarked;
