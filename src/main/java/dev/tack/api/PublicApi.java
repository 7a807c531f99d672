package dev.tack.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * A class of the library's API. It keeps its name and its public members in every later release,
 * but for those marked {@link Internal}. A class without this mark is public only because Tack's
 * packages share it, and may change at any time.
 */
@Documented
@Target(ElementType.TYPE)
public @interface PublicApi {}
