package dev.afh.firmware.emulator;

import dev.afh.firmware.hci.Fields;
import dev.afh.firmware.hci.Packet;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Holds data back while the host has no buffer for it, if the host has turned flow control on (Core
 * Specification, Vol 4, Part E, 4.2).
 */
final class HostBuffers {
  private static final int BYTES_PER_HANDLE = 4;

  private final Consumer<Packet> out;
  private final Deque<Packet> held = new ArrayDeque<>();

  /** The buffers in use, by handle. */
  private final Map<Integer, Integer> used = new HashMap<>();

  private boolean isOn;
  private int count = Integer.MAX_VALUE;

  HostBuffers(Consumer<Packet> out) {
    this.out = out;
  }

  /** The second bit is for synchronous data, of which there is none. */
  void setFlowControl(Fields fields) {
    int kinds = fields.octet();
    Refusal.invalidIf(kinds > 3, "enable must be from 0 to 3");
    isOn = (kinds & 1) != 0;
  }

  void setSize(Fields fields) {
    int bytes = fields.twoOctets();
    int packets = fields.skip(1).twoOctets();
    Refusal.invalidIf(
        bytes < PacketQueue.MAX_BYTES || packets == 0,
        "the host needs a buffer of " + PacketQueue.MAX_BYTES + " bytes");
    count = packets;
    release();
  }

  /** Takes Host Number Of Completed Packets. A handle whose link has just ended is no fault. */
  void complete(Fields fields) {
    int handles = fields.octet();
    Refusal.invalidIf(
        fields.remaining() != handles * BYTES_PER_HANDLE,
        "it takes " + BYTES_PER_HANDLE + " bytes for each handle");
    boolean isTooMany = false;
    while (fields.remaining() > 0) {
      int handle = fields.handle();
      int completed = fields.twoOctets();
      isTooMany |= completed > used.getOrDefault(handle, completed);
      used.computeIfPresent(handle, (same, packets) -> Math.max(0, packets - completed));
    }
    release();
    Refusal.invalidIf(isTooMany, "the host has not got so many packets");
  }

  void send(Packet data) {
    held.add(data);
    release();
  }

  int held(int handle) {
    return (int) held.stream().filter(data -> data.code() == handle).count();
  }

  /** The end of a link frees its buffers. */
  void forget(int handle) {
    held.removeIf(data -> data.code() == handle);
    used.remove(handle);
    release();
  }

  private void release() {
    while (!held.isEmpty() && used.values().stream().mapToInt(Integer::intValue).sum() < count) {
      Packet data = held.remove();
      if (isOn) {
        used.merge(data.code(), 1, Integer::sum);
      }
      out.accept(data);
    }
  }
}
