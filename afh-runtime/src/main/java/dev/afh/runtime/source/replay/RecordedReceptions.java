package dev.afh.runtime.source.replay;

import dev.afh.api.ChannelMap;
import dev.afh.api.Measurement;
import dev.afh.link.Reception;
import dev.afh.traces.Outcomes;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What the central measured on each channel, besides acknowledgements, for policies that use it.
 */
final class RecordedReceptions {
  private static final int CHANNELS = ChannelMap.CHANNEL_COUNT;

  /** About ten seconds at 20 ms. */
  private static final int SLICE_ROWS = 512;

  private final Set<Measurement> measurements;

  /**
   * For each slice and channel. A value that a slice lacks is the one before, or else the first.
   */
  private final float[] crcErrorShares;

  private final float[] timeoutShares;
  private final float[] rssiDbm;

  RecordedReceptions(Outcomes outcomes) {
    measurements = outcomes.measurements();
    int cells = (outcomes.size() / SLICE_ROWS + 1) * CHANNELS;
    crcErrorShares = new float[cells];
    timeoutShares = new float[cells];
    rssiDbm = new float[cells];
    int[] lost = new int[cells];
    int[] readings = new int[cells];
    boolean hasRssi = measurements.contains(Measurement.RSSI);
    for (int row = 0; row < outcomes.size(); row++) {
      int losses = outcomes.transmitted(row) - outcomes.acknowledged(row);
      if (losses > 0 || hasRssi) {
        int cell = cell(row, outcomes.channel(row));
        Reception reception = outcomes.reception(row);
        lost[cell] += losses;
        crcErrorShares[cell] += Math.min(losses, reception.crcErrors().orElse(0));
        timeoutShares[cell] += losses > 0 && reception.rxTimeout().orElse(false) ? 1 : 0;
        rssiDbm[cell] += reception.rssiDbm().orElse(0);
        readings[cell] += reception.rssiDbm().isPresent() ? 1 : 0;
      }
    }
    average(crcErrorShares, lost, 0);
    average(timeoutShares, lost, 1);
    average(rssiDbm, readings, Float.NaN);
  }

  Reception delivered(int row, int channel) {
    return reception(cell(row, channel), 0, false);
  }

  /**
   * Losses split as the recorded ones did, into CRC errors, timeouts and, for the rest, refusals.
   */
  Reception lost(int row, int channel, double draw) {
    int cell = cell(row, channel);
    boolean isCorrupt = draw < crcErrorShares[cell];
    return reception(
        cell, isCorrupt ? 1 : 0, !isCorrupt && draw < crcErrorShares[cell] + timeoutShares[cell]);
  }

  /** The first row after this one at which the measurements may differ. */
  static int nextSlice(int row) {
    return (row / SLICE_ROWS + 1) * SLICE_ROWS;
  }

  private Reception reception(int cell, int crcErrors, boolean rxTimeout) {
    return new Reception(
        measurements.contains(Measurement.CRC_ERRORS)
            ? OptionalInt.of(crcErrors)
            : OptionalInt.empty(),
        measurements.contains(Measurement.RX_TIMEOUT) ? Optional.of(rxTimeout) : Optional.empty(),
        Float.isNaN(rssiDbm[cell])
            ? OptionalInt.empty()
            : OptionalInt.of(Math.round(rssiDbm[cell])));
  }

  private static int cell(int row, int channel) {
    return row / SLICE_ROWS * CHANNELS + channel;
  }

  /**
   * Turns sums into means. A channel with no count at all gets the mean of the others, since a
   * policy may rely on a measurement that the source has.
   */
  private static void average(float[] sums, int[] counts, float ifNoCounts) {
    long count = IntStream.of(counts).asLongStream().sum();
    double sum = IntStream.range(0, sums.length).mapToDouble(cell -> sums[cell]).sum();
    float otherwise = count > 0 ? (float) (sum / count) : ifNoCounts;
    for (int channel = 0; channel < CHANNELS; channel++) {
      int first = channel;
      while (first < sums.length && counts[first] == 0) {
        first += CHANNELS;
      }
      float mean = first < sums.length ? sums[first] / counts[first] : otherwise;
      for (int cell = channel; cell < sums.length; cell += CHANNELS) {
        mean = counts[cell] > 0 ? sums[cell] / counts[cell] : mean;
        sums[cell] = mean;
      }
    }
  }
}
