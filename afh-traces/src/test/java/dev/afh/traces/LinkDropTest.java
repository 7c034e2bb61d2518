package dev.afh.traces;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.afh.firmware.hci.Bytes;
import dev.afh.traces.SyntheticCapture.Header;
import dev.afh.traces.TraceSummary.Tally;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinkDropTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();
  private final SyntheticLink link = new SyntheticLink();

  private Trace read(byte[] content) throws IOException {
    return TraceFiles.read(folder, content, null, warnings::add);
  }

  /** The peripheral answers 100 events, and the central then calls so many times. */
  private SyntheticCapture vanishing(int calls) {
    return link.exchanges(100 + calls, event -> event < 100 ? "A" : "T").capture;
  }

  private static Tally total(Trace trace) {
    return TraceSummary.of(trace.recording()).total();
  }

  @Test
  void aDropIsFoundWithoutTheRequest() throws IOException {
    vanishing(24).packets.remove(0);
    Trace trace = read(link.capture.pcap(Header.NORDIC_3));
    assertThat(total(trace)).isEqualTo(new Tally(100, 100, 100));
    assertThat(trace.recording().drops()).hasSize(1);
  }

  @Test
  void aSilenceThatTheLinkSurvivesIsLoss() throws IOException {
    link.exchanges(200, event -> (event >= 100 && event < 122) || event > 196 ? "T" : "A");
    Trace trace = read(link.capture.pcap(Header.NORDIC_3));
    assertThat(total(trace)).isEqualTo(new Tally(200, 199, 175));
    assertThat(trace.recording().drops()).isEmpty();
    assertThat(warnings).isEmpty();
  }

  @Test
  void aCaptureThatEndsBeforeTheTimeoutShowsNoDrop() throws IOException {
    Trace trace = read(vanishing(10).pcap(Header.NORDIC_3));
    assertThat(total(trace)).isEqualTo(new Tally(100, 100, 100));
    assertThat(trace.recording().drops()).isEmpty();
    assertThat(warnings).singleElement().asString().contains("may have dropped", "10 events");
  }

  @Test
  void aPeripheralThatAnswersWithoutAcknowledgingUntilTheTimeoutIsADrop() throws IOException {
    link.exchanges(124, event -> event < 100 ? "A" : "N");
    Trace trace = read(link.capture.pcap(Header.NORDIC_3));
    assertThat(total(trace)).isEqualTo(new Tally(124, 123, 100));
    assertThat(trace.recording().drops()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"02 13, 0", "A7 A7 A7 A7 A7 A7, 0", "02 28, 1", "0C 0B 59 00 01 00, 1"})
  void aLinkClosedOnPurposeIsNoDrop(String lastPacket, int drops) throws IOException {
    IntStream.range(100, 124).forEach(event -> link.control.put(event, lastPacket));
    Trace trace = read(vanishing(24).pcap(Header.NORDIC_3));
    assertThat(total(trace)).isEqualTo(new Tally(100, 100, 100));
    assertThat(trace.recording().drops()).hasSize(drops);
  }

  @Test
  void aDropIsNamedThoughAnotherConnectionIsTaken() throws IOException {
    byte[] longer = new SyntheticCapture(0x1234ABCD, 150).pcap(Header.RADIO);
    Trace trace =
        read(new Bytes().octets(vanishing(24).pcap(Header.RADIO)).octets(longer).toArray());
    assertThat(trace.connection()).isEqualTo("0x1234abcd");
    assertThat(warnings).anyMatch(one -> one.endsWith("drops at the end of connection 0x50655a1e"));
  }

  @Test
  void aLinkThatWasNeverEstablishedIsSaidToBe() {
    link.exchanges(6, event -> "T");
    assertThatThrownBy(() -> read(link.capture.pcap(Header.NORDIC_3)))
        .hasMessageContaining("the peripheral never answers");
  }

  @Test
  void aCentralThatFallsSilentWhileTheCaptureGoesOnMayBeADrop() throws IOException {
    byte[] advertisement = SyntheticCapture.pdu(0x8E89BED6, 0, new Bytes().octets(new byte[6]));
    vanishing(0)
        .packets
        .add(new SyntheticCapture.Sent(4_000_000, 0, 37, false, true, advertisement));
    assertThat(read(link.capture.pcap(Header.NORDIC_3)).recording().drops()).isEmpty();
    assertThat(warnings).singleElement().asString().contains("the central may have vanished");
  }
}
