package dev.afh.runtime.simulation.medium;

import dev.afh.runtime.settings.Phy;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * The bit errors that interference causes. The constants are those of BabbleSim's modem BLE_simple:
 * BER = Q(√SNR), with 2 dB lost in the demodulator, and 4 or 9 dB gained by the coded PHYs.
 */
final class Demodulator {
  private static final double LOSS_DB = 2;
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  /** Above this ratio of powers, a bit fails less than once in 10¹⁵. */
  private static final double ERROR_FREE_SNR = 64;

  private Demodulator() {}

  /**
   * How one field of a packet suffers while a burst lasts.
   *
   * @param hazardPerMicro a stretch of t µs has no error with probability exp(−t × this)
   * @param oddsPerMicro it has exactly one with t × this times that probability
   */
  record Errors(double hazardPerMicro, double oddsPerMicro) {
    static final Errors NONE = new Errors(0, 0);
  }

  /**
   * The chance of at most one wrong bit in the preamble and the address, which a receiver bears.
   */
  static double findsAddress(double hazard, double odds) {
    return StrictMath.exp(-hazard) * (1 + odds);
  }

  /** In the preamble and the access address, which both coded PHYs send with S=8. */
  static Errors inAddress(Phy phy, double power) {
    return afterAddress(phy == Phy.CODED_S2 ? Phy.CODED_S8 : phy, power);
  }

  /**
   * In the header, the payload and the CRC.
   *
   * @param power of the interference after the filter, as a multiple of the signal
   */
  static Errors afterAddress(Phy phy, double power) {
    double codingGainDb =
        switch (phy) {
          case LE_1M, LE_2M -> 0;
          case CODED_S2 -> 4;
          case CODED_S8 -> 9;
        };
    double snr = StrictMath.pow(10, (codingGainDb - LOSS_DB) / 10) / power;
    if (snr > ERROR_FREE_SNR) {
      return Errors.NONE;
    }
    double rate = NORMAL.survivalProbability(Math.sqrt(snr));
    return new Errors(
        -StrictMath.log1p(-rate) / phy.microsPerBit(), rate / (1 - rate) / phy.microsPerBit());
  }
}
