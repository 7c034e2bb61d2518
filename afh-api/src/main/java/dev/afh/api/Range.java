package dev.afh.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Bounds a search for the best value of a setting that is a number or a duration. It refuses no
 * value: that is for the record's constructor, which must accept both bounds.
 *
 * <p>The bounds are written as users write the setting: {@code @Range(min = "0.5", max = "0.99")}
 * or {@code @Range(min = "100ms", max = "1m", logarithmic = true)}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Range {
  /** The least value worth trying. */
  String min();

  /** The greatest value worth trying. */
  String max();

  /** Whether ratios matter more than differences. Both bounds must then be positive. */
  boolean logarithmic() default false;

  /**
   * Whether the setting is for tuning alone. It can be set, but is not listed, and a result shows
   * it only where it was given.
   */
  boolean internal() default false;
}
