package dev.afh.firmware.hci;

/** Sees every packet in both directions, on the thread that moves it. It must not block. */
@FunctionalInterface
public interface PacketTap {
  PacketTap NONE = (packet, isReceived) -> {};

  void see(Packet packet, boolean isReceived);
}
