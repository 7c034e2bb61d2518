package dev.afh.firmware.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.afh.firmware.hci.Address;
import dev.afh.firmware.hci.Bytes;

/** A legacy advertising packet of a virtual peripheral, and the two forms of its report. */
record Advertisement(Address address, boolean isScanResponse, Bytes data) {
  private static final int SHORTENED_NAME = 0x08;
  private static final int COMPLETE_NAME = 0x09;

  /** What a legacy advertisement's 31 bytes leave beside the flags. */
  private static final int MAX_NAME_BYTES = 26;

  /** Connectable, with the flags and the name. */
  static Advertisement of(Address address, String wholeName) {
    byte[] name = BoardSettings.cut(wholeName, MAX_NAME_BYTES);
    int type = name.length < wholeName.getBytes(UTF_8).length ? SHORTENED_NAME : COMPLETE_NAME;
    return new Advertisement(
        address,
        false,
        new Bytes().hex("02 01 06").octet(name.length + 1).octet(type).octets(name));
  }

  /** With an incomplete list of 128-bit service UUIDs. */
  static Advertisement scanResponse(Address address) {
    return new Advertisement(address, true, new Bytes().hex("11 06").hex(Attributes.TEST_SERVICE));
  }

  Bytes legacyReport() {
    return appendData(start(isScanResponse ? "04" : "00")).octet(BoardSettings.rssiDbm(address));
  }

  Bytes extendedReport() {
    return appendData(
        start(isScanResponse ? "1B 00" : "13 00")
            // The 1M PHY, and no secondary PHY, set or transmit power.
            .hex("01 00 FF 7F")
            .octet(BoardSettings.rssiDbm(address))
            // No periodic interval, and directed at nobody.
            .octets(new byte[9]));
  }

  private Bytes start(String eventType) {
    return new Bytes()
        .octet(1)
        .hex(eventType)
        .octet(Address.Type.RANDOM.code())
        .octets(address.toBytes());
  }

  private Bytes appendData(Bytes fields) {
    byte[] bytes = data.toArray();
    return fields.octet(bytes.length).octets(bytes);
  }
}
