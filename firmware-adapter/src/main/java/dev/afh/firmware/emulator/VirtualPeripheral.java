package dev.afh.firmware.emulator;

import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.Fields;
import dev.afh.firmware.hci.L2cap;
import dev.afh.firmware.hci.Packet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;

/** The host of a virtual peripheral, on one connection. It answers in the event after a request. */
final class VirtualPeripheral {
  /** A host can write faster than the echoes leave. Beyond this many packets, they are left out. */
  private static final int MAX_WAITING = 256;

  private static final int PAIRING_REQUEST = 0x01;
  private static final int PAIRING_FAILED = 0x05;

  private final int handle;
  private final HostBuffers toCentral;
  private final Consumer<String> complaints;
  private final PeripheralScript script;
  private final AttributeServer server;
  private final PacketQueue queue;
  private final L2cap.Assembler assembler = new L2cap.Assembler();
  private final List<L2cap> received = new ArrayList<>();

  VirtualPeripheral(
      String name,
      int handle,
      long connectedMicros,
      HostBuffers toCentral,
      Consumer<String> complaints) {
    this.handle = handle;
    this.toCentral = toCentral;
    this.complaints = complaints;
    script = new PeripheralScript(connectedMicros, complaints);
    server = new AttributeServer(new Attributes(name), pdu -> send(new L2cap(L2cap.ATT, pdu)));
    queue = new PacketQueue(toCentral::send, this::stream);
  }

  PacketQueue queue() {
    return queue;
  }

  void receive(Packet fragment) {
    assembler.add(fragment).ifPresent(received::add);
  }

  /** Queues what it has to say in the event at this time. */
  void prepare(long nowMicros) {
    received.forEach(this::answer);
    received.clear();
    script.nextRequest(nowMicros).ifPresent(this::send);
    stream();
  }

  boolean hasGivenUp(long nowMicros) {
    return script.hasGivenUp(nowMicros);
  }

  /** Keeps a second packet waiting, so that the first tells the central that there is more. */
  private void stream() {
    while (waiting() < 2 && server.isStreaming()) {
      server.notifyStream();
    }
  }

  /**
   * What the board holds back for its host counts too, so a host without buffers slows the
   * peripheral.
   */
  private int waiting() {
    return queue.size() + toCentral.held(handle);
  }

  private void answer(L2cap frame) {
    if (waiting() > 2 * MAX_WAITING) {
      complaints.accept("the host sends requests without waiting for answers, so one was dropped");
      return;
    }
    Fields payload = frame.payload();
    String hex = HexFormat.of().withUpperCase().formatHex(payload.octets(payload.remaining()));
    boolean isAnswer = script.takeAnswer(frame.channel(), hex);
    boolean isUnderstood =
        !hex.isEmpty()
            && switch (frame.channel()) {
              case L2cap.ATT -> server.receive(frame.payload(), waiting() < MAX_WAITING);
              case L2cap.SECURITY_MANAGER -> refusePairing(frame.payload());
              case L2cap.SIGNALLING -> refuseSignal(frame.payload());
              default -> false;
            };
    if (!isAnswer && !isUnderstood) {
      complaints.accept(
          "the host sent "
              + (hex.isEmpty() ? "an empty frame" : hex)
              + " on L2CAP channel "
              + frame.channel()
              + ", which answers nothing that was asked");
    }
  }

  private boolean refusePairing(Fields command) {
    int code = command.octet();
    if (code == PAIRING_REQUEST) {
      int notSupported = 0x05;
      send(
          new L2cap(L2cap.SECURITY_MANAGER, new Bytes().octet(PAIRING_FAILED).octet(notSupported)));
    }
    return code == PAIRING_REQUEST || code == PAIRING_FAILED;
  }

  /** The requests of LE signalling: disconnection, parameters, and channels with credits. */
  private boolean refuseSignal(Fields signal) {
    boolean isRequest =
        signal.remaining() >= 2 && List.of(0x06, 0x12, 0x14, 0x17, 0x19).contains(signal.octet());
    if (isRequest) {
      // Command Reject: not understood.
      send(
          new L2cap(
              L2cap.SIGNALLING, new Bytes().octet(0x01).octet(signal.octet()).hex("02 00 00 00")));
    }
    return isRequest;
  }

  private void send(L2cap frame) {
    byte[] bytes = frame.toBytes();
    for (int start = 0; start < bytes.length; start += PacketQueue.MAX_BYTES) {
      queue.add(
          Packet.aclData(
              handle,
              start == 0 ? Packet.FIRST_FROM_CONTROLLER : Packet.CONTINUATION,
              Arrays.copyOfRange(
                  bytes, start, Math.min(bytes.length, start + PacketQueue.MAX_BYTES))));
    }
  }
}
