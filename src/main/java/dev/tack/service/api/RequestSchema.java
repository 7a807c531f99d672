package dev.tack.service.api;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Names, for the API's description, the record that a route reads from its JSON body. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
public @interface RequestSchema {
  /**
   * {@code String.class} for a route that takes CSV only, and {@code Map.class} for numbers by
   * name.
   */
  Class<?> value();

  /** Whether the body may be YAML too. */
  boolean yaml() default false;
}
