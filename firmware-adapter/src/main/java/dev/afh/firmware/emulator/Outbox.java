package dev.afh.firmware.emulator;

import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.EventCode;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.nordic.Nordic;
import java.io.ByteArrayOutputStream;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The packets that the host has yet to fetch. As on Nordic's controller, a report may overwrite the
 * last of its kind, so that a board or a host that was held up causes no burst of late ones.
 */
final class Outbox {
  private final boolean overwrites;

  /** In order, each under its slot. */
  private final Map<Object, Packet> waiting = new LinkedHashMap<>();

  Outbox(boolean overwrites) {
    this.overwrites = overwrites;
  }

  void add(Packet packet) {
    Object slot = overwrites && packet.type() == Packet.Type.EVENT ? slot(packet) : new Object();
    waiting.remove(slot);
    waiting.put(slot, packet);
  }

  byte[] fetch() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    waiting.values().forEach(packet -> bytes.writeBytes(packet.toBytes()));
    waiting.clear();
    return bytes.toByteArray();
  }

  /** Each link's QoS report has one, and so have the survey and each advertisement. */
  private static Object slot(Packet event) {
    if (event.code() == EventCode.VENDOR) {
      return Nordic.VENDOR.decode(event.parameters()) instanceof Event.QosReport report
          ? report.handle()
          : "survey";
    }
    int subevent = event.code() == EventCode.LE_META ? event.parameters().octet() : 0;
    return subevent == EventCode.LE_ADVERTISING_REPORT
            || subevent == EventCode.LE_EXTENDED_ADVERTISING_REPORT
        ? event.toString()
        : new Object();
  }
}
