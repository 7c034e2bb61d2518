package dev.afh.benchmarks;

import static dev.afh.api.ChannelMap.CHANNEL_COUNT;
import static dev.afh.api.ChannelMap.frequencyMhz;
import static dev.afh.runtime.source.scenario.LossShape.band;

import dev.afh.api.ChannelMap;
import dev.afh.api.Measurement;
import dev.afh.runtime.central.RandomStream;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.Environment;
import dev.afh.runtime.source.scenario.LossShape;
import java.time.Duration;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;

/** A loss table that is drawn at random from one family of radio conditions. */
final class RandomEnvironment implements Environment {
  static final Duration LENGTH = Duration.ofMinutes(10);

  private static final long ROW_MICROS = 100_000;
  private static final double ROW_SECONDS = ROW_MICROS / 1e6;
  private static final int ROWS = (int) (LENGTH.toSeconds() * 1_000_000 / ROW_MICROS);

  /** The kinds of radio conditions. */
  enum Family {
    STEADY_WIFI,
    SWITCHING_WIFI,
    MOVING_WIFI,
    BURSTS,
    NARROWBAND,
    CROWDED,
    MULTIPATH,
    WEAK_WIDE_BAND,
    EVEN_LOSS,
    BAND_ABOVE_EVEN_LOSS,
    LIGHT_WIFI,
    CROWDED_WITH_FADES,
    FEW_GAPS,
    SCATTERED
  }

  private final float[][] losses = new float[ROWS][CHANNEL_COUNT];
  private final Random random;

  /** The same family and draw give the same table. */
  RandomEnvironment(Family family, int draw) {
    random =
        RandomStream.of(draw, RandomStream.Purpose.INTERFERENCE)
            .split(family.name().hashCode())
            .generator();
    addEvenLoss(logUniform(0.0005, 0.004));
    switch (family) {
      case STEADY_WIFI -> repeat(1, 2, () -> add(wifi(logUniform(0.15, 0.95))));
      case SWITCHING_WIFI -> repeat(1, 2, () -> addSpells(logUniform(15, 120), uniform(0.5, 2)));
      case MOVING_WIFI -> addSpells(logUniform(15, 120), 0);
      case BURSTS -> repeat(1, 2, () -> addSpells(logUniform(0.2, 5), uniform(3, 15)));
      case NARROWBAND -> repeat(2, 5, this::addNarrowband);
      case CROWDED -> repeat(4, 8, this::addBusyAccessPoint);
      case MULTIPATH -> addMultipath(logUniform(1, 200), uniform(5, 15));
      case WEAK_WIDE_BAND -> add(band(uniform(2402, 2480), uniform(15, 35), 1, uniform(0.03, 0.1)));
      case EVEN_LOSS -> addEvenLoss(logUniform(0.01, 0.2));
      case BAND_ABOVE_EVEN_LOSS -> {
        addEvenLoss(uniform(0.08, 0.35));
        addSpells(logUniform(60, 1000), 0);
      }
      case FEW_GAPS -> {
        for (int center = 2412; center <= 2462; center += 25) {
          add(band(center, uniform(7, 9), uniform(0.4, 1), uniform(0.3, 0.95)));
        }
      }
      case SCATTERED -> repeat(4, 12, this::addOneChannel);
      case LIGHT_WIFI -> repeat(2, 4, () -> add(wifi(logUniform(0.004, 0.15))));
      case CROWDED_WITH_FADES -> {
        repeat(3, 6, this::addBusyAccessPoint);
        addMultipath(logUniform(200, 2000), uniform(3, 10));
      }
    }
  }

  @Override
  public Air open(long seed) {
    return (channel, timeMicros) -> () -> losses[(int) (timeMicros / ROW_MICROS % ROWS)][channel];
  }

  @Override
  public Set<Measurement> measurements() {
    return Set.of();
  }

  private void addEvenLoss(double loss) {
    add(LossShape.flat(ChannelMap.ALL, loss));
  }

  private void addOneChannel() {
    add(band(frequencyMhz(random.nextInt(CHANNEL_COUNT)), 0, 0.2, logUniform(0.05, 1)));
  }

  private void addNarrowband() {
    add(band(uniform(2404, 2478), uniform(0.5, 2), 1, logUniform(0.1, 1)));
  }

  /** Wi-Fi that comes and goes. After a spell of over 5 s it moves, and otherwise at times. */
  private void addSpells(double meanSeconds, double pauseRatio) {
    double loss = uniform(0.25, 0.95);
    double moveShare = meanSeconds > 5 ? 1 : random.nextDouble();
    LossShape shape = wifi(loss);
    for (int row = 0; row < ROWS; row += rows(meanSeconds * pauseRatio)) {
      int end = row + Math.max(1, rows(meanSeconds));
      add(shape, row, end);
      shape = random.nextDouble() < moveShare ? wifi(loss) : shape;
      row = end;
    }
  }

  /** An access point whose load varies about a level of its own. */
  private void addBusyAccessPoint() {
    LossShape shape = wifi(logUniform(0.04, 0.4));
    double meanSeconds = logUniform(10, 100);
    double spread = uniform(0.2, 1);
    for (int row = 0; row < ROWS; ) {
      double load = StrictMath.exp(spread * random.nextGaussian());
      int end = row + rows(meanSeconds);
      add(channel -> Math.min(1, shape.loss(channel) * load), row, end);
      row = end;
    }
  }

  /** Rayleigh fading: echoes whose phases turn about once in the given time. */
  private void addMultipath(double turnSeconds, double marginDb) {
    int echoes = 8;
    double spreadMicros = logUniform(0.01, 0.06);
    double[] delays = draws(echoes, () -> -spreadMicros * StrictMath.log(1 - random.nextDouble()));
    double[] phases = draws(echoes, random::nextDouble);
    double[] turns = draws(echoes, () -> uniform(-1, 1) * ROW_SECONDS / turnSeconds);
    for (int row = 0; row < ROWS; row++) {
      double[] shape = new double[CHANNEL_COUNT];
      for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
        double real = 0;
        double imaginary = 0;
        for (int echo = 0; echo < echoes; echo++) {
          double cycles = phases[echo] + turns[echo] * row + delays[echo] * frequencyMhz(channel);
          real += StrictMath.cos(2 * Math.PI * (cycles % 1));
          imaginary += StrictMath.sin(2 * Math.PI * (cycles % 1));
        }
        double powerDb = 10 * StrictMath.log10((real * real + imaginary * imaginary) / echoes);
        // A receiver goes from 12% to 88% of delivery within 4 dB.
        shape[channel] = 1 / (1 + StrictMath.exp(powerDb + marginDb));
      }
      add(channel -> shape[channel], row, row + 1);
    }
  }

  private LossShape wifi(double loss) {
    double halfWidth = random.nextInt(6) == 0 ? 19 : uniform(8, 10);
    return band(2412 + 5 * random.nextInt(13), halfWidth, logUniform(0.5, 3), loss);
  }

  private void add(LossShape shape) {
    add(shape, 0, ROWS);
  }

  /** A packet must survive this as well, in these rows. */
  private void add(LossShape shape, int from, int until) {
    for (int row = from; row < Math.min(until, ROWS); row++) {
      for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
        losses[row][channel] += (float) (shape.loss(channel) * (1 - losses[row][channel]));
      }
    }
  }

  private void repeat(int least, int most, Runnable action) {
    for (int left = least + random.nextInt(most - least + 1); left > 0; left--) {
      action.run();
    }
  }

  private static double[] draws(int count, DoubleSupplier draw) {
    return DoubleStream.generate(draw).limit(count).toArray();
  }

  private int rows(double meanSeconds) {
    return (int) Math.round(meanSeconds * uniform(0.3, 1.7) / ROW_SECONDS);
  }

  private double uniform(double least, double most) {
    return least + (most - least) * random.nextDouble();
  }

  private double logUniform(double least, double most) {
    return least * StrictMath.pow(most / least, random.nextDouble());
  }
}
