package dev.afh.firmware.snoop;

import static java.util.Map.entry;

import dev.afh.firmware.hci.EventCode;
import dev.afh.firmware.hci.Fields;
import dev.afh.firmware.hci.L2cap;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.Vendor;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Blanks the key material in one direction of HCI traffic. A vendor's packet that afh does not know
 * may hold anything, so it is blanked too.
 */
final class Secrets {
  /** Where in a packet's parameters its secret is. */
  private record Span(int start, int end) {
    static Span from(int start) {
      return new Span(start, 255);
    }
  }

  private static final Map<Integer, Span> IN_COMMANDS =
      Map.ofEntries(
          entry(0x040B, Span.from(6)), // Link Key Request Reply
          entry(0x040D, Span.from(7)), // PIN Code Request Reply
          entry(0x042E, Span.from(6)), // User Passkey Request Reply
          entry(0x0430, Span.from(6)), // Remote OOB Data Request Reply
          entry(0x0445, Span.from(6)), // Remote OOB Extended Data Request Reply
          entry(0x0C11, Span.from(1)), // Write Stored Link Key
          entry(0x2017, Span.from(0)), // LE Encrypt
          entry(0x2019, Span.from(2)), // LE Enable Encryption
          entry(0x201A, Span.from(2)), // LE Long Term Key Request Reply
          entry(0x2027, Span.from(7)), // LE Add Device To Resolving List
          entry(0x2068, Span.from(15)), // LE Create BIG
          entry(0x2069, Span.from(20)), // LE Create BIG Test
          entry(0x206B, new Span(4, 20))); // LE BIG Create Sync

  /** Read Local OOB Data and its extended form, LE Encrypt, and LE Rand, of which keys are made. */
  private static final Set<Integer> SECRET_ANSWERS = Set.of(0x0C57, 0x0C7D, 0x2017, 0x2018);

  private static final Map<Integer, Span> IN_EVENTS =
      Map.of(
          0x15, Span.from(1), // Return Link Keys
          0x18, new Span(6, 22), // Link Key Notification
          0x3B, Span.from(6)); // User Passkey Notification

  private static final Map<Integer, Span> IN_LE_EVENTS =
      Map.of(
          0x05, Span.from(3), // LE Long Term Key Request
          0x09, Span.from(2)); // LE Generate DHKey Complete

  /**
   * Pairing Request, Response and Failed, and Security Request. Every other PDU may hold a secret.
   */
  private static final Set<Integer> HARMLESS_SECURITY_CODES = Set.of(0x01, 0x02, 0x05, 0x0B);

  private static final int BR_EDR_SECURITY_MANAGER = 0x0007;
  private static final int FIRST_VENDOR_OPCODE = 0xFC00;
  private static final int L2CAP_HEADER_LENGTH = 4;

  /** The credits, the opcode and the status. */
  private static final int ANSWER_HEADER_LENGTH = 4;

  private final Map<Integer, ByteArrayOutputStream> frameStarts = new HashMap<>();

  private final Vendor vendor;

  Secrets(Vendor vendor) {
    this.vendor = vendor;
  }

  /** The packet's bytes, with zeros for its secrets. */
  byte[] blank(Packet packet) {
    byte[] bytes = packet.toBytes();
    Fields fields = packet.parameters();
    int offset = bytes.length - fields.remaining();
    if (packet.type() == Packet.Type.ACL_DATA) {
      blankSecurityManager(packet, bytes, offset);
    } else if (packet.type() == Packet.Type.COMMAND) {
      blank(
          bytes,
          offset,
          isUnknownVendorOpcode(packet.code()) ? Span.from(0) : IN_COMMANDS.get(packet.code()));
    } else if (packet.type() == Packet.Type.EVENT && fields.remaining() > 0) {
      switch (packet.code()) {
        case EventCode.COMMAND_COMPLETE -> blankAnswer(fields, bytes, offset);
        case EventCode.LE_META -> blank(bytes, offset, IN_LE_EVENTS.get(fields.octet()));
        case EventCode.VENDOR ->
            blank(bytes, offset, vendor.isHarmless(fields.octet()) ? null : Span.from(1));
        default -> blank(bytes, offset, IN_EVENTS.get(packet.code()));
      }
    }
    return bytes;
  }

  private static void blank(byte[] bytes, int offset, @Nullable Span secret) {
    if (secret != null && offset + secret.start < bytes.length) {
      Arrays.fill(
          bytes, offset + secret.start, Math.min(offset + secret.end, bytes.length), (byte) 0);
    }
  }

  private boolean isUnknownVendorOpcode(int opcode) {
    return opcode >= FIRST_VENDOR_OPCODE && vendor.command(opcode).isEmpty();
  }

  private void blankAnswer(Fields fields, byte[] bytes, int offset) {
    if (fields.remaining() <= ANSWER_HEADER_LENGTH) {
      return;
    }
    int opcode = fields.skip(1).twoOctets();
    vendor.blankKeys(opcode, bytes, offset + ANSWER_HEADER_LENGTH);
    if (SECRET_ANSWERS.contains(opcode) || isUnknownVendorOpcode(opcode)) {
      blank(bytes, offset, Span.from(ANSWER_HEADER_LENGTH));
    }
  }

  /** Only a frame's first five bytes say what it is, and they may come in several fragments. */
  private void blankSecurityManager(Packet packet, byte[] bytes, int offset) {
    if (packet.boundary() != Packet.CONTINUATION) {
      frameStarts.put(packet.code(), new ByteArrayOutputStream());
    }
    ByteArrayOutputStream start = frameStarts.get(packet.code());
    int next = offset;
    while (start != null && start.size() <= L2CAP_HEADER_LENGTH && next < bytes.length) {
      start.write(bytes[next++]);
    }
    if (start == null
        || (start.size() > L2CAP_HEADER_LENGTH
            && mayHoldSecret(new Fields(start.toByteArray(), 2)))) {
      Arrays.fill(bytes, next, bytes.length, (byte) 0);
    }
  }

  private static boolean mayHoldSecret(Fields channelAndCode) {
    int channel = channelAndCode.twoOctets();
    return (channel == L2cap.SECURITY_MANAGER || channel == BR_EDR_SECURITY_MANAGER)
        && !HARMLESS_SECURITY_CODES.contains(channelAndCode.octet());
  }
}
