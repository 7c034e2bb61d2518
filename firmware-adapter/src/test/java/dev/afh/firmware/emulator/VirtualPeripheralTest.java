package dev.afh.firmware.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.L2cap;
import dev.afh.firmware.hci.Packet;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A client that speaks literal bytes. */
class VirtualPeripheralTest {
  private static final String SUBSCRIBE_TO_STREAM = "12 14 00 01 00";

  private final List<String> received = new ArrayList<>();
  private final List<String> complaints = new ArrayList<>();
  private final L2cap.Assembler assembler = new L2cap.Assembler();
  private final VirtualPeripheral peripheral =
      new VirtualPeripheral("abc", 1, 0, new HostBuffers(this::take), complaints::add);

  /** Its own first request stays unanswered, so it asks no other. */
  @BeforeEach
  void takeItsMtuRequest() {
    peripheral.prepare(0);
    carry(1);
    received.clear();
  }

  private void take(Packet fragment) {
    assertThat(fragment.parameters().remaining()).isLessThanOrEqualTo(27);
    assembler
        .add(fragment)
        .map(L2cap::toBytes)
        .map(bytes -> HexFormat.ofDelimiter(" ").withUpperCase().formatHex(bytes, 4, bytes.length))
        .ifPresent(received::add);
  }

  private void send(int channel, String hex) {
    byte[] frame = new L2cap(channel, new Bytes().hex(hex)).toBytes();
    peripheral.receive(Packet.aclData(1, Packet.FIRST_FROM_HOST, frame));
    peripheral.prepare(0);
  }

  private void carry(int packets) {
    for (int i = 0; i < packets && peripheral.queue().size() > 0; i++) {
      // As when an acknowledgement is lost.
      peripheral.queue().deliver();
      peripheral.queue().deliver();
      peripheral.queue().acknowledge();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      MTU                    | 4 | 02 00 02             | 03 F7 00
      services of one length | 4 | 10 01 00 FF FF 00 28 | 11 06 01 00 05 00 00 18 06 00 09 00 01 18 0A 00 0D 00 0F 18
      no more services       | 4 | 10 15 00 FF FF 00 28 | 01 10 15 00 0A
      no group               | 4 | 10 01 00 FF FF 03 28 | 01 10 01 00 10
      a service by UUID      | 4 | 06 01 00 FF FF 00 28 0F 18 | 07 0A 00 0D 00
      characteristics, cut   | 4 | 08 01 00 FF FF 03 28 | 09 07 02 00 02 03 00 00 2A 04 00 02 05 00 01 2A 07 00 20 08 00 05 2A
      a long form of a UUID  | 4 | 08 01 00 FF FF FB 34 9B 5F 80 00 00 80 00 10 00 00 00 2A 00 00 | 09 05 03 00 61 62 63
      descriptors            | 4 | 04 0C 00 0D 00       | 05 01 0C 00 19 2A 0D 00 02 29
      a range backwards      | 4 | 04 05 00 04 00       | 01 04 05 00 01
      the name               | 4 | 0A 03 00             | 0B 61 62 63
      its end                | 4 | 0C 03 00 02 00       | 0D 63
      past its end           | 4 | 0C 03 00 04 00       | 01 0C 03 00 07
      no such handle         | 4 | 0A 15 00             | 01 0A 15 00 01
      not readable           | 4 | 0A 13 00             | 01 0A 13 00 02
      not writable           | 4 | 12 03 00 00          | 01 12 03 00 03
      a short descriptor     | 4 | 12 14 00 01          | 01 12 14 00 0D
      a cut request          | 4 | 0A 03                | 01 0A 00 00 04
      a long write           | 4 | 16 10 00 00 00 01    | 01 16 00 00 06
      no answer to a command | 4 | 52 03 00 00; 0A 0C 00 | 0B 64
      no echo unasked        | 4 | 12 10 00 07; 0A 10 00 | 13; 0B 07
      an echo                | 4 | 12 11 00 01 00; 52 10 00 07 08 | 13; 1B 10 00 07 08
      pairing                | 6 | 01 03 00 01 10 07 07 | 05 05
      a channel              | 5 | 14 09 0A 00 80 00 40 00 17 00 17 00 01 00 | 01 09 02 00 00 00
      """)
  void answers(String what, int channel, String requests, String answers) {
    for (String request : requests.split("; ", -1)) {
      send(channel, request);
      carry(10);
    }
    assertThat(String.join("; ", received)).as(what).isEqualTo(answers);
    assertThat(complaints).isEmpty();
  }

  @Test
  void itSendsNothingThatAHostMayIgnoreOrHasNotSubscribedTo() {
    for (String answer : List.of("03 17 00", "01 10 01 00 0A", "0B 61")) {
      send(L2cap.ATT, answer);
      carry(10);
    }
    send(L2cap.SIGNALLING, "01 01 02 00 00 00");
    peripheral.prepare(5_000_000);
    carry(10);
    send(L2cap.SIGNALLING, "01 02 02 00 00 00");
    send(L2cap.SECURITY_MANAGER, "05 08");
    carry(10);
    assertThat(received).map(hex -> hex.substring(0, 2)).containsExactly("10", "0A", "14", "12");
    assertThat(peripheral.hasGivenUp(60_000_000)).isFalse();
    assertThat(complaints).isEmpty();
  }

  @Test
  void theStreamFillsTheMtuUntilTheClientEndsIt() {
    send(L2cap.ATT, "03 1E 00");
    send(L2cap.ATT, SUBSCRIBE_TO_STREAM);
    carry(8);
    assertThat(received)
        .endsWith(
            "1B 13 00 01 00 00 00" + " 01".repeat(23), "1B 13 00 02 00 00 00" + " 02".repeat(23));
    send(L2cap.ATT, "12 14 00 00 00");
    carry(100);
    assertThat(received).endsWith("13").hasSizeLessThan(9);
  }

  @ParameterizedTest
  @CsvSource({"4, 0B 00", "4, 1E", "4, ''", "5, 13 02 02 00 00 00", "64, 00"})
  void complainsOfWhatNothingAskedFor(int channel, String hex) {
    send(channel, hex);
    assertThat(complaints).singleElement().asString().contains("answers nothing that was asked");
  }

  @Test
  void itsQueueIsBoundedWhateverTheHostSends() {
    send(L2cap.ATT, "12 11 00 01 00");
    for (int i = 0; i < 1000; i++) {
      send(L2cap.ATT, "52 10 00 07");
    }
    assertThat(complaints).isEmpty();
    for (int i = 0; i < 1000; i++) {
      send(L2cap.ATT, "0A 03 00");
    }
    assertThat(peripheral.queue().size()).isLessThan(600);
    assertThat(complaints).first().asString().contains("without waiting for answers");
  }
}
