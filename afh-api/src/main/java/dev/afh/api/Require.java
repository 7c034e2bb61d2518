package dev.afh.api;

import java.math.BigDecimal;
import java.time.Duration;

/**
 * Range checks for the constructor of a settings record. Each throws an {@link
 * IllegalArgumentException} that names the setting, the allowed values and the value given.
 */
public final class Require {
  private Require() {}

  /** Checks that {@code min <= value <= max}. */
  public static void between(String name, long value, long min, long max) {
    if (value < min || value > max) {
      throw outside(name, value, min, max);
    }
  }

  /** Checks that {@code min <= value <= max}. NaN fails. */
  public static void between(String name, double value, double min, double max) {
    if (!(value >= min && value <= max)) {
      throw outside(name, text(value), text(min), text(max));
    }
  }

  /** Checks that {@code min <= value <= max}. */
  public static void between(String name, Duration value, Duration min, Duration max) {
    if (value.compareTo(min) < 0 || value.compareTo(max) > 0) {
      throw outside(name, Durations.format(value), Durations.format(min), Durations.format(max));
    }
  }

  private static IllegalArgumentException outside(
      String name, Object value, Object min, Object max) {
    return new IllegalArgumentException(
        name + " must be from " + min + " to " + max + ", not " + value);
  }

  private static String text(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
