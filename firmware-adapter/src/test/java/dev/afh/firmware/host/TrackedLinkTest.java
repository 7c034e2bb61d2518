package dev.afh.firmware.host;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import dev.afh.firmware.hci.Address;
import dev.afh.firmware.hci.Event;
import dev.afh.link.LinkEvent;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrackedLinkTest {
  private int malformed;
  private final TrackedLink link =
      new TrackedLink(
          new Event.ConnectionComplete(0, 1, new Address(1), Duration.ofMillis(20), 0, true),
          ChannelMap.ALL,
          () -> malformed++);

  private static Event.ParameterChange update(int intervalMillis, int latency) {
    return new Event.ParameterChange(
        0, 1, Optional.of(Duration.ofMillis(intervalMillis)), OptionalInt.empty(), latency);
  }

  private LinkEvent.Report silence(int counter) {
    List<LinkEvent.Report> reports = track(counter);
    assertThat(reports).hasSize(1);
    return reports.get(0);
  }

  private List<Long> eventsSinceTheFirst(int... counters) {
    return Arrays.stream(counters)
        .boxed()
        .flatMap(counter -> track(counter).stream())
        .map(report -> report.event().timeMicros() / 20_000)
        .toList();
  }

  private List<LinkEvent.Report> track(int counter) {
    return link.track(new Event.QosReport(1, counter, 5, 0, 0, OptionalInt.of(0), true), () -> 0);
  }

  @Test
  void timeAndTheInstantCrossTheWrapAndSkippedEvents() {
    ChannelMap low = ChannelMap.range(0, 9);
    silence(65_532);
    link.expect(low, false);
    LinkEvent.Report before = silence(2);
    assertThat(
            List.of(
                before.counter(),
                before.missed(),
                before.event().timeMicros(),
                before.event().activeMap()))
        .containsExactly(65_538L, 5, 120_000L, ChannelMap.ALL);
    assertThat(link.isUpdating()).isTrue();
    assertThat(silence(3).event().activeMap()).isEqualTo(low);
    assertThat(link.isUpdating()).isFalse();
  }

  @Test
  void aRepeatedReportIsNoGap() {
    silence(10);
    assertThat(track(10)).isEmpty();
    assertThat(track(9)).isEmpty();
    assertThat(silence(11).missed()).isZero();
  }

  @Test
  void aLongStepThatNothingContinuesFromIsMalformed() {
    assertThat(eventsSinceTheFirst(0, 1, 8704, 4, 300, 60_000, 7, 5000))
        .containsExactly(0L, 1L, 4L, 7L);
    assertThat(malformed).isEqualTo(3);
    link.discardHeld();
    assertThat(malformed).isEqualTo(4);
  }

  @Test
  void aRealLongGapCostsNoReport() {
    assertThat(eventsSinceTheFirst(0, 1, 40_000, 40_001, 10, 50, 51))
        .containsExactly(0L, 1L, 40_000L, 40_001L, 65_546L, 65_586L, 65_587L);
    assertThat(malformed).isZero();
  }

  @Test
  void aDamagedFirstCounterIsNoGap() {
    assertThat(eventsSinceTheFirst(8704, 2, 3, 4)).containsExactly(0L, 1L, 2L, 3L);
    assertThat(malformed).isEqualTo(1);
  }

  @Test
  void silenceIsLossOnlyWithoutLatency() {
    assertThat(silence(0).event().lost()).isEqualTo(1);
    link.change(update(50, 4));
    assertThat(silence(1).event())
        .extracting(ConnectionEvent::transmitted, ConnectionEvent::timeMicros)
        .containsExactly(0, 50_000L);
  }

  @Test
  void withLatencySilenceIsLossWhereThePeripheralWasDueAndAGapStartsTheCountAgain() {
    link.change(update(20, 2));
    assertThat(IntStream.of(0, 1, 2, 3, 4, 6, 7, 8).map(counter -> silence(counter).event().lost()))
        .containsExactly(0, 0, 1, 0, 0, 0, 0, 1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void linkTimeAloneFreesTheClassificationOnAVirtualBoardOnly(boolean isVirtual) {
    Classification classification = new Classification(() -> 0);
    classification.reset(isVirtual);
    assertThat(classification.claim(ChannelMap.range(0, 9))).isTrue();
    assertThat(classification.claim(ChannelMap.range(1, 9))).as("one at a time").isFalse();
    classification.answer(true);
    classification.reach("one", 0);
    classification.reach("one", 1_000_000);
    assertThat(classification.isFree()).isEqualTo(isVirtual);
  }

  @Test
  void eachLinkCountsTheSecondInItsOwnTime() {
    Classification classification = new Classification(() -> 0);
    classification.reset(true);
    classification.answer(true);
    classification.reach("behind", 0);
    classification.reach("ahead", 4_000_000);
    assertThat(classification.isFree()).isFalse();
    classification.reach("behind", 1_000_000);
    assertThat(classification.isFree()).isTrue();
  }

  @Test
  void theEventsThatSubratingSkipsAreNeitherMissingNorSuspect() {
    silence(0);
    link.change(new Event.ParameterChange(0, 1, Optional.empty(), OptionalInt.of(300), 0));
    assertThat(silence(300).missed()).isZero();
    assertThat(silence(900))
        .extracting(LinkEvent.Report::missed, report -> report.event().timeMicros())
        .containsExactly(1, 18_000_000L);
    link.change(update(20, 1));
    assertThat(link.parameters().subratedInterval()).isEqualTo(Duration.ofSeconds(6));
    link.change(update(30, 0));
    assertThat(link.parameters().subratedInterval()).isEqualTo(Duration.ofMillis(30));
  }
}
