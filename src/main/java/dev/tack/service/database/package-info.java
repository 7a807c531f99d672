/** Transactions, durable commits and the database's failures. */
@NullMarked
package dev.tack.service.database;

import org.jspecify.annotations.NullMarked;
