package dev.afh.firmware.central;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import dev.afh.firmware.hci.Address;
import dev.afh.firmware.hci.Event;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrackedLinkTest {
  private final TrackedLink link =
      new TrackedLink(
          new Event.ConnectionComplete(0, 1, new Address(1), Duration.ofMillis(20), 0),
          ChannelMap.ALL);

  private LinkEvent.Report silence(int counter) {
    return link.track(
        new Event.QosReport(1, counter, 5, 0, 0, OptionalInt.of(0), true), () -> 0, 0);
  }

  @Test
  void timeAndTheInstantCrossTheWrapAndSkippedEvents() {
    ChannelMap low = ChannelMap.range(0, 9);
    silence(65_532);
    link.expect(low);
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
    assertThat(silence(10)).isNull();
    assertThat(silence(9)).isNull();
    assertThat(silence(11).missed()).isZero();
  }

  @Test
  void silenceIsLossOnlyWithoutLatency() {
    assertThat(silence(0).event().lost()).isEqualTo(1);
    link.setParameters(Duration.ofMillis(50), 4);
    assertThat(silence(1).event())
        .extracting(ConnectionEvent::transmitted, ConnectionEvent::timeMicros)
        .containsExactly(0, 50_000L);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void linkTimeAloneFreesTheClassificationOnAVirtualBoardOnly(boolean isVirtual) {
    Classification classification = new Classification();
    classification.reset(isVirtual);
    assertThat(classification.claim(ChannelMap.range(0, 9))).isTrue();
    assertThat(classification.claim(ChannelMap.range(1, 9))).as("one at a time").isFalse();
    classification.answer(true);
    classification.reach(0);
    classification.reach(1_000_000);
    assertThat(classification.isFree()).isEqualTo(isVirtual);
  }
}
