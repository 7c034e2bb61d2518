package dev.afh.spectrum;

import java.util.Arrays;

/**
 * Positive numbers in 16 bits each: floats cut to 6 bits of exponent and 10 of mantissa. Most of
 * the state is in these, and would not fit in 8 kB as floats.
 */
final class CompactArray {
  private static final int DROPPED_BITS = 13;
  private static final int SMALLEST = Float.floatToRawIntBits(0x1p-32f) >> DROPPED_BITS;
  private static final int HALF_STEP = 1 << (DROPPED_BITS - 1);

  private final char[] values;

  CompactArray(int length) {
    values = new char[length];
  }

  double get(int index) {
    return Float.intBitsToFloat((values[index] + SMALLEST) << DROPPED_BITS);
  }

  /** Rounds the value, and holds it between 2^-32 and 2^32. */
  void set(int index, double value) {
    values[index] = pack(value);
  }

  void fill(double value) {
    Arrays.fill(values, pack(value));
  }

  private static char pack(double value) {
    int rounded = (Float.floatToRawIntBits((float) value) + HALF_STEP) >> DROPPED_BITS;
    return (char) Math.min(Math.max(rounded - SMALLEST, 0), Character.MAX_VALUE);
  }
}
