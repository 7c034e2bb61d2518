package dev.afh.runtime.simulation.packet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import dev.afh.link.DropCause;
import dev.afh.link.LinkEvent;
import dev.afh.runtime.Fixtures;
import dev.afh.runtime.simulation.SteppedLink;
import dev.afh.runtime.simulation.model.OnePacketLink;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PacketLinkTest {
  private static final long INTERVAL = 20_000;
  private static final ChannelMap UPPER = ChannelMap.range(20, 36);

  private static SteppedLink<PacketLink> link(String keys, long... bursts) {
    return new SteppedLink<>(
        new PacketLink(Fixtures.link("{model: packet, " + keys + "}"), ScriptedAir.of(bursts), 1));
  }

  /** A letter for each interval: Acknowledged, Lost, Slept through, or down. */
  private static String run(SteppedLink<?> link, int intervals) {
    StringBuilder letters = new StringBuilder();
    for (int i = 0; i < intervals; i++) {
      int earlierDrops = link.drops.size();
      ConnectionEvent event = link.nextEvent();
      for (DropCause cause : link.drops.subList(earlierDrops, link.drops.size())) {
        letters.append(cause == DropCause.INSTANT_PASSED ? "(instant)" : "(timeout)");
      }
      if (event == null) {
        letters.append('.');
      } else {
        letters.append(event.transmitted() == 0 ? 'S' : event.acknowledged() > 0 ? 'A' : 'L');
      }
    }
    return letters.toString();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void itHopsAndChangesItsMapAsTheOnePacketLinkDoes(int algorithm) {
    String keys = "channel_selection: " + algorithm;
    SteppedLink<PacketLink> link = link(keys);
    SteppedLink<OnePacketLink> onePacket =
        new SteppedLink<>(new OnePacketLink(Fixtures.link(keys), ScriptedAir.of(), 1));
    for (int i = 0; i < 50; i++) {
      ConnectionEvent event = link.nextEvent();
      assertThat(event)
          .usingRecursiveComparison()
          .ignoringFields("crcErrors", "rxTimeout")
          .isEqualTo(onePacket.nextEvent());
      assertThat(event.activeMap()).isEqualTo(i < 17 ? ChannelMap.ALL : UPPER);
      if (i == 10) {
        link.link.update(UPPER);
        onePacket.link.update(UPPER);
      }
    }
  }

  @Test
  void itDropsAfterExactlyTheTimeoutAndReconnectsASecondLater() {
    String keys = "supervision_timeout: 100ms";
    assertThat(run(link(keys, INTERVAL, 5 * INTERVAL), 7)).isEqualTo("ALLLLAA");
    SteppedLink<PacketLink> link = link(keys, INTERVAL, 6 * INTERVAL);
    assertThat(run(link, 57)).isEqualTo("ALLLLL(timeout)" + ".".repeat(49) + "AA");
    assertThat(link.drops).containsExactly(DropCause.SUPERVISION_TIMEOUT);
  }

  @Test
  void aConnectionThatIsNeverEstablishedIsNoDrop() {
    SteppedLink<PacketLink> link = link("supervision_timeout: 100ms", INTERVAL, 70 * INTERVAL);
    // The attempt in intervals 55 to 60 fails, and the next is 50 after that.
    assertThat(run(link, 111)).isEqualTo("ALLLLL(timeout)" + ".".repeat(104) + "A");
    assertThat(link.drops).containsExactly(DropCause.SUPERVISION_TIMEOUT);
  }

  @Test
  void aPeripheralThatHearsOnlyCorruptPacketsGivesUpThoughItsNaksArrive() {
    long[] payloads =
        LongStream.range(1, 20)
            .flatMap(i -> LongStream.of(i * INTERVAL + 400, i * INTERVAL + 500))
            .toArray();
    SteppedLink<PacketLink> link =
        link("supervision_timeout: 100ms, payload_bytes: 100, max_packets_per_event: 1", payloads);
    assertThat(run(link, 12)).isEqualTo("A" + "L".repeat(10) + "(timeout).");
  }

  @Test
  void aPassedInstantEndsInSilenceAndTheNextConnectionHasTheFullMap() {
    SteppedLink<PacketLink> link = link("supervision_timeout: 200ms", INTERVAL, 7 * INTERVAL);
    run(link, 1);
    link.link.update(UPPER);
    assertThat(run(link, 11)).isEqualTo("L".repeat(10) + "(instant).");
    assertThat(link.drops).containsExactly(DropCause.INSTANT_PASSED);
    run(link, 48);
    assertThat(link.nextEvent().activeMap()).isEqualTo(ChannelMap.ALL);
  }

  @Test
  void aMapUpdateGoesAheadOfAFullQueue() {
    SteppedLink<PacketLink> link =
        link("payload_bytes: 27, send_every: 0s, max_packets_per_event: 1");
    run(link, 1);
    link.link.update(UPPER);
    assertThat(run(link, 6)).isEqualTo("AAAAAA");
    assertThat(link.nextEvent().activeMap()).isEqualTo(UPPER);
  }

  @Test
  void aMapUpdateWaitsForAPacketThatHasBeenTried() {
    SteppedLink<PacketLink> link =
        link("payload_bytes: 27, max_packets_per_event: 1", 0, 9 * INTERVAL);
    run(link, 1);
    link.link.update(UPPER);
    // The data gets through in event 9, and the update is first sent in event 10.
    assertThat(run(link, 14)).isEqualTo("LLLLLLLLAAAAAA");
    assertThat(link.nextEvent().activeMap()).isEqualTo(ChannelMap.ALL);
    assertThat(link.nextEvent().activeMap()).isEqualTo(UPPER);
  }

  @Test
  void aPeripheralThatMissesItsEventListensUntilItHearsOne() {
    assertThat(run(link("peripheral_latency: 3"), 9)).isEqualTo("ASSSASSSA");
    assertThat(run(link("peripheral_latency: 3", INTERVAL, 6 * INTERVAL), 9))
        .isEqualTo("ASSSLLASS");
  }

  /** The central's empty packet goes first and announces data, whose address is then missed. */
  @Test
  void aPeripheralSleepsAfterAnIntactPacketThoughMoreWasAnnounced() {
    SteppedLink<PacketLink> link =
        link(
            "peripheral_latency: 3, payload_bytes: 27, send_every: 60ms",
            4 * INTERVAL + 460,
            4 * INTERVAL + 500);
    assertThat(run(link, 9)).isEqualTo("ASSSASSSA");
  }

  @Test
  void aSkippedEventHasNoReportButCountsTowardsAnInstantAndATimeout() {
    SteppedLink<PacketLink> link = link("supervision_timeout: 200ms");
    link.link.update(UPPER);
    run(link, 1);
    IntStream.range(0, 5).forEach(unused -> link.link.skip());
    LinkEvent.Report report = link.nextReport();
    assertThat(List.of(report.counter(), report.event().timeMicros()))
        .containsExactly(6L, 6 * INTERVAL);
    assertThat(report.event().activeMap()).isEqualTo(UPPER);
    IntStream.range(0, 10).forEach(unused -> link.link.skip());
    assertThat(run(link, 1)).isEqualTo("(timeout).");
  }

  @Test
  void aPolicyIsShownSilenceOnlyWhereThePeripheralWasDue() {
    // In event 4 the peripheral hears the central, its answer is lost, and it sleeps again.
    SteppedLink<PacketLink> link =
        link("peripheral_latency: 3", 4 * INTERVAL + 230, 4 * INTERVAL + 310);
    assertThat(IntStream.range(0, 9).map(i -> link.nextReport().observed().lost()))
        .containsExactly(0, 0, 0, 0, 1, 0, 0, 0, 0);
    // Data wakes it early in event 5, in vain. No central can know of that.
    SteppedLink<PacketLink> early =
        link(
            "peripheral_latency: 20, sender: peripheral, payload_bytes: 8, send_every: 100ms",
            5 * INTERVAL,
            6 * INTERVAL);
    run(early, 5);
    LinkEvent.Report report = early.nextReport();
    assertThat(report.event().lost()).isOne();
    assertThat(report.observed().transmitted()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"every_try, 15, 14", "first_try, 1, 0"})
  void aPolicyCanBeShownTheFirstTryAlone(String samples, int transmitted, int acknowledged) {
    SteppedLink<PacketLink> link =
        link("payload_bytes: 100, send_every: 0s, policy_samples: " + samples, 400, 500);
    LinkEvent.Report report = link.nextReport();
    assertThat(report.event().transmitted()).isEqualTo(15);
    ConnectionEvent shown = report.observed();
    assertThat(List.of(shown.transmitted(), shown.acknowledged()))
        .containsExactly(transmitted, acknowledged);
  }

  @Test
  void dataWakesThePeripheralUntilItIsAcknowledged() {
    SteppedLink<PacketLink> link =
        link("peripheral_latency: 20, sender: peripheral, payload_bytes: 8, send_every: 100ms");
    assertThat(run(link, 11)).isEqualTo("AASSSAASSSA");
  }

  @Test
  void aSleepingPeripheralGetsItsMapInTime() {
    SteppedLink<PacketLink> link = link("peripheral_latency: 10");
    run(link, 1);
    link.link.update(UPPER);
    // It stays awake for one more event, which confirms that its acknowledgement arrived.
    assertThat(run(link, 23)).isEqualTo("S".repeat(10) + "AA" + "S".repeat(10) + "A");
    assertThat(link.nextEvent().activeMap()).isEqualTo(UPPER);
  }
}
