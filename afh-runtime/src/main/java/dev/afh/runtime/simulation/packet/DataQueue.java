package dev.afh.runtime.simulation.packet;

import com.google.common.math.LongMath;
import dev.afh.api.Durations;
import dev.afh.runtime.metrics.LatencyHistogram;
import dev.afh.runtime.metrics.PacketCounts;
import dev.afh.runtime.settings.PacketSettings;
import java.time.Duration;

/** The sender's bounded queue: what its application offers, and what becomes of each packet. */
final class DataQueue {
  private static final double GOLDEN_RATIO = 0.6180339887498949;

  /** Zephyr's central takes data this long before an anchor point. The specification is silent. */
  private static final long CENTRAL_LEAD_MICROS = 1800;

  private final long everyMicros;
  private final long leadMicros;
  private final long phaseRangeMicros;
  private final long[] offeredMicros;
  private final LatencyHistogram latencies = new LatencyHistogram();

  private int head;
  private int size;
  private boolean isHeadDelivered;
  private long nextOfferMicros;
  private double phase;
  private long delivered;
  private long dropped;

  /** The queue of one end. Where that sends no data, it stays empty. */
  DataQueue(PacketSettings settings, Duration interval, PacketSettings.Role end, long firstMicros) {
    boolean sends = settings.dataBytes(end) > 0;
    everyMicros = sends ? Durations.micros(settings.sendEvery().orElse(interval)) : 0;
    leadMicros = end == PacketSettings.Role.CENTRAL ? CENTRAL_LEAD_MICROS : 0;
    nextOfferMicros = firstMicros;
    phaseRangeMicros = LongMath.gcd(everyMicros, Durations.micros(interval));
    offeredMicros = new long[sends ? settings.queuePackets() : 0];
  }

  /** Takes in what has been offered up to this time, and drops what finds the queue full. */
  void offerUntil(long nowMicros) {
    if (everyMicros == 0) {
      while (size < offeredMicros.length) {
        add(nowMicros);
      }
    } else if (nextOfferMicros <= nowMicros) {
      while (nextOfferMicros <= nowMicros && size < offeredMicros.length) {
        // The application's clock is not the link's. Offers at multiples of send_every would meet
        // the anchor points exactly, so each is dated back by a different part of their common
        // step.
        phase = (phase + GOLDEN_RATIO) % 1;
        add(nextOfferMicros - leadMicros - (long) (phase * phaseRangeMicros));
        nextOfferMicros += everyMicros;
      }
      refuseUntil(nowMicros);
    }
  }

  /** Drops what has been offered up to this time. A sender that only fills the queue waits. */
  void refuseUntil(long nowMicros) {
    if (everyMicros > 0 && nextOfferMicros <= nowMicros) {
      long refused = (nowMicros - nextOfferMicros) / everyMicros + 1;
      dropped += refused;
      nextOfferMicros += refused * everyMicros;
    }
  }

  int size() {
    return size;
  }

  /** The oldest packet has reached the other end. It stays until that is acknowledged. */
  void deliver(long nowMicros) {
    isHeadDelivered = true;
    delivered++;
    latencies.add(nowMicros - offeredMicros[head]);
  }

  void acknowledge(long nowMicros) {
    offerUntil(nowMicros);
    head = head + 1 == offeredMicros.length ? 0 : head + 1;
    size--;
    isHeadDelivered = false;
    offerUntil(nowMicros);
  }

  /** A controller discards its queue with the connection. */
  void flush() {
    dropped += size - (isHeadDelivered ? 1 : 0);
    size = 0;
    isHeadDelivered = false;
  }

  PacketCounts counts(long spanMicros, int payloadBytes, double radioNanocoulombs) {
    return new PacketCounts(
        spanMicros, payloadBytes, delivered, dropped, latencies, radioNanocoulombs);
  }

  private void add(long micros) {
    int tail = head + size++;
    offeredMicros[tail < offeredMicros.length ? tail : tail - offeredMicros.length] = micros;
  }
}
