package dev.afh.traces;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.hci.Bytes;
import dev.afh.traces.SyntheticCapture.Header;
import dev.afh.traces.SyntheticCapture.Sent;
import dev.afh.traces.TraceSummary.Tally;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Links with known figures, through sniffers and writers that get something wrong. */
class SnifferFaultTest {
  private static final int EVENTS = 370;

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();
  private final SyntheticLink link = new SyntheticLink();
  private final SyntheticCapture capture = link.capture;

  private Trace read(byte[] content) throws IOException {
    return TraceFiles.read(folder, content, null, warnings::add);
  }

  private static int predictedEvents(Trace trace) {
    Fact hopping =
        trace.facts().stream().filter(fact -> fact.key().equals("hopping")).findAny().orElseThrow();
    return ((Number) ((Map<?, ?>) hopping.value()).get("events_predicted")).intValue();
  }

  private void loseChannel20() {
    link.exchanges(EVENTS, event -> link.channel(event) == 20 ? "T" : "A");
  }

  private void assertOnlyChannel20IsLost(Trace trace, long intervalMicros) {
    TraceSummary summary = TraceSummary.of(trace.recording());
    long lost = IntStream.range(0, EVENTS - 1).filter(event -> link.channel(event) == 20).count();
    assertThat(summary.total()).isEqualTo(new Tally(EVENTS, EVENTS - 1, EVENTS - 1 - lost));
    assertThat(summary.channels().get(20).transmitted()).isEqualTo(lost).isPositive();
    assertThat(summary.channels().get(20).acknowledged()).isZero();
    assertThat(summary.missingEvents()).isZero();
    assertThat(trace.recording().timeline().interval()).hasNanos(1000 * intervalMicros);
  }

  @ParameterizedTest
  @EnumSource(names = {"NORDIC_0", "NORDIC_2", "NORDIC_3", "PPI"})
  void theRadiosTimesOverruleAHostsBunchedOnes(Header header) throws IOException {
    link.withInterval(6);
    loseChannel20();
    capture.packets.remove(0);
    capture.hostMicros = micros -> micros / 1_000_000 * 1_000_000 + micros % 1_000_000 / 8;
    assertOnlyChannel20IsLost(read(capture.pcap(header)), 7500);
    assertThat(warnings).isEmpty();
  }

  @Test
  void aNewerUbertoothsClockWrapsAt32Bits() throws IOException {
    loseChannel20();
    capture.ubertoothPeriod = 1L << 32;
    capture.hostMicros = micros -> 0;
    assertOnlyChannel20IsLost(read(capture.pcap(Header.PPI)), 30_000);
  }

  @Test
  void nanosecondsUnderAHeaderForMicrosecondsAreFound() throws IOException {
    loseChannel20();
    capture.hostMicros = micros -> micros + 123_456;
    byte[] file = capture.pcap(Header.BARE_RADIO, ByteOrder.BIG_ENDIAN, true);
    ByteBuffer.wrap(file).putInt(0, 0xA1B2C3D4);
    assertOnlyChannel20IsLost(read(file), 30_000);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"100, 200, true", "100, 200, false", "0, 370, true", "0, 370, false"})
  void swappedSidesAreSwappedBack(int from, int to, boolean zeroesCounter) throws IOException {
    loseChannel20();
    capture.packets.replaceAll(
        sent ->
            sent.event() < from || sent.event() >= to
                ? sent
                : new Sent(
                    sent.micros(),
                    zeroesCounter && sent.isFromCentral() ? 0 : sent.event(),
                    sent.channel(),
                    !sent.isFromCentral(),
                    true,
                    sent.bytes()));
    assertOnlyChannel20IsLost(read(capture.pcap(Header.NORDIC_2)), 30_000);
    assertThat(warnings).singleElement().asString().contains("swapped", (to - from) + " events");
  }

  @Test
  void aMissedFirstPacketIsNeitherASwapNorAFirstTry() throws IOException {
    link.payloadBytes = 27;
    link.exchanges(100, event -> event % 10 == 5 ? "NA" : "A");
    Set<Integer> missed = new HashSet<>(Set.of(15, 25));
    capture.packets.removeIf(sent -> missed.remove(sent.event()));
    Trace trace = read(capture.pcap(Header.NORDIC_3));
    assertThat(TraceSummary.of(trace.recording()).firstTries()).isEqualTo(new Tally(97, 97, 89));
    assertThat(Stream.of(5, 6, 15).map(row -> trace.recording().event(row).firstAcknowledged()))
        .containsExactly(Optional.of(false), Optional.of(true), Optional.empty());
    assertThat(trace.notes().payloadBytes()).hasValue(27);
    assertThat(trace.notes().phy()).hasValue("1M");
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0-36, true", "0-36, false", "14-30, true"})
  void theHoppingShowsAnIndexInTheRadioField(String map, boolean hasRequest) throws IOException {
    link.withAlgorithm2().withMap(ChannelMap.parse(map));
    loseChannel20();
    if (!hasRequest) {
      capture.packets.remove(0);
    }
    assertOnlyChannel20IsLost(read(capture.pcap(Header.RADIO)), 30_000);
    assertThat(warnings).isEmpty();

    capture.writesIndexAsRadioChannel = true;
    assertOnlyChannel20IsLost(read(capture.pcap(Header.RADIO)), 30_000);
    assertThat(warnings).singleElement().asString().contains("channel index where the RF channel");
  }

  @Test
  void aChannelFieldLeftAtZeroIsRefused() {
    loseChannel20();
    capture.packets.replaceAll(
        sent ->
            new Sent(sent.micros(), sent.event(), 37, sent.isFromCentral(), true, sent.bytes()));
    assertThatThrownBy(() -> read(capture.pcap(Header.BARE_RADIO)))
        .hasMessageContaining("did not fill in their data channels");
  }

  @ParameterizedTest
  @EnumSource(names = {"RADIO", "BARE_RADIO"})
  void aCaptureByTheCentralShowsItsLossInTheReplies(Header header) throws IOException {
    link.exchanges(EVENTS, event -> link.channel(event) == 20 ? "T" : event == 50 ? "NA" : "A");
    // In event 100 the link is fine, and only the recorder lacks the reply.
    capture.packets.removeIf(sent -> sent.isFromCentral() || sent.event() == 100);
    Trace trace = read(capture.pcap(header));
    TraceSummary summary = TraceSummary.of(trace.recording());
    assertThat(summary.channels().get(20)).isEqualTo(new Tally(10, 10, 0));
    assertThat(summary.total()).isEqualTo(new Tally(EVENTS - 1, EVENTS - 2, EVENTS - 2 - 11));
    assertThat(trace.notes().missesLosses()).isFalse();
    assertThat(warnings).singleElement().asString().contains("from the peripheral's replies");
  }

  @Test
  void repliesWithGapsOnUnknownChannelsMayMissLosses() throws IOException {
    link.withMap(ChannelMap.range(14, 30));
    loseChannel20();
    capture.packets.removeIf(sent -> sent.isFromCentral() || sent.channel() == 37);
    assertThat(read(capture.pcap(Header.RADIO)).notes().missesLosses()).isTrue();
    assertThat(warnings).singleElement().asString().contains("may be too high");
  }

  @ParameterizedTest
  @CsvSource({
    // LL_CONNECTION_RATE_IND, LL_CONNECTION_UPDATE_IND in Nordic's code for 1 ms, and no update.
    "NORDIC_3, 750, 3F 00 00 06 00 14 00 01 00 00 00 00 00 48 00",
    "BARE_RADIO, 375, 3F 00 00 03 00 14 00 01 00 00 00 00 00 48 00",
    "RADIO, 8125, 3F 00 00 41 00 14 00 01 00 00 00 00 00 48 00",
    "RADIO, 1000, 00 01 00 00 01 0D 00 00 48 00 14 00",
    "RADIO, 2500, 00 01 00 00 02 00 00 00 48 00 14 00",
    "RADIO, 875, ''",
    "NORDIC_3, 1000, ''"
  })
  void anUpdateToAShortIntervalIsFollowed(Header header, long micros, String update)
      throws IOException {
    link.withInterval(6).withAlgorithm2();
    if (!update.isEmpty()) {
      link.control.put(10, update);
    }
    // Events 20 and 21 share a channel, so only an announced interval can tell them apart.
    assertThat(link.channel(20)).isEqualTo(link.channel(21));
    int instant = update.isEmpty() ? 30 : 20;
    link.intervalMicros = event -> event < instant ? 7500 : micros;
    link.exchanges(1000, event -> "A");
    Trace trace = read(capture.pcap(header));
    assertThat(trace.recording().timeline().interval()).hasNanos(1000 * micros);
    assertThat(TraceSummary.of(trace.recording()).total()).isEqualTo(new Tally(1000, 999, 999));
    assertThat(predictedEvents(trace)).isEqualTo(1000);
    assertThat(warnings).hasSize(update.isEmpty() ? 1 : 0);
  }

  @ParameterizedTest
  @ValueSource(ints = {375, 750, 1000, 5000})
  void aShortIntervalIsFoundWithoutTheRequest(int micros) throws IOException {
    link.withAlgorithm2().intervalMicros = event -> micros;
    loseChannel20();
    capture.packets.remove(0);
    for (Header header : List.of(Header.BARE_RADIO, Header.NORDIC_3)) {
      assertOnlyChannel20IsLost(read(capture.pcap(header)), micros);
    }
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "04 3E 0E 37 00 02 00 06 00 01 00 00 00 00 00 48 00, 750",
    "04 3E 0A 03 00 02 00 01 0D 00 00 48 00, 1000",
    "04 3E 0A 03 00 02 00 04 00 00 00 48 00, 5000"
  })
  void hciAnnouncesAShortInterval(String update, long micros) throws IOException {
    List<String> traffic = new ArrayList<>();
    traffic.add("04 3E 13 01 00 02 00 00 01 55 44 33 22 11 C0 10 00 00 00 0A 00 00");
    traffic.add(update);
    IntStream.range(0, 30)
        .forEach(
            i -> traffic.add("04 FF 0D 80 02 00 %02X 00 05 01 00 00 00 00 00 00".formatted(i)));
    assertThat(read(SyntheticCapture.btsnoop(false, traffic)).recording().timeline().interval())
        .hasNanos(1000 * micros);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "6, 15625, 20",
    "6, 50000, 20",
    "24, 50000, 20",
    "24, 250000, 1000",
    "40, 1000000, 20"
  })
  void aHostsBatchesNeitherHideNorInventEvents(int units, long batch, long pace)
      throws IOException {
    link.withAlgorithm2().withInterval(units);
    loseChannel20();
    long[] last = {0};
    capture.packets.replaceAll(
        sent -> {
          last[0] = Math.max(last[0] + pace, (sent.micros() / batch + 1) * batch);
          return new Sent(
              last[0], sent.event(), sent.channel(), sent.isFromCentral(), true, sent.bytes());
        });
    assertOnlyChannel20IsLost(read(capture.pcap(Header.BARE_RADIO)), 1250L * units);
    assertThat(warnings).isEmpty();
    capture.packets.remove(0);
    assertOnlyChannel20IsLost(read(capture.pcap(Header.RADIO)), 1250L * units);
    assertThat(warnings).singleElement().asString().contains("in batches");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void oneDirectionForBothSidesIsIgnored(boolean isFromCentral) throws IOException {
    loseChannel20();
    capture.packets.replaceAll(
        sent ->
            new Sent(
                sent.micros(), sent.event(), sent.channel(), isFromCentral, true, sent.bytes()));
    assertOnlyChannel20IsLost(read(capture.pcap(Header.NORDIC_3)), 30_000);
    assertThat(warnings).singleElement().asString().contains("one direction");
  }

  @Test
  void aSnifferThatDoesNotHopShowsNoLoss() {
    link.exchanges(37 * 30, event -> "A");
    capture.packets.removeIf(sent -> sent.channel() != 5);
    assertThatThrownBy(() -> read(capture.pcap(Header.PPI)))
        .hasMessageContaining("stay on one channel");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCaptureWithoutItsEmptyPacketsIsRefused(boolean isDataFromCentral) throws IOException {
    loseChannel20();
    keepOnlyData(sent -> sent.isFromCentral() == isDataFromCentral && sent.event() % 3 == 0);
    assertThatThrownBy(() -> read(capture.pcap(Header.NORDIC_3)))
        .hasMessageContaining("no empty ones")
        .hasMessageContaining("display filter");
    // Without the counter, every third event passes for a longer interval.
    read(capture.pcap(Header.RADIO));
    assertThat(warnings).anyMatch(text -> text.contains("no empty packet"));
  }

  @ParameterizedTest
  @CsvSource({"1000, 0", "10, 1"})
  void aLinkThatIsBusyBothWaysIsReadAndDoubtedOnlyIfItLacksEvents(int idleEvery, int warningCount)
      throws IOException {
    loseChannel20();
    keepOnlyData(sent -> (sent.event() + 1) % idleEvery != 0);
    assertThat(TraceSummary.of(read(capture.pcap(Header.NORDIC_3)).recording()).total().events())
        .isEqualTo(EVENTS - EVENTS / idleEvery);
    assertThat(warnings).hasSize(warningCount).allMatch(text -> text.contains("no empty packet"));
  }

  /** Gives these packets a payload, and leaves the others out. */
  private void keepOnlyData(Predicate<Sent> hasData) {
    List<Sent> data = capture.packets.subList(1, capture.packets.size());
    data.removeIf(hasData.negate());
    data.replaceAll(
        sent ->
            new Sent(
                sent.micros(),
                sent.event(),
                sent.channel(),
                sent.isFromCentral(),
                true,
                SyntheticCapture.pdu(
                    SyntheticCapture.ACCESS_ADDRESS,
                    sent.bytes()[4],
                    new Bytes().octets(new byte[5]))));
  }

  @Test
  void nothingButCrcErrorsIsSaidToBe() {
    loseChannel20();
    capture.packets.replaceAll(SyntheticLink::garbled);
    assertThatThrownBy(() -> read(capture.pcap(Header.NORDIC_3)))
        .hasMessageContaining("730 have a bad CRC");
  }

  @ParameterizedTest
  @EnumSource(names = {"NORDIC_3", "BARE_RADIO"})
  void theEventsThatSubratingSkipsAreNeitherLossNorTheSniffersFault(Header header)
      throws IOException {
    // From event 10 on, every fifth; of those, the ones at 100, 200 and so on are lost.
    link.withAlgorithm2().control.put(10, "27 05 00 0A 00 00 00 00 00 48 00");
    link.exchanges(
        1001,
        event -> event > 10 && event % 5 != 0 ? "" : event > 0 && event % 100 == 0 ? "T" : "A");
    Trace trace = read(capture.pcap(header));
    assertThat(TraceSummary.of(trace.recording()).total()).isEqualTo(new Tally(209, 208, 199));
    assertThat(predictedEvents(trace)).isEqualTo(209);
    assertThat(warnings).singleElement().asString().contains("subrated, down to one event in 5");
  }

  @ParameterizedTest
  @CsvSource({
    "40, true, 3F 00 00 F0 00 2E 00 05 00 00 00 00 00 48 00",
    "46, false, 27 05 00 D1 07 00 00 00 00 48 00"
  })
  void subratingIsFollowedFromARateUpdateAndWithoutTheLinksCounter(
      int announced, boolean hasRequest, String control) throws IOException {
    // From event 46 on, every fifth. The second base event is by a counter that began earlier.
    link.withAlgorithm2().control.put(announced, control);
    link.exchanges(1047, event -> event > 46 && event % 5 != 1 ? "" : "A");
    if (!hasRequest) {
      capture.packets.removeIf(sent -> sent.micros() < 7000 + 2 * 30_000);
    }
    int events = hasRequest ? 247 : 245;
    assertThat(TraceSummary.of(read(capture.pcap(Header.RADIO)).recording()).total())
        .isEqualTo(new Tally(events, events - 1, events - 1));
    assertThat(warnings).singleElement().asString().contains("subrated, down to one event in 5");
  }
}
