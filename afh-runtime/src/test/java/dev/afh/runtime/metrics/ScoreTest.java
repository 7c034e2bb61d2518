package dev.afh.runtime.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import dev.afh.link.DropCause;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** At an interval of 100 ms, so that ten events are a second. */
class ScoreTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(4);

  private final Score score = new Score(Duration.ofMillis(100));
  private long counter;

  private void events(int count, int transmitted, int acknowledged) {
    for (int i = 0; i < count; i++) {
      score.add(
          new ConnectionEvent(0, counter++ * 100_000, transmitted, acknowledged, ChannelMap.ALL));
    }
  }

  private void assertCharged(int drops, double availability, double delivered) {
    Map<Metric, Double> metrics = score.metrics();
    assertThat(metrics.get(Metric.LINK_DROPS)).isEqualTo(drops);
    assertThat(metrics.get(Metric.AVAILABILITY)).isCloseTo(availability, within(1e-9));
    assertThat(metrics.get(Metric.DELIVERED_SHARE)).isCloseTo(delivered, within(1e-9));
  }

  @Test
  void aRetriedPacketLostItsFirstTryAndAnEventWithoutPacketsHadNone() {
    events(6, 1, 1);
    events(2, 4, 1);
    events(5, 0, 0);
    assertThat(score.metrics())
        .containsEntry(Metric.PDR, 8 / 14.0)
        .containsEntry(Metric.FIRST_TRY_PDR, 6 / 8.0);
  }

  @Test
  void aLinkThatKnowsTheOrderOfItsTriesOverrulesTheEstimate() {
    events(6, 1, 1);
    for (boolean isFirstAcknowledged : List.of(true, false)) {
      score.add(
          new ConnectionEvent(0, counter++ * 100_000, 4, 1, ChannelMap.ALL),
          Optional.of(isFirstAcknowledged));
    }
    assertThat(score.metrics()).containsEntry(Metric.FIRST_TRY_PDR, 7 / 8.0);
  }

  @Test
  void lossWithoutADropLeavesTheLinkUp() {
    events(70, 1, 1);
    events(30, 1, 0);
    score.loseLink();
    assertCharged(0, 1, 0.7);
  }

  @Test
  void aPassedInstantCostsTheSupervisionTimeoutAndASecond() {
    events(20, 1, 1);
    events(6, 1, 0);
    assertThat(score.chargeDrop(DropCause.INSTANT_PASSED, TIMEOUT)).isTrue();
    events(64, 1, 1);
    events(10, 1, 0);
    assertCharged(1, 0.5, 0.4);
  }

  @Test
  void aTimeoutCostsTheSilenceAndASecondOnlyOnce() {
    events(20, 1, 1);
    events(40, 1, 0);
    score.chargeDrop(DropCause.SUPERVISION_TIMEOUT, TIMEOUT);
    events(10, 1, 0);
    events(30, 1, 1);
    assertCharged(1, 0.4, 0.4);
  }

  @Test
  void aLinkThatIsDownCannotDropAgain() {
    events(20, 1, 1);
    events(6, 1, 0);
    score.chargeDrop(DropCause.INSTANT_PASSED, TIMEOUT);
    events(34, 1, 0);
    assertThat(score.chargeDrop(DropCause.SUPERVISION_TIMEOUT, TIMEOUT)).isFalse();
    events(40, 1, 0);
    assertCharged(1, 0.2, 0.2);
  }

  @Test
  void aRealLinkIsDownFromItsLastPacketToItsNext() {
    events(20, 1, 1);
    events(40, 1, 0);
    score.drop(DropCause.SUPERVISION_TIMEOUT);
    counter += 10;
    events(5, 1, 0);
    events(25, 1, 1);
    assertCharged(1, 0.45, 0.45);
  }

  @Test
  void theTimeAfterAHangUpCountsForNothing() {
    events(20, 1, 1);
    events(5, 1, 0);
    score.hangUp(2_500_000);
    counter += 600;
    events(5, 1, 0);
    events(70, 1, 1);
    score.addUpdate();
    score.hangUp(70_000_000);
    score.reach(900_000_000);
    assertCharged(0, 1, 0.9);
    assertThat(score.metrics())
        .containsEntry(Metric.LONGEST_OUTAGE_MS, 500.0)
        .containsEntry(Metric.UPDATES_PER_MINUTE, 6.0);
  }

  @Test
  void aDropAfterAnAbsenceCostsOnlyItsOwnTime() {
    events(20, 1, 1);
    score.hangUp(2_000_000);
    score.returnAt(60_000_000);
    score.drop(DropCause.SUPERVISION_TIMEOUT);
    counter = 650;
    events(30, 1, 1);
    assertCharged(1, 0.5, 0.5);
  }

  @Test
  void aLostControllerIsTimeDownButNoDrop() {
    events(20, 1, 1);
    score.loseLink();
    score.reach(10_000_000);
    assertCharged(0, 0.2, 0.2);
  }
}
