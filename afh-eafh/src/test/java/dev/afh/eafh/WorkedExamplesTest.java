package dev.afh.eafh;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.LinkContext;
import dev.afh.eafh.EafhSettings.Inclusion;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each expected time is worked out from the paper's equations in the comment above it. */
class WorkedExamplesTest {
  private ChannelSelector selector = start(EafhSettings.PAPER, ChannelMap.ALL, 6);

  private static ChannelSelector start(EafhSettings settings, ChannelMap allowed, int floor) {
    return new EafhPolicy()
        .start(
            settings,
            new LinkContext(floor, allowed, Duration.ofMillis(20), Duration.ZERO, new Random(1)));
  }

  private void restartWith(int shortWindow, double alpha, Inclusion inclusion) {
    selector =
        start(
            new EafhSettings(
                shortWindow,
                20,
                0.9,
                Duration.ofSeconds(2),
                alpha,
                1,
                2,
                inclusion,
                Duration.ofSeconds(30)),
            ChannelMap.ALL,
            6);
  }

  private ChannelMap send(long micros, int channel, int transmitted, int acknowledged) {
    return selector.onEvent(
        new ConnectionEvent(channel, micros, transmitted, acknowledged, ChannelMap.ALL));
  }

  private void assertReturnsAt(int channel, long millis) {
    assertThat(send(millis * 1000 - 1, 20, 1, 1).contains(channel)).as("just before").isFalse();
    assertThat(send(millis * 1000, 20, 1, 1).contains(channel)).as("on time").isTrue();
  }

  @Test
  void theSecondLossInFifteenExcludes() {
    assertThat(send(0, 5, 1, 0)).isEqualTo(ChannelMap.ALL);
    assertThat(send(0, 5, 14, 13)).isEqualTo(ChannelMap.ALL.without(5));
  }

  @Test
  void eighteenOfTwentyIsNotBelowNinetyPercent() {
    restartWith(20, 2, Inclusion.UNCERTAINTY);
    assertThat(send(0, 5, 2, 0)).isEqualTo(ChannelMap.ALL);
    assertThat(send(0, 5, 1, 0)).isEqualTo(ChannelMap.ALL.without(5));
  }

  @Test
  void eachLossDoublesTheExclusionAndTheShortWindowStartsAfresh() {
    send(0, 5, 2, 0);
    // 2 s × 2²
    assertReturnsAt(5, 8_000);
    assertThat(send(10_000_000, 5, 1, 0).contains(5)).isTrue();
    send(10_000_000, 5, 1, 0);
    // 10 s + 2 s × 2⁴
    assertReturnsAt(5, 42_000);
  }

  @Test
  void lossyNeighboursDelayTheReturn() {
    send(0, 4, 4, 0);
    send(0, 6, 1, 0);
    send(0, 5, 2, 0);
    // U_near = −(1 − (0.80 + 0.95) / 2) = −0.125, so U_stale must reach 1.25 of 8 s.
    assertReturnsAt(5, 10_000);
  }

  @Test
  void aNeighbourThatRecoversShortensTheWait() {
    send(0, 6, 1, 0);
    send(0, 5, 2, 0);
    send(1_000_000, 6, 20, 20);
    // 8 s, where channel 6's loss would have made it 8.4 s.
    assertReturnsAt(5, 8_000);
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "36, 35"})
  void anEdgeChannelHasOneNeighbour(int edge, int neighbour) {
    send(0, neighbour, 1, 0);
    send(0, edge, 2, 0);
    // U_near = −0.05, so U_stale must reach 1.1 of 8 s.
    assertReturnsAt(edge, 8_800);
  }

  @Test
  void aLossWhileTheUpdateIsOnItsWayFeedsTheLongWindowOnly() {
    send(0, 5, 2, 0);
    send(20_000, 5, 1, 0);
    // 2 s × 2³, still from the first exclusion.
    assertReturnsAt(5, 16_000);
    assertThat(send(16_020_000, 5, 1, 0).contains(5)).isTrue();
  }

  @Test
  void theFloorTakesTheBestLongWindowThenTheLowestIndex() {
    selector = start(EafhSettings.PAPER, ChannelMap.range(10, 14), 3);
    send(0, 10, 3, 0);
    send(0, 12, 2, 0);
    assertThat(send(0, 13, 2, 0)).isEqualTo(ChannelMap.of(11, 12, 14));
    assertThat(send(0, 11, 4, 0)).isEqualTo(ChannelMap.of(12, 13, 14));
  }

  @Test
  void itsOwnFloorHoldsAboveTheLinksButNeverBreaksTheMask() {
    ChannelMap eight = ChannelMap.range(0, 7);
    selector = start(EafhSettings.FIRMWARE, eight, 2);
    assertThat(send(0, 3, 5, 0)).isEqualTo(eight);
  }

  @Test
  void alphaZeroIgnoresTheNeighbours() {
    restartWith(15, 0, Inclusion.UNCERTAINTY);
    send(0, 4, 4, 0);
    send(0, 5, 2, 0);
    assertReturnsAt(5, 8_000);
  }

  @Test
  void aTimeoutIgnoresTheLosses() {
    restartWith(15, 2, Inclusion.TIMEOUT);
    send(0, 5, 10, 0);
    assertReturnsAt(5, 30_000);
  }

  @Test
  void withoutInclusionAChannelStaysOut() {
    restartWith(15, 2, Inclusion.NEVER);
    send(0, 5, 2, 0);
    assertThat(send(Long.MAX_VALUE, 20, 1, 1).contains(5)).isFalse();
  }
}
