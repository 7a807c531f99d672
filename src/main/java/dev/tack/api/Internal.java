package dev.tack.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** A member of a {@link PublicApi} class that is for Tack's own packages, and may change. */
@Documented
@Target({
  ElementType.METHOD,
  ElementType.CONSTRUCTOR,
  ElementType.FIELD,
  ElementType.TYPE,
  ElementType.PARAMETER
})
public @interface Internal {}
