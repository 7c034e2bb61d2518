package dev.afh.io.settings;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The limits of a setting that is a whole number or a duration, spelled as YAML would. {@link
 * RecordBinder} refuses any other value, and an empty one even if the setting is optional.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Within {
  String min();

  String max();
}
