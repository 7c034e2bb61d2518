package dev.afh.firmware.snoop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.nordic.Nordic;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class BtsnoopTest {
  private final List<byte[]> records = new ArrayList<>();
  private final Btsnoop snoop = new Btsnoop(Nordic.VENDOR, records::add);

  private String stored(Packet packet) {
    snoop.see(packet, true);
    byte[] record = records.get(records.size() - 1);
    return HexFormat.ofDelimiter(" ").withUpperCase().formatHex(record, 24, record.length);
  }

  private static Packet data(int boundary, String hex) {
    return Packet.aclData(1, boundary, new Bytes().hex(hex).toArray());
  }

  @Test
  void blanksTheIdentityRootAndKeepsTheAddress() {
    assertThat(
            stored(
                Packet.event(
                    0x0E,
                    new Bytes()
                        .hex("01 09 FC 00 01 11 22 33 44 55 C6" + " AB".repeat(16))
                        .toArray())))
        .isEqualTo("04 0E 1B 01 09 FC 00 01 11 22 33 44 55 C6" + " 00".repeat(16));
  }

  @Test
  void blanksAKeyThatComesInFragmentsAndNothingElse() {
    assertThat(stored(data(2, "11 00 06"))).endsWith("11 00 06");
    assertThat(stored(data(1, "00 06 AB AB"))).endsWith("00 06 00 00");
    assertThat(stored(data(1, "AB".repeat(14)))).doesNotContain("AB");
    assertThat(stored(data(2, "02 00 06 00 0B 01"))).endsWith("0B 01");
    assertThat(stored(data(2, "03 00 04 00 02 AB AB"))).endsWith("AB AB");
  }
}
