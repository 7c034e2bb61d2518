package dev.afh.firmware.emulator;

import dev.afh.firmware.hci.Packet;
import dev.afh.link.HostData;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/** The ACL data that one end of a virtual link has to send, oldest first. */
public final class PacketQueue implements HostData {
  /** The longest payload of a link without data length extension. */
  public static final int MAX_BYTES = 27;

  private final Deque<Packet> packets = new ArrayDeque<>();
  private final Consumer<Packet> otherEnd;
  private final Runnable onAcknowledged;
  private boolean isOldestDelivered;

  PacketQueue(Consumer<Packet> otherEnd, Runnable onAcknowledged) {
    this.otherEnd = otherEnd;
    this.onAcknowledged = onAcknowledged;
  }

  void add(Packet packet) {
    packets.add(packet);
  }

  @Override
  public int size() {
    return packets.size();
  }

  @Override
  public int nextBytes() {
    return packets.element().parameters().remaining();
  }

  /** The oldest has reached the other end, which ignores a packet that it already has. */
  @Override
  public void deliver() {
    if (!isOldestDelivered) {
      isOldestDelivered = true;
      otherEnd.accept(packets.element());
    }
  }

  @Override
  public void acknowledge() {
    packets.remove();
    isOldestDelivered = false;
    onAcknowledged.run();
  }
}
