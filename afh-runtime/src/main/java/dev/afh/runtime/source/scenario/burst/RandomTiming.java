package dev.afh.runtime.source.scenario.burst;

import dev.afh.runtime.central.RandomStream;
import dev.afh.runtime.simulation.BurstTrain;
import java.util.Locale;

/**
 * Bursts as Wi-Fi sends them. Each lasts 0.5 to 1.5 times the mean. Every gap has 50 to 185 µs of
 * contention, and all but the back-to-back ones add an exponential idle time that makes up the
 * duty. A duty too high for that much contention shortens it.
 */
public final class RandomTiming implements BurstTiming {
  private static final double LEAST_CONTENTION_MICROS = 50;
  private static final double MOST_CONTENTION_MICROS = 185;
  private static final double MEAN_CONTENTION_MICROS =
      (LEAST_CONTENTION_MICROS + MOST_CONTENTION_MICROS) / 2;

  /** With every gap back to back, a stated duty may be off by this share, as it is rounded. */
  private static final double DUTY_TOLERANCE = 0.01;

  /**
   * Time is cut into blocks of this many mean cycles, each drawn by itself, so that any time can be
   * reached without drawing all the bursts before it.
   */
  private static final int CYCLES_PER_BLOCK = 256;

  private final double duty;
  private final double burstMicros;
  private final double backToBack;
  private final double cycleMicros;
  private final double contentionScale;

  /** The mean idle time of the gaps that have one. */
  private final double idleMicros;

  /** Throws {@link IllegalArgumentException} if no gaps can give this duty. */
  public RandomTiming(double duty, long burstMicros, double backToBack) {
    this.duty = duty;
    this.burstMicros = (double) burstMicros;
    this.backToBack = backToBack;
    cycleMicros = burstMicros / duty;
    double gapMicros = cycleMicros - burstMicros;
    double spareMicros = Math.max(0, gapMicros - MEAN_CONTENTION_MICROS);
    if (backToBack == 1 && spareMicros > DUTY_TOLERANCE * cycleMicros) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "with every burst back to back, the duty is %.3f; raise duty to that, or lower back_to_back",
              burstMicros / (burstMicros + MEAN_CONTENTION_MICROS)));
    }
    contentionScale = Math.min(1, gapMicros / MEAN_CONTENTION_MICROS);
    idleMicros = backToBack == 1 ? 0 : spareMicros / (1 - backToBack);
  }

  @Override
  public double duty() {
    return duty;
  }

  @Override
  public BurstTrain train(RandomStream random) {
    return new Train(random);
  }

  private final class Train implements BurstTrain {
    private final double blockMicros = Math.ceil(CYCLES_PER_BLOCK * cycleMicros);
    private final RandomStream random;
    private RandomStream blockRandom;
    private long block;
    private int draws;

    /** The present burst. No other is on air between the last time asked for and its end. */
    private double startMicros;

    private double endMicros;
    private double askedMicros = Double.POSITIVE_INFINITY;

    Train(RandomStream random) {
      this.random = random;
      blockRandom = random;
    }

    @Override
    public double onAirMicros(double fromMicros, double untilMicros) {
      if (fromMicros < askedMicros || fromMicros >= (block + 1) * blockMicros) {
        startBlock((long) (fromMicros / blockMicros));
      }
      askedMicros = untilMicros;
      double total = 0;
      while (true) {
        double blockEnd = (block + 1) * blockMicros;
        double end = Math.min(endMicros, blockEnd);
        total += Math.max(0, Math.min(end, untilMicros) - Math.max(startMicros, fromMicros));
        if (end >= untilMicros) {
          return total;
        } else if (end == blockEnd) {
          startBlock(block + 1);
        } else {
          burstAt(endMicros + contention(draw()) + idle());
        }
      }
    }

    /** A block starts at a random moment of a cycle: in a burst, in contention, or idle. */
    private void startBlock(long newBlock) {
      block = newBlock;
      blockRandom = random.split(block);
      draws = 0;
      double blockStart = block * blockMicros;
      double moment = draw() * cycleMicros;
      if (moment < burstMicros) {
        startMicros = blockStart;
        endMicros = blockStart + remainder(0.5, 1.5) * burstMicros;
      } else if (moment < burstMicros + contentionScale * MEAN_CONTENTION_MICROS) {
        double rest = remainder(LEAST_CONTENTION_MICROS, MOST_CONTENTION_MICROS);
        burstAt(blockStart + contentionScale * rest + idle());
      } else {
        burstAt(blockStart + exponential());
      }
    }

    private void burstAt(double micros) {
      startMicros = micros;
      endMicros = micros + (0.5 + draw()) * burstMicros;
    }

    private double contention(double draw) {
      return contentionScale
          * (LEAST_CONTENTION_MICROS + draw * (MOST_CONTENTION_MICROS - LEAST_CONTENTION_MICROS));
    }

    private double idle() {
      return draw() < backToBack ? 0 : exponential();
    }

    private double exponential() {
      return -idleMicros * StrictMath.log(1 - draw());
    }

    /**
     * What is left of a uniform length at a random moment, which more often falls in a long one.
     */
    private double remainder(double least, double most) {
      return Math.sqrt(least * least + draw() * (most * most - least * least)) * draw();
    }

    private double draw() {
      return blockRandom.uniform(draws++);
    }
  }
}
