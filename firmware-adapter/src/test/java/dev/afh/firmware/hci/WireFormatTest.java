package dev.afh.firmware.hci;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.nordic.Nordic;
import dev.afh.firmware.snoop.Btsnoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Literal bytes, since the host and the virtual board could otherwise share a mistake. */
class WireFormatTest {
  private static final Address PEER = Address.parse("C0:11:22:33:44:55");

  private static List<Packet> frame(byte[] bytes) {
    List<Packet> packets = new ArrayList<>();
    H4Framer.resynchronising(H4Framer.Sender.CONTROLLER, packets::add, stray -> {})
        .feed(bytes, 0, bytes.length);
    return packets;
  }

  private static Event decode(String hex) {
    List<Packet> packets = frame(new Bytes().hex(hex).toArray());
    assertThat(packets).hasSize(1);
    return EventDecoder.decode(packets.get(0), Nordic.VENDOR);
  }

  @Test
  void commands() {
    assertThat(Commands.plain(Opcode.RESET)).hasToString("01 03 0C 00");
    assertThat(Commands.setEventMask()).hasToString("01 01 0C 08 10 80 00 02 00 00 00 20");
    assertThat(Commands.setLeEventMask()).hasToString("01 01 20 08 07 02 08 00 00 00 00 00");
    assertThat(Commands.setRandomAddress(PEER)).hasToString("01 05 20 06 55 44 33 22 11 C0");
    assertThat(Nordic.VENDOR.qosReports().on()).hasToString("01 04 FD 01 01");
    assertThat(Nordic.VENDOR.surveys(Duration.ofSeconds(1)).on())
        .hasToString("01 0E FD 05 01 40 42 0F 00");
    assertThat(Commands.setHostChannelClassification(ChannelMap.ALL))
        .hasToString("01 14 20 05 FF FF FF FF 1F");
    assertThat(Commands.setHostChannelClassification(ChannelMap.parse("9,10,21-23,33-36")))
        .hasToString("01 14 20 05 00 06 E0 00 1E");
    assertThat(Commands.disconnect(0x0102)).hasToString("01 06 04 03 02 01 13");
    assertThat(
            Commands.createConnection(
                PEER, Address.Type.PUBLIC, Duration.ofMillis(20), Duration.ofSeconds(4)))
        .hasToString(
            "01 0D 20 19 60 00 60 00 00 00 55 44 33 22 11 C0 01 10 00 10 00 00 00 90 01 00 00 00 00");
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "7"})
  void aMapThatNoLinkCanHopOnNeverReachesTheWire(String map) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Commands.setHostChannelClassification(ChannelMap.parse(map)));
  }

  @ParameterizedTest
  @CsvSource({
    "04 FF 0D 80 01 00 34 12 11 01 00 00 00 00 00 00, 1, 1",
    "04 FF 0D 80 01 00 34 12 11 03 00 02 00 01 00 01, 6, 2",
    "04 FF 0D 80 01 00 34 12 11 01 00 00 00 00 00 FE, 1, 1",
    "04 FF 0D 80 01 00 34 12 11 01 00 00 00 05 00 00, 1, 0",
    "04 FF 0A 80 01 00 34 12 11 02 00 01 02, 4, 2"
  })
  void bothLayoutsOfTheQosReport(String hex, int transmitted, int acknowledged) {
    Event.QosReport report = (Event.QosReport) decode(hex);
    assertThat(
            List.of(
                report.handle(),
                report.counter(),
                report.channel(),
                report.transmitted(),
                report.acknowledged()))
        .containsExactly(1, 0x1234, 17, transmitted, acknowledged);
  }

  @Test
  void otherEvents() {
    Event.ConnectionComplete connected =
        new Event.ConnectionComplete(0, 2, PEER, Duration.ofMillis(30), 3, true);
    assertThat(decode("04 3E 13 01 00 02 00 00 01 55 44 33 22 11 C0 18 00 03 00 90 01 00"))
        .isEqualTo(connected);
    assertThat(
            decode(
                "04 3E 1F 0A 00 02 00 00 01 55 44 33 22 11 C0"
                    + " AA".repeat(12)
                    + " 18 00 03 00 90 01 00"))
        .isEqualTo(connected);
    assertThat(decode("04 05 04 00 02 00 28"))
        .isEqualTo(new Event.DisconnectionComplete(0, 2, 0x28));
    assertThat(decode("04 13 09 02 01 00 02 00 05 00 01 00"))
        .isEqualTo(new Event.CompletedPackets(Map.of(1, 2, 5, 1)));
    assertThat(decode("04 FF 09 AA 6C 2E 63 00 2A 01 00 00"))
        .isEqualTo(new Event.ControllerAssert("l.c", 298));
    assertThat(decode("04 3E 13 02 01 00 01 55 44 33 22 11 C0 07 02 01 06 03 09 68 69 C4"))
        .isEqualTo(
            new Event.AdvertisingReport(
                List.of(new Advertiser(PEER, Address.Type.RANDOM, true, "hi", -60))));
    assertThat(((Event.SurveyReport) decode("04 FF 29 81 A6 7F" + " B0".repeat(38))).energyDbm())
        .hasSize(37)
        .startsWith(-90, 127, -80);
    assertThat((Event.CommandResult) decode("04 0F 04 01 01 04 FD"))
        .extracting(Event.CommandResult::opcode, Event.CommandResult::status)
        .containsExactly(0xFD04, 1);
    assertThat(decode("04 FF 0D 80 01 00 34 12 25 01 00 00 00 00 00 00"))
        .as("channel 37")
        .isEqualTo(new Event.Malformed());
  }

  @Test
  void packetsSurviveNoiseAndBeingSplitAnywhere() {
    List<String> sent =
        List.of(
            "04 0E 04 01 03 0C 00",
            "02 01 20 07 00 03 00 04 00 02 F7 00",
            "02 01 10 00 00",
            "04 05 04 00 02 00 08");
    byte[] stream =
        new Bytes().hex("00 FF 04 77 02 FF FF FF FF" + String.join(" 04 05 09 ", sent)).toArray();
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      List<String> received = new ArrayList<>();
      List<Integer> noise = new ArrayList<>();
      H4Framer framer =
          H4Framer.resynchronising(
              H4Framer.Sender.CONTROLLER, packet -> received.add(packet.toString()), noise::add);
      for (int start = 0, end; start < stream.length; start = end) {
        end = Math.min(stream.length, start + 1 + random.nextInt(9));
        framer.feed(stream, start, end);
      }
      assertThat(received).isEqualTo(sent);
      assertThat(noise).hasSize(18);
    }
  }

  @Test
  void aPacketThatStartsInsideAFalseHeaderIsFound() {
    assertThat(frame(new Bytes().hex("02 04 10 01 2A 02 04 05 00 FF 04 10 01 2B").toArray()))
        .map(Packet::toString)
        .containsExactly("04 10 01 2A", "04 10 01 2B");
  }

  @Test
  void mutatedStreamsGiveEventsAndNeverAnException() {
    byte[] clean =
        new Bytes()
            .hex(
                "04 FF 0D 80 01 00 34 12 11 01 00 00 00 00 00 00 04 FF 09 AA 6C 2E 63 00 2A 01 00 00 04 13 05 01 01 00 02 00 04 0E 04 01 09 FC 00 04 3E 13 02 01 00 01 55 44 33 22 11 C0 07 02 01 06 03 09 68 69 C4 02 01 20 07 00 03 00 06 00 02 F7 00"
                    .repeat(3))
            .toArray();
    Random random = new Random(1);
    Set<Class<?>> kinds = new HashSet<>();
    Btsnoop snoop = new Btsnoop(Nordic.VENDOR, record -> true);
    L2cap.Assembler assembler = new L2cap.Assembler();
    for (int round = 0; round < 20_000; round++) {
      byte[] bytes = clean.clone();
      for (int change = random.nextInt(8); change >= 0; change--) {
        bytes[random.nextInt(bytes.length)] =
            (byte) (random.nextBoolean() ? random.nextInt(256) : random.nextInt(8));
      }
      for (Packet packet : frame(bytes)) {
        snoop.see(packet, true);
        Event event = EventDecoder.decode(packet, Nordic.VENDOR);
        kinds.add(event.getClass());
        if (event instanceof Event.AclData) {
          assembler.add(packet);
        }
      }
    }
    assertThat(kinds).contains(Event.Malformed.class, Event.QosReport.class, Event.AclData.class);
  }

  @Test
  void theRoleAndEveryChangeOfParameters() {
    assertThat(
            decode(
                "04 3E 22 29 00 02 00 01 01 55 44 33 22 11 C0"
                    + " AA".repeat(12)
                    + " 18 00 03 00 90 01 00 FF FF FF"))
        .isEqualTo(new Event.ConnectionComplete(0, 2, PEER, Duration.ofMillis(30), 3, false));
    assertThat(decode("04 3E 0A 03 00 02 00 18 00 03 00 90 01"))
        .isEqualTo(
            new Event.ParameterChange(
                0, 2, Optional.of(Duration.ofMillis(30)), OptionalInt.empty(), 3));
    assertThat(decode("04 3E 0C 23 00 02 00 20 00 03 00 01 00 90 01"))
        .isEqualTo(new Event.ParameterChange(0, 2, Optional.empty(), OptionalInt.of(32), 3));
    assertThat(decode("04 3E 0E 37 00 02 00 10 00 20 00 03 00 01 00 90 01"))
        .isEqualTo(
            new Event.ParameterChange(
                0, 2, Optional.of(Duration.ofMillis(2)), OptionalInt.of(32), 3));
    assertThat(decode("04 3E 0C 23 00 02 00 00 00 03 00 01 00 90 01"))
        .as("a factor of 0")
        .isEqualTo(new Event.Malformed());
  }
}
