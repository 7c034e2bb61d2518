package dev.afh.traces.capture;

import dev.afh.api.Require;
import dev.afh.firmware.hci.Fields;
import dev.afh.io.Place;
import dev.afh.traces.TraceSink;
import dev.afh.traces.sniffer.AirPacket;
import dev.afh.traces.sniffer.NordicHeaders;
import dev.afh.traces.sniffer.PpiHeaders;
import dev.afh.traces.sniffer.RadioHeader;
import dev.afh.traces.sniffer.SmartRfPacket;
import dev.afh.traces.sniffer.Sniffer;
import java.nio.BufferUnderflowException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * Hands each frame to the reader of its link type, and says what a capture without events holds.
 */
final class FrameDecoder {
  static final int H4 = 187;
  static final int LINUX_MONITOR = 254;

  /** No link type: a pcapng packet that has no timestamp. */
  static final int WITHOUT_TIME = -1;

  /** No link type: a record of TI's Packet Sniffer. */
  static final int SMART_RF = -2;

  /** A private link type, which the nRF Sniffer used before it had its own. */
  private static final int OLD_NORDIC_SNIFFER = 157;

  private static final int PER_PACKET_INFORMATION = 192;
  private static final int H4_WITH_DIRECTION = 201;
  private static final int LINK_LAYER_WITH_RADIO_HEADER = 256;
  private static final int NORDIC_SNIFFER = 272;

  /** Room for any date, well short of an overflow. */
  private static final long MAX_TIME_MICROS = 1L << 60;

  private final TraceSink sink;
  private final Place place;
  private final Sniffer sniffer;
  private final HciTraffic hci;
  private final Map<Integer, NordicHeaders> nordicBySource = new HashMap<>();
  private final Map<Integer, PpiHeaders> ppiBySource = new HashMap<>();
  private final Set<Integer> otherLinkTypes = new TreeSet<>();
  private long frames;

  FrameDecoder(TraceSink sink, Place place) {
    this.sink = sink;
    this.place = place;
    sniffer = new Sniffer(sink);
    hci = new HciTraffic(sink, place);
  }

  /**
   * Takes one captured packet.
   *
   * @param source which of the file's interfaces or adapters captured it
   * @param linkType what it holds, as pcap numbers that
   */
  void add(int source, int linkType, long timeMicros, Fields bytes) {
    frames++;
    Consumer<AirPacket> sniff = packet -> sniffer.add(source, packet);
    try {
      Require.between("its time", timeMicros, -MAX_TIME_MICROS, MAX_TIME_MICROS);
      switch (linkType) {
        case NORDIC_SNIFFER, OLD_NORDIC_SNIFFER ->
            nordicBySource
                .computeIfAbsent(source, unused -> new NordicHeaders())
                .read(bytes, timeMicros)
                .ifPresent(sniff);
        case LINK_LAYER_WITH_RADIO_HEADER -> RadioHeader.read(bytes, timeMicros).ifPresent(sniff);
        case PER_PACKET_INFORMATION ->
            ppiBySource
                .computeIfAbsent(source, unused -> new PpiHeaders())
                .read(bytes, timeMicros)
                .ifPresentOrElse(sniff, () -> otherLinkTypes.add(PER_PACKET_INFORMATION));
        case SMART_RF -> sniff.accept(SmartRfPacket.read(bytes, timeMicros));
        case H4 -> hci.add(source, timeMicros, bytes.octet(), bytes);
        case H4_WITH_DIRECTION -> hci.add(source, timeMicros, bytes.skip(4).octet(), bytes);
        case LINUX_MONITOR ->
            hci.add(
                bytes.twoOctets(),
                timeMicros,
                monitorIndicator(bytes.octet() << 8 | bytes.octet()),
                bytes);
        case WITHOUT_TIME -> throw new IllegalArgumentException("it has no timestamp");
        default -> otherLinkTypes.add(linkType);
      }
    } catch (BufferUnderflowException | IllegalArgumentException e) {
      sink.skip(
          "packets that cannot be read",
          place,
          () ->
              "packet "
                  + frames
                  + ": "
                  + Objects.requireNonNullElse(e.getMessage(), "it is too short"));
    }
  }

  boolean hasFrames() {
    return frames > 0;
  }

  /** Notes that another capture starts here. */
  void noteJoin() {
    sniffer.noteJoin();
  }

  void finish() {
    sniffer.finish();
    hci.finish();
    List<String> contents = new ArrayList<>();
    sniffer.contents().ifPresent(contents::add);
    hci.contents().ifPresent(contents::add);
    if (!otherLinkTypes.isEmpty()) {
      contents.add(LinkTypes.describe(otherLinkTypes));
    }
    sink.ifEmptyHolds(
        contents.isEmpty()
            ? "no packet that can be read; check that the capture was saved, with whole packets"
            : String.join("; and ", contents));
  }

  /** The H4 indicator for the monitor's opcodes of a command and an event. */
  private static int monitorIndicator(int opcode) {
    return opcode == 2 ? 0x01 : opcode == 3 ? 0x04 : 0;
  }
}
