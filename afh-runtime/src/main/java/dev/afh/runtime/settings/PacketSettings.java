package dev.afh.runtime.settings;

import com.google.common.collect.Comparators;
import dev.afh.api.Durations;
import dev.afh.io.settings.Within;
import dev.afh.link.ConnectionTiming;
import java.time.Duration;
import java.util.Optional;

/**
 * The link settings of the packet model. {@link LinkKeys} reads them.
 *
 * @param payloadBytes 0 for a link without data
 * @param sendEvery empty for the interval; zero keeps the queue full
 * @param eventLength empty for the interval
 * @param anchorOffset among several links, the time of its first event; empty for {@link Bookings}
 * @param reservedLength among several links, what each event books; empty for {@link Bookings}
 */
public record PacketSettings(
    Phy phy,
    @Within(min = "0", max = "" + Phy.MAX_PAYLOAD_BYTES) int payloadBytes,
    @Within(min = "0s", max = "1d") Optional<Duration> sendEvery,
    @Within(min = "1", max = "100000") int queuePackets,
    Role sender,
    @Within(min = "1", max = "16383") Optional<Integer> maxPacketsPerEvent,
    @Within(min = "1us", max = ConnectionTiming.MAX_INTERVAL_MICROS + "us")
        Optional<Duration> eventLength,
    @Within(min = "0", max = "499") int peripheralLatency,
    PolicySamples policySamples,
    @Within(min = "0s", max = ConnectionTiming.MAX_INTERVAL_MICROS + "us")
        Optional<Duration> anchorOffset,
    @Within(min = "1us", max = ConnectionTiming.MAX_INTERVAL_MICROS + "us")
        Optional<Duration> reservedLength,
    LossScaling scaling) {

  /** The payload of LL_CHANNEL_MAP_IND. */
  public static final int MAP_UPDATE_BYTES = 8;

  public static final PacketSettings DEFAULTS =
      new PacketSettings(
          Phy.LE_1M,
          0,
          Optional.empty(),
          10,
          Role.CENTRAL,
          Optional.empty(),
          Optional.empty(),
          0,
          PolicySamples.EVERY_TRY,
          Optional.empty(),
          Optional.empty(),
          LossScaling.DEFAULTS);

  /** An end of the link. */
  public enum Role {
    CENTRAL,
    PERIPHERAL
  }

  /** What a policy is shown of an event. */
  public enum PolicySamples {
    /** Its real counts. */
    EVERY_TRY,
    /** Its first try, as if that had been the only one. */
    FIRST_TRY
  }

  public boolean hasData() {
    return payloadBytes > 0;
  }

  /** The payload of the data that one end sends. */
  public int dataBytes(Role end) {
    return end == sender ? payloadBytes : 0;
  }

  /** The time after an anchor point by which the event must be over. */
  public Duration longestEvent(Duration interval) {
    return eventLength.filter(length -> length.compareTo(interval) < 0).orElse(interval);
  }

  public PacketSettings withScaling(LossScaling newScaling) {
    return with(anchorOffset, reservedLength, newScaling);
  }

  PacketSettings withBooking(Duration offset, Duration reserved) {
    return with(Optional.of(offset), Optional.of(reserved), scaling);
  }

  private PacketSettings with(
      Optional<Duration> offset, Optional<Duration> reserved, LossScaling newScaling) {
    return new PacketSettings(
        phy,
        payloadBytes,
        sendEvery,
        queuePackets,
        sender,
        maxPacketsPerEvent,
        eventLength,
        peripheralLatency,
        policySamples,
        offset,
        reserved,
        newScaling);
  }

  /** Refuses a link on which a packet cannot be sent, or the peripheral cannot sleep. */
  void checkAgainst(Duration interval, Duration supervisionTimeout) {
    int centralBytes = Math.max(dataBytes(Role.CENTRAL), MAP_UPDATE_BYTES);
    Duration exchange =
        Durations.ofMicros(phy.exchangeMicros(centralBytes, dataBytes(Role.PERIPHERAL)));
    Duration event = longestEvent(interval);
    Duration longest = Comparators.min(event, reservedLength.orElse(event));
    if (exchange.compareTo(longest) > 0) {
      String key =
          longest.equals(interval)
              ? "interval"
              : longest.equals(event) ? "event_length" : "reserved_length";
      boolean isData = payloadBytes > MAP_UPDATE_BYTES;
      throw new IllegalArgumentException(
          ("on %s, an exchange with %s takes %s, which does not fit into the %s of %s;"
                  + " raise link.%s%s")
              .formatted(
                  phy.key(),
                  isData ? payloadBytes + " bytes" : "a map update",
                  Durations.format(exchange),
                  key,
                  Durations.format(longest),
                  key,
                  isData ? ", or lower link.payload_bytes" : ""));
    }
    Duration twoSleeps = interval.multipliedBy(2L * (1 + peripheralLatency));
    if (supervisionTimeout.compareTo(twoSleeps) <= 0) {
      throw new IllegalArgumentException(
          ("supervision_timeout (%s) must be more than 2 × (1 + peripheral_latency) intervals (%s);"
                  + " raise link.supervision_timeout, or lower link.peripheral_latency")
              .formatted(Durations.format(supervisionTimeout), Durations.format(twoSleeps)));
    }
  }
}
