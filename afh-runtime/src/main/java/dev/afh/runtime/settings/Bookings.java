package dev.afh.runtime.settings;

import dev.afh.api.Durations;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Where several links have their events, and how much time they book, unless their keys say so. The
 * figures are those of Zephyr's controller, 4.1.
 */
public final class Bookings {
  /** The longest payload without Data Length Extension. */
  private static final int SHORT_DATA_LENGTH = 27;

  private static final int MESSAGE_INTEGRITY_CHECK_BYTES = 4;

  /** The spaces between packets, and starting and stopping the radio. */
  private static final int OVERHEAD_MICROS = 510;

  /** Bookings are whole ticks of the 32,768 Hz clock. */
  private static final double TICK_MICROS = 1e6 / 32_768;

  /** From the end of the longest booking to the next link's anchor point. */
  private static final int GAP_MICROS = 45;

  private Bookings() {}

  /**
   * The links with {@code anchor_offset} and {@code reserved_length} set. They follow one another
   * in order, each with room for the longest booking of all, so that any spare time is the last
   * one's.
   */
  public static List<LinkSettings> place(List<LinkSettings> links) {
    long spacingMicros = spacingMicros(links);
    long nextMicros = 0;
    List<LinkSettings> placed = new ArrayList<>();
    for (LinkSettings link : links) {
      PacketSettings packets = link.packets().orElseThrow();
      long offsetMicros = packets.anchorOffset().map(Durations::micros).orElse(nextMicros);
      nextMicros = offsetMicros + spacingMicros;
      placed.add(
          link.withPackets(
              Optional.of(
                  packets.withBooking(
                      Durations.ofMicros(offsetMicros % Durations.micros(link.interval())),
                      Durations.ofMicros(reservedMicros(link))))));
    }
    return List.copyOf(placed);
  }

  /** From one link's place to the next one's. */
  public static long spacingMicros(List<LinkSettings> links) {
    return links.stream().mapToLong(Bookings::reservedMicros).max().orElse(0) + GAP_MICROS;
  }

  /** The time of a link's first anchor point. */
  public static long offsetMicros(LinkSettings link) {
    return link.packets().flatMap(PacketSettings::anchorOffset).map(Durations::micros).orElse(0L);
  }

  /** By default, one exchange of the longest packets both ways. 2M books as much as 1M does. */
  public static long reservedMicros(LinkSettings link) {
    PacketSettings packets = link.packets().orElseThrow();
    int dataLength =
        packets.payloadBytes() > SHORT_DATA_LENGTH ? Phy.MAX_PAYLOAD_BYTES : SHORT_DATA_LENGTH;
    Phy phy = packets.phy() == Phy.LE_2M ? Phy.LE_1M : packets.phy();
    int neededMicros =
        2 * phy.packetMicros(dataLength + MESSAGE_INTEGRITY_CHECK_BYTES) + OVERHEAD_MICROS;
    long usualMicros = Math.round(Math.ceil(neededMicros / TICK_MICROS) * TICK_MICROS);
    return Math.min(
        packets.reservedLength().map(Durations::micros).orElse(usualMicros),
        Durations.micros(link.interval()));
  }
}
