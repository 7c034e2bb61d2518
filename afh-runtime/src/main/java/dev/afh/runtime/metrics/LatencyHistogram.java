package dev.afh.runtime.metrics;

import java.util.Arrays;

/** Counts latencies in bounded memory: exactly up to 1,024 µs, and to 0.1% beyond. */
public final class LatencyHistogram {
  /** Each doubling of the latency has 2⁹ buckets. */
  private static final int PRECISION_BITS = 9;

  private long[] counts = new long[0];
  private long total;

  public void add(long micros) {
    int shift = Math.max(0, Long.SIZE - 1 - Long.numberOfLeadingZeros(micros) - PRECISION_BITS);
    int bucket = (shift << PRECISION_BITS) + (int) (micros >> shift);
    if (bucket >= counts.length) {
      counts = Arrays.copyOf(counts, (shift + 2) << PRECISION_BITS);
    }
    counts[bucket]++;
    total++;
  }

  void addAll(LatencyHistogram other) {
    counts = Arrays.copyOf(counts, Math.max(counts.length, other.counts.length));
    for (int bucket = 0; bucket < other.counts.length; bucket++) {
      counts[bucket] += other.counts[bucket];
    }
    total += other.total;
  }

  /** The least latency that this share does not exceed. NaN if there is none. */
  double quantileMicros(double share) {
    if (total == 0) {
      return Double.NaN;
    }
    long rank = Math.max(1, (long) Math.ceil(share * total));
    int bucket = 0;
    for (long seen = counts[0]; seen < rank; seen += counts[bucket]) {
      bucket++;
    }
    int shift = Math.max(0, (bucket >> PRECISION_BITS) - 1);
    long lowest = (long) (bucket - (shift << PRECISION_BITS)) << shift;
    return lowest + ((1L << shift) - 1) / 2.0;
  }
}
