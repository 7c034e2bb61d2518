package dev.afh.runtime.simulation.medium;

import dev.afh.runtime.settings.PacketSettings;
import dev.afh.runtime.settings.Phy;
import dev.afh.runtime.simulation.BurstSource;
import dev.afh.runtime.simulation.BurstTrain;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The share of exchanges that one interferer's bursts cost, at any power. It is the mean over a
 * sample of exchanges that are spread over a long time, so it foresees no single burst.
 */
final class BurstLoss {
  private static final int SAMPLES = 2048;

  /** Long enough for samples to be independent, and a multiple of no round period. */
  private static final double SPACING_MICROS = 161_803.4;

  private final Phy phy;

  /** Of the samples that meet a burst. */
  private final List<List<Overlap>> exchanges = new ArrayList<>();

  /** A scenario has few powers, as its changes repeat. */
  private final Map<Double, Double> lossByPower = new HashMap<>();

  private record Overlap(double addressMicros, double laterMicros) {}

  BurstLoss(PacketSettings settings, BurstSource source) {
    phy = settings.phy();
    int packetMicros = phy.packetMicros(settings.dataBytes(PacketSettings.Role.CENTRAL));
    int answerMicros = phy.packetMicros(settings.dataBytes(PacketSettings.Role.PERIPHERAL));
    for (int sample = 0; sample < SAMPLES; sample++) {
      double start = sample * SPACING_MICROS;
      List<Overlap> packets =
          new ArrayList<>(List.of(overlap(source.train(), start, packetMicros)));
      if (source.reachesCentral()) {
        double answerStart = start + packetMicros + Phy.INTER_FRAME_SPACE_MICROS;
        packets.add(overlap(source.train(), answerStart, answerMicros));
      }
      if (packets.stream().anyMatch(packet -> packet.addressMicros + packet.laterMicros > 0)) {
        exchanges.add(packets);
      }
    }
  }

  double at(double power) {
    return lossByPower.computeIfAbsent(power, this::mean);
  }

  private double mean(double power) {
    Demodulator.Errors address = Demodulator.inAddress(phy, power);
    double laterHazard = Demodulator.afterAddress(phy, power).hazardPerMicro();
    if (laterHazard == 0) {
      return 0;
    }
    double lost = 0;
    for (List<Overlap> packets : exchanges) {
      double survival = 1;
      for (Overlap packet : packets) {
        survival *=
            Demodulator.findsAddress(
                    packet.addressMicros * address.hazardPerMicro(),
                    packet.addressMicros * address.oddsPerMicro())
                * StrictMath.exp(-packet.laterMicros * laterHazard);
      }
      lost += 1 - survival;
    }
    return lost / SAMPLES;
  }

  private Overlap overlap(BurstTrain train, double startMicros, int lengthMicros) {
    double addressEnd = startMicros + phy.addressMicros();
    return new Overlap(
        train.onAirMicros(startMicros, addressEnd),
        train.onAirMicros(addressEnd, startMicros + lengthMicros));
  }
}
