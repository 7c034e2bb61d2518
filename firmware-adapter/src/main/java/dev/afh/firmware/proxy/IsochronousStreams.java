package dev.afh.firmware.proxy;

import dev.afh.firmware.hci.EventCode;
import dev.afh.firmware.hci.Fields;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.Status;
import java.nio.BufferUnderflowException;
import java.util.HashSet;
import java.util.Set;

/** The isochronous streams, as for audio, that hop on this controller's classification. */
final class IsochronousStreams {
  /**
   * Channel Selection Algorithm #2 puts a stream's retry at least 11 channels from its last try in
   * a full map, 5 in a map of this size, and only 1 in a map of six.
   */
  static final int ENOUGH_CHANNELS = 20;

  private static final int CIS_ESTABLISHED = 0x19;
  private static final int CIS_REQUEST = 0x1A;
  private static final int CREATE_BIG_COMPLETE = 0x1B;
  private static final int TERMINATE_BIG_COMPLETE = 0x1C;
  private static final int CIS_ESTABLISHED_V2 = 0x2A;

  private final Set<Integer> connected = new HashSet<>();
  private final Set<Integer> broadcastGroups = new HashSet<>();

  /** Those that a peer has asked for, and that hop on its map. */
  private final Set<Integer> requested = new HashSet<>();

  boolean isAnyUp() {
    return !connected.isEmpty() || !broadcastGroups.isEmpty();
  }

  void onEvent(Packet event) {
    Fields fields = event.parameters();
    try {
      if (event.code() == EventCode.LE_META) {
        onLowEnergyEvent(fields);
      } else if (event.code() == EventCode.DISCONNECTION_COMPLETE
          && fields.octet() == Status.SUCCESS) {
        connected.remove(fields.handle());
      }
    } catch (BufferUnderflowException cutShort) {
      // It tells of no stream.
    }
  }

  void onReset() {
    connected.clear();
    broadcastGroups.clear();
    requested.clear();
  }

  private void onLowEnergyEvent(Fields fields) {
    switch (fields.octet()) {
      case CIS_REQUEST -> requested.add(fields.skip(2).handle());
      case CIS_ESTABLISHED, CIS_ESTABLISHED_V2 -> {
        int status = fields.octet();
        int handle = fields.handle();
        if (!requested.remove(handle) && status == Status.SUCCESS) {
          connected.add(handle);
        }
      }
      case CREATE_BIG_COMPLETE -> {
        if (fields.octet() == Status.SUCCESS) {
          broadcastGroups.add(fields.octet());
        }
      }
      case TERMINATE_BIG_COMPLETE -> broadcastGroups.remove(fields.octet());
      default -> {}
    }
  }
}
