package dev.afh.firmware.emulator;

import dev.afh.firmware.hci.Bytes;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** The GATT database of a virtual peripheral. UUIDs are hex, in the order of the wire. */
final class Attributes {
  /** The longest Device Name (Core Specification, Vol 3, Part C, 12.1). */
  private static final int MAX_NAME_BYTES = 248;

  static final String PRIMARY_SERVICE = "0028";
  static final String CLIENT_CONFIGURATION = "0229";

  /** af400001-7c1e-4b0a-9d35-52840b1e0afe. Its characteristics start with af400002 and af400003. */
  static final String TEST_SERVICE = testUuid(1);

  private static final String CHARACTERISTIC = "0328";
  private static final int READ = 0x02;
  private static final int WRITE_WITHOUT_RESPONSE = 0x04;
  private static final int WRITE = 0x08;
  private static final int NOTIFY = 0x10;
  private static final int INDICATE = 0x20;

  private final List<Attribute> all = new ArrayList<>();
  private final Attribute echo;
  private final Attribute stream;

  static final class Attribute {
    final int handle;
    final String type;
    private final int properties;
    byte[] value;

    private Attribute(int handle, String type, int properties, byte[] value) {
      this.handle = handle;
      this.type = type;
      this.properties = properties;
      this.value = value;
    }

    boolean isReadable() {
      return (properties & READ) != 0;
    }

    boolean isWritable() {
      return (properties & WRITE) != 0;
    }
  }

  Attributes(String name) {
    service("0018"); // Generic Access: Device Name and Appearance.
    characteristic("002a", READ, BoardSettings.cut(name, MAX_NAME_BYTES));
    characteristic("012a", READ, new byte[2]);
    service("0118"); // Generic Attribute: Service Changed.
    characteristic("052a", INDICATE, new byte[0]);
    service("0f18"); // Battery: Battery Level.
    characteristic("192a", READ | NOTIFY, new byte[] {100});
    service(TEST_SERVICE);
    echo = characteristic(testUuid(2), READ | WRITE | WRITE_WITHOUT_RESPONSE | NOTIFY, new byte[0]);
    stream = characteristic(testUuid(3), NOTIFY, new byte[0]);
  }

  /** Notifies whatever is written to it. */
  Attribute echo() {
    return echo;
  }

  /** Notifies as fast as the link allows. */
  Attribute stream() {
    return stream;
  }

  Optional<Attribute> at(int handle) {
    return handle >= 1 && handle <= all.size()
        ? Optional.of(all.get(handle - 1))
        : Optional.empty();
  }

  List<Attribute> between(int firstHandle, int lastHandle) {
    return all.stream()
        .filter(attribute -> attribute.handle >= firstHandle && attribute.handle <= lastHandle)
        .toList();
  }

  /** The last handle of a service. Any other attribute is a group of its own. */
  int groupEnd(Attribute first) {
    int end = first.handle;
    while (first.type.equals(PRIMARY_SERVICE)
        && at(end + 1).filter(next -> !next.type.equals(PRIMARY_SERVICE)).isPresent()) {
      end++;
    }
    return end;
  }

  /** Whether the client has asked for notifications, in the descriptor that follows the value. */
  boolean isSubscribed(Attribute value) {
    return (at(value.handle + 1).orElseThrow().value[0] & 1) != 0;
  }

  private void service(String uuid) {
    add(PRIMARY_SERVICE, READ, HexFormat.of().parseHex(uuid));
  }

  private Attribute characteristic(String uuid, int properties, byte[] value) {
    int valueHandle = all.size() + 2;
    add(
        CHARACTERISTIC,
        READ,
        new Bytes().octet(properties).twoOctets(valueHandle).hex(uuid).toArray());
    Attribute attribute = add(uuid, properties, value);
    if ((properties & (NOTIFY | INDICATE)) != 0) {
      add(CLIENT_CONFIGURATION, READ | WRITE, new byte[2]);
    }
    return attribute;
  }

  private Attribute add(String type, int properties, byte[] value) {
    Attribute attribute = new Attribute(all.size() + 1, type, properties, value);
    all.add(attribute);
    return attribute;
  }

  private static String testUuid(int number) {
    return "fe0a1e0b8452359d0a4b1e7c%02x0040af".formatted(number);
  }
}
