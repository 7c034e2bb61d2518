package dev.afh.runtime.central;

import dev.afh.link.SimulatedLink;
import java.util.Random;

/**
 * The random numbers of a run. Each is a hash of the seed and of what it decides, so that none
 * depends on the draws before it: every policy meets the same random numbers.
 */
public final class RandomStream {
  private static final long GOLDEN_GAMMA = 0x9E3779B97F4A7C15L;

  private final long key;

  /** Who draws. The numbers are part of every published result, and must not change. */
  public enum Purpose {
    LOSS(1),
    HOPPING(2),
    POLICY(3),
    INTERFERENCE(4),
    SURVEY(5);

    private final int number;

    Purpose(int number) {
      this.number = number;
    }
  }

  private RandomStream(long key) {
    this.key = key;
  }

  public static RandomStream of(long seed, Purpose purpose) {
    return new RandomStream(mix(seed)).split(purpose.number);
  }

  /** An independent stream. */
  public RandomStream split(long index) {
    return new RandomStream(bits(index));
  }

  /** One peer's own. A lone simulated link has this one. */
  public RandomStream ofPeer(String name) {
    return name.equals(SimulatedLink.PEER) ? this : split(name.hashCode());
  }

  public long bits(long index) {
    return mix(key + index * GOLDEN_GAMMA);
  }

  /** Uniform from 0 up to, but not including, 1. */
  public double uniform(long index) {
    return (bits(index) >>> 11) * 0x1.0p-53;
  }

  /** A sequential generator, of an algorithm that the Java specification fixes. */
  public Random generator() {
    return new Random(key);
  }

  /** The finalizer of SplitMix64 (Steele, Lea and Flood, 2014). */
  private static long mix(long value) {
    long mixed = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
    return mixed ^ (mixed >>> 31);
  }
}
