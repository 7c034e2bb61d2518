package dev.afh.firmware.hci;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.afh.api.Durations;
import dev.afh.link.ConnectionTiming;
import java.nio.BufferUnderflowException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** Decodes what a controller sends. No bytes make it throw. */
public final class EventDecoder {
  private static final int CENTRAL_ROLE = 0x00;
  private static final int SHORTENED_NAME = 0x08;
  private static final int COMPLETE_NAME = 0x09;
  private static final int LAST_CONNECTABLE_KIND = 0x01;

  private EventDecoder() {}

  public static Event decode(Packet packet, Vendor vendor) {
    if (packet.type() == Packet.Type.ACL_DATA) {
      return new Event.AclData(packet);
    }
    Fields fields = packet.parameters();
    try {
      return switch (packet.code()) {
        case EventCode.COMMAND_COMPLETE ->
            new Event.CommandResult(
                fields.skip(1).twoOctets(),
                fields.remaining() > 0 ? fields.octet() : Status.SUCCESS,
                fields);
        case EventCode.COMMAND_STATUS -> commandStatus(fields);
        case EventCode.DISCONNECTION_COMPLETE ->
            new Event.DisconnectionComplete(fields.octet(), fields.handle(), fields.octet());
        case EventCode.HARDWARE_ERROR -> new Event.HardwareError(fields.octet());
        case EventCode.NUMBER_OF_COMPLETED_PACKETS -> completedPackets(fields);
        case EventCode.LE_META -> lowEnergy(fields, vendor);
        case EventCode.VENDOR -> vendor.decode(fields);
        default -> new Event.Other();
      };
    } catch (BufferUnderflowException | IllegalArgumentException e) {
      return new Event.Malformed();
    }
  }

  private static Event commandStatus(Fields fields) {
    int status = fields.octet();
    return new Event.CommandResult(fields.skip(1).twoOctets(), status, fields);
  }

  private static Event completedPackets(Fields fields) {
    Map<Integer, Integer> counts = new HashMap<>();
    for (int entries = fields.octet(); entries > 0; entries--) {
      counts.merge(fields.handle(), fields.twoOctets(), Integer::sum);
    }
    return new Event.CompletedPackets(counts);
  }

  private static Event lowEnergy(Fields fields, Vendor vendor) {
    return switch (fields.octet()) {
      case EventCode.LE_CONNECTION_COMPLETE -> connectionComplete(fields, vendor, 0);
      case EventCode.LE_ENHANCED_CONNECTION_COMPLETE,
          EventCode.LE_ENHANCED_CONNECTION_COMPLETE_V2 ->
          connectionComplete(fields, vendor, 12);
      case EventCode.LE_CONNECTION_UPDATE_COMPLETE -> connectionUpdate(fields, vendor);
      case EventCode.LE_SUBRATE_CHANGE -> subrateChange(fields);
      case EventCode.LE_CONNECTION_RATE_CHANGE -> rateChange(fields);
      case EventCode.LE_ADVERTISING_REPORT -> advertisingReport(fields);
      default -> new Event.Other();
    };
  }

  private static Event connectionComplete(Fields fields, Vendor vendor, int privateAddressOctets) {
    int status = fields.octet();
    int handle = fields.handle();
    boolean isCentral = fields.octet() == CENTRAL_ROLE;
    return new Event.ConnectionComplete(
        status,
        handle,
        Address.read(fields.skip(1)),
        interval(status, vendor.intervalMicros(fields.skip(privateAddressOctets).twoOctets())),
        fields.twoOctets(),
        isCentral);
  }

  private static Event connectionUpdate(Fields fields, Vendor vendor) {
    int status = fields.octet();
    return new Event.ParameterChange(
        status,
        fields.handle(),
        Optional.of(interval(status, vendor.intervalMicros(fields.twoOctets()))),
        OptionalInt.empty(),
        fields.twoOctets());
  }

  private static Event subrateChange(Fields fields) {
    int status = fields.octet();
    return new Event.ParameterChange(
        status,
        fields.handle(),
        Optional.empty(),
        subrateFactor(status, fields),
        fields.twoOctets());
  }

  private static Event rateChange(Fields fields) {
    int status = fields.octet();
    return new Event.ParameterChange(
        status,
        fields.handle(),
        Optional.of(
            interval(status, fields.twoOctets() * ConnectionTiming.FINE_INTERVAL_UNIT_MICROS)),
        subrateFactor(status, fields),
        fields.twoOctets());
  }

  private static OptionalInt subrateFactor(int status, Fields fields) {
    int factor = fields.twoOctets();
    if (status == Status.SUCCESS && (factor < 1 || factor > ConnectionTiming.MAX_SUBRATE_FACTOR)) {
      throw new IllegalArgumentException("no link has this subrate factor");
    }
    return OptionalInt.of(factor);
  }

  /** The fields of an event that reports a failure mean nothing. */
  private static Duration interval(int status, long micros) {
    if (status == Status.SUCCESS && !ConnectionTiming.isInterval(micros)) {
      throw new IllegalArgumentException("no link has this interval");
    }
    return Durations.ofMicros(micros);
  }

  private static Event advertisingReport(Fields fields) {
    List<Advertiser> advertisers = new ArrayList<>();
    for (int reports = fields.octet(); reports > 0; reports--) {
      boolean isConnectable = fields.octet() <= LAST_CONNECTABLE_KIND;
      Address.Type type = Address.Type.of(fields.octet());
      advertisers.add(
          new Advertiser(
              Address.read(fields),
              type,
              isConnectable,
              name(new Fields(fields.octets(fields.octet()), 0)),
              fields.signedOctet()));
    }
    return new Event.AdvertisingReport(advertisers);
  }

  /** Advertising data is a row of length, type and value, and strangers get it wrong. */
  private static String name(Fields data) {
    while (data.remaining() >= 2) {
      int length = data.octet() - 1;
      int type = data.octet();
      if (length < 0 || length > data.remaining()) {
        break;
      }
      byte[] value = data.octets(length);
      if (type == SHORTENED_NAME || type == COMPLETE_NAME) {
        return new String(value, UTF_8);
      }
    }
    return "";
  }
}
