package dev.afh.runtime.source.scenario;

import static java.util.Objects.requireNonNull;

import dev.afh.runtime.central.RandomStream;
import dev.afh.runtime.settings.Phy;
import dev.afh.runtime.simulation.BurstSource;
import dev.afh.runtime.simulation.BurstSource.Power;
import dev.afh.runtime.source.scenario.burst.BurstTiming;
import java.util.Map;
import java.util.function.LongFunction;

/**
 * An interferer that sends bursts.
 *
 * @param shares for each PHY, the share of its power that a receiver hears on each channel
 * @param sirDb the link's signal over all of its power, the same at both ends
 * @param levelDbm all of its power, at the central
 */
public record BurstTransmitter(
    Map<Phy, Interferer> shares,
    BurstTiming timing,
    double sirDb,
    double levelDbm,
    boolean reachesCentral) {

  /** Its bursts in one run. {@code random} is its own. */
  BurstSource open(Phy phy, RandomStream random) {
    return new BurstSource(timing.train(random.split(1)), powerAt(phy, random), reachesCentral);
  }

  /** Raises the readings of the channels that a survey catches it on, each as often as its duty. */
  void addToSurvey(int[] energyDbm, long timeMicros, RandomStream random, RandomStream readings) {
    Power power = powerAt(Phy.LE_1M, random).apply(timeMicros);
    for (int channel = 0; reachesCentral && channel < energyDbm.length; channel++) {
      if (readings.uniform(channel) < timing.duty()) {
        double heardDbm = levelDbm + sirDb + 10 * StrictMath.log10(power.on(channel));
        energyDbm[channel] = (int) Math.max(energyDbm[channel], Math.round(heardDbm));
      }
    }
  }

  private LongFunction<Power> powerAt(Phy phy, RandomStream random) {
    Interferer share = requireNonNull(shares.get(phy));
    RandomStream schedule = random.split(0);
    double power = StrictMath.pow(10, -sirDb / 10);
    return timeMicros -> {
      Interferer.Emission heard = share.at(timeMicros, schedule);
      return new Power(channel -> power * heard.shape().loss(channel), heard.untilMicros());
    };
  }
}
