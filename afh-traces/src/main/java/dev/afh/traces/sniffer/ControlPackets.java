package dev.afh.traces.sniffer;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.hci.Fields;
import dev.afh.firmware.hci.Status;
import dev.afh.firmware.nordic.Nordic;
import dev.afh.link.ConnectionTiming;
import dev.afh.link.DropCause;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * Follows the LL Control PDUs that bear on hopping, timing and the end of the link. Their lengths
 * tell them from encrypted ones.
 */
final class ControlPackets {
  private final EventClock clock;
  private final HoppingCheck hopping;
  private boolean isEncrypted;
  private Optional<Termination> termination = Optional.empty();

  /** An LL_TERMINATE_IND. It has a cause unless the link was closed on purpose. */
  record Termination(long counter, Optional<DropCause> cause) {}

  private enum Kind {
    CONNECTION_UPDATE_IND(0x00, 12),
    CHANNEL_MAP_IND(0x01, 8),
    TERMINATE_IND(0x02, 2),
    START_ENC_REQ(0x05, 1),
    VERSION_IND(0x0C, 6),
    SUBRATE_IND(0x27, 11),
    CONNECTION_RATE_IND(0x3F, 15);

    private final int opcode;
    private final int length;

    Kind(int opcode, int length) {
      this.opcode = opcode;
      this.length = length;
    }

    /** A sniffer that decrypts may leave the integrity check in. */
    boolean matches(int givenOpcode, int givenLength) {
      return givenOpcode == opcode && (givenLength == length || fitsEncrypted(givenLength));
    }

    boolean fitsEncrypted(int givenLength) {
      return givenLength == length + Pdu.INTEGRITY_CHECK_BYTES;
    }
  }

  ControlPackets(EventClock clock, HoppingCheck hopping) {
    this.clock = clock;
    this.hopping = hopping;
  }

  boolean isEncrypted() {
    return isEncrypted;
  }

  /** The last packet that was, or under encryption may have been, an LL_TERMINATE_IND. */
  Optional<Termination> termination() {
    return termination;
  }

  void follow(long counter, AirPacket packet) {
    int length = packet.pdu().payloadLength();
    Fields fields = packet.pdu().payload();
    if (packet.isCorrupt()
        || !packet.pdu().isControl()
        || length == 0
        || fields.remaining() < length) {
      return;
    }
    int opcode = packet.isEncrypted() ? -1 : fields.octet();
    boolean isFollowed = false;
    if (Kind.CHANNEL_MAP_IND.matches(opcode, length)) {
      isFollowed = followMap(counter, fields);
    } else if (Kind.CONNECTION_UPDATE_IND.matches(opcode, length)) {
      isFollowed = followUpdate(counter, fields);
    } else if (Kind.CONNECTION_RATE_IND.matches(opcode, length)) {
      isFollowed = followRate(counter, fields);
    } else if (Kind.SUBRATE_IND.matches(opcode, length)) {
      followSubrate(counter, fields);
    } else if (Kind.TERMINATE_IND.matches(opcode, length)) {
      termination = Optional.of(new Termination(counter, Status.dropCause(fields.octet())));
    } else if (Kind.TERMINATE_IND.fitsEncrypted(length)
        && !Kind.VERSION_IND.matches(opcode, length)) {
      termination = Optional.of(new Termination(counter, Optional.empty()));
    } else if (opcode == Kind.START_ENC_REQ.opcode && length == Kind.START_ENC_REQ.length) {
      isEncrypted = true;
    }
    if (isFollowed || !(isEncrypted || packet.isEncrypted())) {
      return;
    }
    if (Kind.CHANNEL_MAP_IND.fitsEncrypted(length)) {
      hopping.loseMap(counter);
    } else if (Kind.CONNECTION_UPDATE_IND.fitsEncrypted(length)
        || Kind.CONNECTION_RATE_IND.fitsEncrypted(length)) {
      clock.doubtParameters();
    }
  }

  private boolean followMap(long counter, Fields fields) {
    Optional<ChannelMap> map = ConnectRequest.map(fields);
    OptionalLong instant = clock.instant(counter, fields.twoOctets());
    if (map.isEmpty() || instant.isEmpty()) {
      return false;
    }
    hopping.update(map.get(), instant.getAsLong());
    return true;
  }

  private boolean followUpdate(long counter, Fields fields) {
    long windowOffset = fields.skip(1).twoOctets() * ConnectionTiming.INTERVAL_UNIT_MICROS;
    long interval = Nordic.VENDOR.intervalMicros(fields.twoOctets());
    int latency = fields.twoOctets();
    int timeout = fields.twoOctets();
    Optional<AnnouncedParameters> next = AnnouncedParameters.of(interval, latency, timeout);
    return schedule(counter, fields.twoOctets(), windowOffset, next, OptionalInt.empty());
  }

  private boolean followRate(long counter, Fields fields) {
    long windowOffset = fields.twoOctets() * ConnectionTiming.FINE_INTERVAL_UNIT_MICROS;
    long interval = fields.twoOctets() * ConnectionTiming.FINE_INTERVAL_UNIT_MICROS;
    int instant = fields.twoOctets();
    int factor = fields.twoOctets();
    int latency = fields.twoOctets();
    int timeout = fields.skip(2).twoOctets();
    Optional<AnnouncedParameters> next = AnnouncedParameters.of(interval, latency, timeout);
    return Subrating.isFactor(factor)
        && schedule(counter, instant, windowOffset, next, OptionalInt.of(factor));
  }

  private void followSubrate(long counter, Fields fields) {
    int factor = fields.twoOctets();
    int baseEvent = fields.twoOctets();
    int latency = fields.twoOctets();
    int timeout = fields.skip(2).twoOctets();
    if (Subrating.isFactor(factor)) {
      AnnouncedParameters.of(clock.intervalMicros(), latency, timeout)
          .ifPresent(next -> clock.subrate(Subrating.of(factor, baseEvent, counter), next));
    }
  }

  private boolean schedule(
      long counter,
      int instantField,
      long windowOffsetMicros,
      Optional<AnnouncedParameters> parameters,
      OptionalInt subrateFactor) {
    OptionalLong instant = clock.instant(counter, instantField);
    if (instant.isEmpty()
        || parameters.isEmpty()
        || windowOffsetMicros
            > Math.max(
                parameters.get().intervalMicros(), ConnectionTiming.MIN_CLASSIC_INTERVAL_MICROS)) {
      return false;
    }
    clock.update(instant.getAsLong(), windowOffsetMicros, parameters.get(), subrateFactor);
    return true;
  }
}
