package dev.afh.runtime.simulation.medium;

import dev.afh.api.ChannelMap;
import dev.afh.runtime.central.RandomStream;
import dev.afh.runtime.settings.PacketSettings;
import dev.afh.runtime.settings.Phy;
import dev.afh.runtime.simulation.BurstSource;
import java.util.Arrays;
import java.util.List;

/** Turns a packet's overlap with bursts into its fate. Each interferer causes errors by itself. */
final class BitErrors {
  private final Phy phy;
  private final Heard[] sources;
  private final RandomStream random;
  private int channel;

  BitErrors(Phy phy, List<BurstSource> bursts, RandomStream random) {
    this.phy = phy;
    this.random = random;
    sources = bursts.stream().map(source -> new Heard(source, phy)).toArray(Heard[]::new);
  }

  void tune(int newChannel) {
    channel = newChannel;
  }

  Arrival arrival(long startMicros, int lengthMicros, PacketSettings.Role receiver) {
    long addressEnd = startMicros + phy.addressMicros();
    long end = startMicros + lengthMicros;
    double addressHazard = 0;
    double addressOdds = 0;
    double laterHazard = 0;
    for (Heard heard : sources) {
      if (receiver == PacketSettings.Role.CENTRAL && !heard.source.reachesCentral()) {
        continue;
      }
      // In pieces, each within one field and one power.
      for (long from = startMicros; from < end; ) {
        boolean isAddress = from < addressEnd;
        Demodulator.Errors errors = heard.errors(channel, from, isAddress);
        long until = Math.min(heard.power.untilMicros(), isAddress ? addressEnd : end);
        if (errors.hazardPerMicro() > 0) {
          double overlap = heard.source.train().onAirMicros((double) from, (double) until);
          addressHazard += isAddress ? overlap * errors.hazardPerMicro() : 0;
          addressOdds += isAddress ? overlap * errors.oddsPerMicro() : 0;
          laterHazard += isAddress ? 0 : overlap * errors.hazardPerMicro();
        }
        from = until;
      }
    }
    if (addressHazard + laterHazard == 0) {
      return Arrival.INTACT;
    }
    double found = Demodulator.findsAddress(addressHazard, addressOdds);
    double draw = random.uniform(startMicros * ChannelMap.CHANNEL_COUNT + channel);
    if (draw >= found) {
      return Arrival.MISSED;
    }
    return draw < found * StrictMath.exp(-laterHazard) ? Arrival.INTACT : Arrival.CORRUPT;
  }

  /** One interferer, with its error rates, which are worked out once for each channel and power. */
  private static final class Heard {
    private final BurstSource source;
    private final Phy phy;
    private final double[] ratedPowers = new double[ChannelMap.CHANNEL_COUNT];
    private final Demodulator.Errors[] inAddress = new Demodulator.Errors[ratedPowers.length];
    private final Demodulator.Errors[] afterAddress = new Demodulator.Errors[ratedPowers.length];
    private BurstSource.Power power;

    Heard(BurstSource source, Phy phy) {
      this.source = source;
      this.phy = phy;
      power = source.powerAt().apply(0);
      Arrays.fill(inAddress, Demodulator.Errors.NONE);
      Arrays.fill(afterAddress, Demodulator.Errors.NONE);
    }

    Demodulator.Errors errors(int channel, long timeMicros, boolean isAddress) {
      if (timeMicros >= power.untilMicros()) {
        power = source.powerAt().apply(timeMicros);
      }
      double present = power.on(channel);
      if (present == 0) {
        return Demodulator.Errors.NONE;
      } else if (present != ratedPowers[channel]) {
        ratedPowers[channel] = present;
        inAddress[channel] = Demodulator.inAddress(phy, present);
        afterAddress[channel] = Demodulator.afterAddress(phy, present);
      }
      return (isAddress ? inAddress : afterAddress)[channel];
    }
  }
}
