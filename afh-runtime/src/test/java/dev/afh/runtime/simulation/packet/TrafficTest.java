package dev.afh.runtime.simulation.packet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.afh.api.ConnectionEvent;
import dev.afh.runtime.Fixtures;
import dev.afh.runtime.central.Central;
import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.metrics.Score;
import dev.afh.runtime.settings.LinkSettings;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Goodput, latency, drops and current, where they can be worked out by hand. */
class TrafficTest {
  private static final long SECOND = 1_000_000;

  /** The metrics of 60 s without a policy. */
  private static Map<Metric, Double> metrics(String keys, long... bursts) {
    LinkSettings settings = Fixtures.link("{model: packet, " + keys + "}");
    PacketLink link = new PacketLink(settings, ScriptedAir.of(bursts), 1);
    Central central =
        new Central(
            settings, link, context -> ConnectionEvent::activeMap, 1, PolicyCalls.UNWATCHED);
    link.start(central::accept);
    for (long left = Duration.ofMinutes(1).dividedBy(settings.interval()); left > 0; left--) {
      link.step();
    }
    Score score = central.currentPeer().orElseThrow().score();
    link.addTotalsTo(score);
    return score.metrics();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      phy: 2M, payload_bytes: 251, send_every: 0s                     | 1405.6 | 0
      phy: 2M, payload_bytes: 251, send_every: 0s, sender: peripheral | 1405.6 | 0
      payload_bytes: 100                                              | 40     | 0
      payload_bytes: 100, send_every: 1s, sender: peripheral          | 0.8    | 0
      payload_bytes: 20, send_every: 1ms                              | 160    | 0
      payload_bytes: 100, send_every: 5ms, max_packets_per_event: 1   | 40     | 0.75
      """)
  void goodputAndDrops(String keys, double kbps, double dropped) {
    Map<Metric, Double> metrics = metrics(keys + ", queue_packets: 20");
    assertThat(metrics.get(Metric.GOODPUT_KBPS)).isCloseTo(kbps, withinPercentage(0.03));
    assertThat(metrics.get(Metric.DROPPED_SHARE)).isCloseTo(dropped, within(0.002));
  }

  /**
   * A packet waits for the next anchor point, and 27 bytes then take 296 µs. The central's has to
   * be there 1.8 ms before it.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      interval: 20ms                                           | 12.096 | 21.896
      interval: 30ms, send_every: 50ms                         | 17.096 | 31.796
      interval: 20ms, sender: peripheral                       | 10.526 | 20.326
      send_every: 60ms, sender: peripheral, peripheral_latency: 9 | 10.526 | 20.326
      """)
  void latencyOnACleanLink(String keys, double median, double p99) {
    Map<Metric, Double> metrics = metrics("payload_bytes: 27, " + keys);
    assertThat(metrics.get(Metric.LATENCY_MS_MEDIAN)).isCloseTo(median, withinPercentage(0.5));
    assertThat(metrics.get(Metric.LATENCY_MS_P99)).isCloseTo(p99, withinPercentage(0.5));
  }

  @Test
  void dataForASleepingPeripheralWaitsUntilItListens() {
    Map<Metric, Double> metrics =
        metrics("payload_bytes: 27, send_every: 210ms, peripheral_latency: 9");
    assertThat(metrics.get(Metric.LATENCY_MS_MEDIAN)).isCloseTo(100, within(5.0));
  }

  /**
   * An empty exchange on 1M draws 40 × 3.7 + 80 × 4.6 + 40 × 5.2 + 80 × 4.8 = 1108 nC. On 2M,
   * receiving 251 bytes and answering draws 148 + 1048 × 5.2 + 208 + 44 × 4.8 = 6016.8 nC, and
   * waiting in vain for a fifteenth 148 + 24 × 5.2 = 272.8 nC. Having sent data on 1M, it listens
   * on for 148 + 40 × 4.6 = 332 nC.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      interval: 20ms                              | 55.4
      interval: 20ms, peripheral_latency: 9       | 5.54
      payload_bytes: 100, sender: peripheral      | 264.0
      phy: 2M, payload_bytes: 251, send_every: 0s | 4225.4
      """)
  void current(String keys, double microamperes) {
    assertThat(metrics(keys).get(Metric.PERIPHERAL_RADIO_UA)).isCloseTo(microamperes, within(1e-6));
  }

  @Test
  void aLinkWithoutDataHasNoLatency() {
    assertThat(metrics(""))
        .containsEntry(Metric.GOODPUT_KBPS, 0.0)
        .doesNotContainKeys(Metric.LATENCY_MS_MEDIAN, Metric.LATENCY_MS_P99, Metric.DROPPED_SHARE);
  }

  @Test
  void aPacketWhoseAcknowledgementIsLostIsDeliveredOnce() {
    Map<Metric, Double> metrics = metrics("payload_bytes: 100, send_every: 1s", 1030, 1110);
    assertThat(metrics.get(Metric.PDR)).isLessThan(1);
    assertThat(metrics).containsEntry(Metric.GOODPUT_KBPS, 0.8);
  }

  @Test
  void anOutageDelaysWhatTheQueueHoldsAndDropsTheRest() {
    // Of the 51 packets offered up to the first good event, ten fit.
    Map<Metric, Double> metrics = metrics("payload_bytes: 27", SECOND, 2 * SECOND);
    assertThat(metrics.get(Metric.DROPPED_SHARE)).isEqualTo(41.0 / 3000);
  }

  @Test
  void aDropLosesTheQueueAndAllThatIsOfferedUntilTheNextConnection() {
    // The link is given up at 1.08 s, and is back at 2.08 s.
    Map<Metric, Double> metrics =
        metrics("payload_bytes: 27, supervision_timeout: 100ms", SECOND, 2 * SECOND);
    assertThat(metrics.get(Metric.DROPPED_SHARE)).isEqualTo(54.0 / 3000);
    assertThat(metrics.get(Metric.LATENCY_MS_P99)).isLessThan(21 + 1.8);
  }
}
