package dev.afh.traces;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.firmware.hci.Bytes;
import dev.afh.traces.SyntheticCapture.Header;
import dev.afh.traces.SyntheticCapture.Sent;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Lossless links whose timing could pass for loss, or for missing events. */
class SniffedTimingTest {
  private static final int EVENTS = 1000;
  private static final int INSTANT = 200;
  private static final int INTERVAL_IN_REQUEST = 28;
  private static final int LATENCY_IN_REQUEST = 30;

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();
  private final SyntheticCapture capture = new SyntheticCapture(SyntheticCapture.ACCESS_ADDRESS, 0);

  /** The intervals are in units of 1.25 ms, before and after the instant. */
  private void link(int before, int after, IntPredicate isAwake, Map<Integer, String> control) {
    capture.packets.get(0).bytes()[INTERVAL_IN_REQUEST] = (byte) before;
    long anchor = 7000;
    int sequence = 0;
    for (int event = 0; event < EVENTS; event++) {
      String payload = control.getOrDefault(event, "00");
      send(anchor, event, true, (control.containsKey(event) ? 3 : 1) | sequence * 0b1100, payload);
      if (isAwake.test(event)) {
        send(anchor + 400, event, false, 1 | sequence << 3 | (1 - sequence) << 2, "00");
        sequence = 1 - sequence;
      }
      anchor += 1250L * (event < INSTANT ? before : after);
    }
  }

  private void send(long micros, int event, boolean isFromCentral, int header, String payload) {
    Bytes pdu =
        new Bytes()
            .fourOctets(SyntheticCapture.ACCESS_ADDRESS)
            .octet(header)
            .hex(payload)
            .hex("00 00 00");
    capture.packets.add(
        new Sent(micros, event, (event + 1) * 9 % 37, isFromCentral, true, pdu.toArray()));
  }

  private void stampInBatches() {
    capture.packets.replaceAll(
        sent ->
            new Sent(
                sent.micros() / 15_600 * 15_600,
                sent.event(),
                sent.channel(),
                sent.isFromCentral(),
                true,
                sent.bytes()));
  }

  private Recording read(Header header) throws IOException {
    return TraceFiles.read(
            folder, capture.pcap(header, ByteOrder.BIG_ENDIAN, false), null, warnings::add)
        .recording();
  }

  @ParameterizedTest
  @EnumSource(Header.class)
  void aSleepingPeripheralIsNoLoss(Header header) throws IOException {
    link(24, 24, event -> event % 5 == 0, Map.of());
    capture.packets.get(0).bytes()[LATENCY_IN_REQUEST] = 4;
    assertThat(TraceSummary.of(read(header)).total())
        .isEqualTo(new TraceSummary.Tally(EVENTS, 200, 200));
    assertThat(warnings).anyMatch(warning -> warning.contains("slept through 799 unanswered"));
  }

  @Test
  void latencyHoldsFromTheInstantOfItsUpdate() throws IOException {
    link(
        24,
        24,
        event -> event < INSTANT ? event != 50 : event % 5 == 0,
        Map.of(190, "0C 00 01 00 00 18 00 04 00 48 00 C8 00"));
    assertThat(TraceSummary.of(read(Header.NORDIC_3)).total())
        .isEqualTo(new TraceSummary.Tally(EVENTS, 360, 359));
  }

  @Test
  void muchSilenceUnderAnUnknownLatencyIsDoubted() throws IOException {
    link(24, 24, event -> event % 5 == 0, Map.of());
    capture.packets.remove(0);
    read(Header.NORDIC_3);
    assertThat(warnings).singleElement().asString().contains("latency is unknown");
  }

  @ParameterizedTest
  @CsvSource({
    "RADIO, 36, 12",
    "RADIO, 6, 36",
    "RADIO, 24, 25",
    "RADIO, 25, 24",
    "NORDIC_1, 36, 12",
    "NORDIC_3, 6, 36",
    "NORDIC_3, 25, 24"
  })
  void anUnannouncedIntervalIsFoundFromTheTimes(Header header, int before, int after)
      throws IOException {
    link(before, after, event -> true, Map.of());
    Recording recording = read(header);
    assertThat(recording.timeline().interval()).hasNanos(after * 1_250_000L);
    assertThat(recording.size()).isEqualTo(EVENTS);
    assertThat(TraceSummary.of(recording).missingEvents()).isZero();
    assertThat(warnings).singleElement().asString().contains("encrypted or missed", "event 200");
  }

  @ParameterizedTest
  @CsvSource({
    "RADIO, 6",
    "RADIO, 14",
    "RADIO, 16",
    "RADIO, 24",
    "RADIO, 40",
    "NORDIC_3, 6",
    "NORDIC_3, 14"
  })
  void batchedStampsNeitherSplitEventsNorChangeTheInterval(Header header, int interval)
      throws IOException {
    link(interval, interval, event -> true, Map.of());
    stampInBatches();
    Recording recording = read(header);
    assertThat(TraceSummary.of(recording).total())
        .isEqualTo(new TraceSummary.Tally(EVENTS, EVENTS - 1, EVENTS - 1));
    assertThat(TraceSummary.of(recording).missingEvents()).isZero();
    assertThat(recording.timeline().interval()).hasNanos(interval * 1_250_000L);
    assertThat(warnings).isEmpty();
  }
}
