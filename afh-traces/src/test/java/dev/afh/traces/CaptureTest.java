package dev.afh.traces;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.hci.Bytes;
import dev.afh.io.InputException;
import dev.afh.traces.SyntheticCapture.Header;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CaptureTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();
  private final SyntheticCapture capture =
      new SyntheticCapture(SyntheticCapture.ACCESS_ADDRESS, SyntheticCapture.EVENTS);

  private Trace read(byte[] content) throws IOException {
    return TraceFiles.read(folder, content, null, warnings::add);
  }

  private byte[] plain() {
    return capture.pcapng(Header.NORDIC_3, ByteOrder.LITTLE_ENDIAN, 6);
  }

  private static String fact(Trace trace, String key) {
    return trace.facts().stream()
        .filter(fact -> fact.key().equals(key))
        .findFirst()
        .orElseThrow()
        .text();
  }

  private void assertTheLinksOwnLoss(Trace trace) {
    // An event is a sample if its central's packet and the next event's were both seen intact.
    Set<Integer> withoutSample = Set.of(49, 69, 70, 79, 80, 399);
    List<String> expected =
        IntStream.range(0, SyntheticCapture.EVENTS)
            .filter(event -> event < 50 || event >= 60)
            .mapToObj(
                event ->
                    event
                        + " ch"
                        + SyntheticCapture.channel(event)
                        + (withoutSample.contains(event)
                            ? " 0/0"
                            : SyntheticCapture.channel(event) == 20 ? " 0/1" : " 1/1"))
            .toList();
    assertThat(
            IntStream.range(0, trace.recording().size())
                .mapToObj(trace.recording()::event)
                .map(
                    event ->
                        event.counter().getAsLong()
                            + " ch"
                            + event.channel()
                            + " "
                            + event.acknowledged()
                            + "/"
                            + event.transmitted()))
        .containsExactlyElementsOf(expected);
    assertThat(trace.recording().outcomes().measurements())
        .as("a sniffer's CRC errors are not the link's")
        .isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Header.class)
  void everyHeaderInEveryContainerGivesTheLinksOwnLoss(Header header) throws IOException {
    for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
      for (byte[] file :
          List.of(
              capture.pcap(header, order, false),
              capture.pcap(header, order, true),
              capture.pcapng(header, order, 6),
              capture.pcapng(header, order, 9),
              capture.pcapng(header, order, 0x80 | 20))) {
        Trace trace = read(file);
        assertTheLinksOwnLoss(trace);
        assertThat(trace.connection()).isEqualTo("0x50655a1e");
        assertThat(trace.recording().timeline().interval()).hasMillis(50);
        assertThat(
                List.of(
                    trace.recording().maps().at(89).orElseThrow(),
                    trace.recording().maps().at(90).orElseThrow()))
            .containsExactly(ChannelMap.ALL, SyntheticCapture.UPDATED_MAP);
        assertThat(
                Stream.of("hopping", "map_update_instants", "interval_updates")
                    .map(key -> fact(trace, key)))
            .containsExactly("CSA #1 with hop 9 predicts 390 of 390 events", "100", "1");
        assertThat(fact(trace, "sniffer_crc_errors")).startsWith("1 of");
      }
    }
    assertThat(warnings).isEmpty();
  }

  @Test
  void aPacketSnifferFileGivesTheLinksOwnLoss() throws IOException {
    Trace trace = read(capture.psd());
    assertTheLinksOwnLoss(trace);
    assertThat(trace.format()).isEqualTo("psd");
    assertThat(trace.recording().timeline().interval()).hasMillis(50);
    assertThat(warnings).isEmpty();
  }

  @Test
  void capturesJoinedWithCatAreAllRead() throws IOException {
    byte[] pcap = capture.pcap(Header.PPI);
    byte[] bigEndian = capture.pcap(Header.NORDIC_2, ByteOrder.BIG_ENDIAN, true);
    for (byte[] first : List.of(pcap, bigEndian, plain(), capture.psd())) {
      for (byte[] second : List.of(first, pcap, bigEndian, plain())) {
        Trace trace = read(new Bytes().octets(first).octets(second).toArray());
        assertThat(trace.eventsByConnection())
            .isEqualTo(Map.of("0x50655a1e", 390, "0x50655a1e#2", 390));
      }
    }
    assertThat(warnings).allMatch(warning -> warning.contains("holds 2 connections"));

    byte[] hci = SyntheticCapture.btsnoop(false, 0);
    assertThat(read(new Bytes().octets(hci).octets(hci).toArray()).recording().size())
        .isEqualTo(40);
  }

  @Test
  void aCaptureJoinedToHalfARecordIsRead() throws IOException {
    for (byte[] whole : List.of(capture.pcap(Header.RADIO), plain(), capture.psd())) {
      for (byte[] second : List.of(capture.pcap(Header.PPI), plain())) {
        for (int cut : List.of(1, 7, 22, 30)) {
          warnings.clear();
          byte[] first = Arrays.copyOf(whole, whole.length - cut);
          Trace trace = read(new Bytes().octets(first).octets(second).toArray());
          assertThat(trace.eventsByConnection())
              .isEqualTo(Map.of("0x50655a1e", 390, "0x50655a1e#2", 390));
          assertThat(warnings.get(0)).contains("half a record");
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"NORDIC_3", "RADIO", "BARE_RADIO"})
  void packetsThatAMergeDoubledAreNoRetries(Header header) throws IOException {
    for (int at = capture.packets.size() - 1; at >= 0; at--) {
      capture.packets.add(at, capture.packets.get(at));
    }
    assertTheLinksOwnLoss(read(capture.pcap(header)));
    assertThat(warnings).singleElement().asString().contains("twice", "merged");
  }

  @Test
  void aJoinedFileContinuesAConnectionUnlessItsTimeGoesBack() throws IOException {
    List<SyntheticCapture.Sent> later =
        List.copyOf(capture.packets.subList(500, capture.packets.size()));
    capture.packets.removeAll(later);
    byte[] first = capture.pcap(Header.RADIO);
    capture.packets.clear();
    capture.packets.addAll(later);
    byte[] second = capture.pcap(Header.RADIO);

    assertTheLinksOwnLoss(read(new Bytes().octets(first).octets(second).toArray()));
    assertThat(warnings).isEmpty();
    assertThat(read(new Bytes().octets(second).octets(second).toArray()).eventsByConnection())
        .hasSize(2);
  }

  @ParameterizedTest
  @EnumSource(names = {"NORDIC_1", "NORDIC_3", "RADIO", "BARE_RADIO", "PPI"})
  void withoutTheRequestTheLossStillHoldsAndTheFirstMapIsUnknown(Header header) throws IOException {
    capture.packets.remove(0);
    Trace trace = read(capture.pcap(header, ByteOrder.LITTLE_ENDIAN, false));
    TraceSummary summary = TraceSummary.of(trace.recording());
    assertThat(summary.total().events()).isEqualTo(390);
    assertThat(summary.total().transmitted()).isGreaterThan(380);
    assertThat(summary.total().transmitted() - summary.total().acknowledged())
        .isEqualTo(summary.channels().get(20).transmitted())
        .isPositive();
    assertThat(trace.recording().maps().at(0)).isEmpty();
    assertThat(trace.recording().maps().updates()).hasValue(1);
    assertThat(fact(trace, "hopping")).startsWith("not checked");
  }

  @Test
  void aRequestThatDoesNotMatchTheHoppingIsNamed() throws IOException {
    capture.packets.get(0).bytes()[39] = 11;
    Trace trace = read(plain());
    assertTheLinksOwnLoss(trace);
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("does not follow from its connection request");
    assertThat(trace.recording().maps().at(300)).isEmpty();
  }

  @Test
  void encryptionMakesTheMapUnknown() throws IOException {
    capture.packets.replaceAll(
        sent ->
            !sent.isFromCentral() || (sent.event() != 10 && sent.event() != 20)
                ? sent
                : new SyntheticCapture.Sent(
                    sent.micros(),
                    sent.event(),
                    sent.channel(),
                    true,
                    true,
                    new Bytes()
                        .fourOctets(SyntheticCapture.ACCESS_ADDRESS)
                        .octet(sent.bytes()[4] | 3)
                        .hex(sent.event() == 10 ? "01 05" : "0C" + "A7".repeat(12))
                        .hex("00 00 00")
                        .toArray()));
    Trace trace = read(plain());
    assertTheLinksOwnLoss(trace);
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("encryption may hide a map update at event 20");
    assertThat(trace.recording().maps().at(21)).isEmpty();
  }

  @Test
  void ofSeveralConnectionsTheLongestIsTaken() throws IOException {
    Trace trace =
        read(
            new Bytes()
                .octets(
                    new SyntheticCapture(0x1234ABCD, 20)
                        .pcapng(Header.RADIO, ByteOrder.BIG_ENDIAN, 9))
                .octets(plain())
                .toArray());
    assertTheLinksOwnLoss(trace);
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("'0x50655a1e' (390 events), '0x1234abcd' (20 events)");
  }

  @Test
  void aCaptureStillBeingWrittenKeepsWhatIsGood() throws IOException {
    assertThat(read(Arrays.copyOf(plain(), plain().length - 5)).recording().size()).isEqualTo(390);
    assertThat(read(Arrays.copyOf(plain(), plain().length + 4096)).recording().size())
        .isEqualTo(390);
    assertThat(warnings)
        .satisfiesExactly(
            cut -> assertThat(cut).contains("still being written"),
            zeros -> assertThat(zeros).contains("is damaged near byte"));
  }

  @Test
  void strayBytesAfterGoodFramesCostOnlyAWarning() throws IOException {
    byte[] pcap = capture.pcap(Header.RADIO, ByteOrder.LITTLE_ENDIAN, false);
    for (byte[] file : List.of(plain(), pcap)) {
      assertTheLinksOwnLoss(
          read(new Bytes().octets(file).octets("Capture stopped\n".getBytes(UTF_8)).toArray()));
    }
    assertThat(warnings).hasSize(2).allMatch(warning -> warning.contains("before it are kept"));
  }

  @Test
  void aCaptureWithoutEventsSaysWhatItHolds() {
    byte[] ethernet = capture.pcap(Header.RADIO, ByteOrder.BIG_ENDIAN, false);
    ByteBuffer.wrap(ethernet).putInt(20, 1);
    assertThatThrownBy(() -> read(ethernet)).hasMessageContaining("packets of link type 1;");
    assertThatThrownBy(() -> read(Arrays.copyOf(SyntheticCapture.btsnoop(false, 0), 16 + 31 + 46)))
        .hasMessageContaining("2 HCI packets with 1 connection, but no Nordic QoS report");
    capture.packets.subList(1, capture.packets.size()).clear();
    assertThatThrownBy(() -> read(plain()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("advertising only (1 packet");
  }

  @Test
  void aHugeBlockIsRefusedUnread() {
    byte[] file = plain();
    ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).putInt(80, -4);
    assertThatThrownBy(() -> read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("the limit is 16 MiB");
  }

  @ParameterizedTest
  @CsvSource({"false, 0, C0:11:22:33:44:55", "true, 0, C0:11:22:33:44:55", "true, 2, handle-2"})
  void btsnoopGivesTheReportsAndTheMapSevenEventsAfterItWasSent(
      boolean isMonitor, int firstPacket, String name) throws IOException {
    Trace trace = read(SyntheticCapture.btsnoop(isMonitor, firstPacket));
    assertThat(trace.connection()).isEqualTo(name);
    assertThat(TraceSummary.of(trace.recording()).total())
        .isEqualTo(new TraceSummary.Tally(20, 20, 15));
    assertThat(trace.recording().timeline().length()).hasMillis(400);
    assertThat(trace.recording().maps().at(8))
        .isEqualTo(Optional.of(ChannelMap.ALL).filter(map -> firstPacket == 0));
    assertThat(trace.recording().maps().at(9))
        .isEqualTo(Optional.of(ChannelMap.range(0, 9)).filter(map -> firstPacket == 0));
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "xz", "zstd"})
  void compressedFilesAreReadThroughJoinedMembersAndUpToACut(String method) throws Exception {
    byte[] whole = plain();
    byte[] first = TraceFiles.compress(method, Arrays.copyOf(whole, 30_000));
    byte[] joined =
        new Bytes()
            .octets(first)
            .octets(TraceFiles.compress(method, Arrays.copyOfRange(whole, 30_000, whole.length)))
            .toArray();
    assertTheLinksOwnLoss(read(joined));
    assertThat(warnings).isEmpty();
    assertThat(read(Arrays.copyOf(joined, first.length + 40)).recording().size())
        .isBetween(200, 389);
    assertThat(warnings).anyMatch(warning -> warning.contains("compressed data is cut off"));
  }

  @Test
  void aDecompressionBombIsRefused() throws Exception {
    byte[] blanks =
        TraceFiles.compress("zstd", (" ".repeat(60_000) + "\n").repeat(20).getBytes(UTF_8));
    Bytes bomb =
        new Bytes().octets(TraceFiles.compress("zstd", "time_s,channel,acked\n".getBytes(UTF_8)));
    IntStream.range(0, 1000).forEach(member -> bomb.octets(blanks));
    assertThatThrownBy(() -> read(bomb.toArray()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("500 times its size");
  }
}
