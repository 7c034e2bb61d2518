package dev.afh.runtime.central;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.EnergySurvey;
import dev.afh.api.LinkContext;
import dev.afh.link.ConnectionParameters;
import dev.afh.link.DropCause;
import dev.afh.link.LinkEvent;
import dev.afh.link.MapPort;
import dev.afh.runtime.Fixtures;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.settings.LinkSettings;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CentralTest {
  private static final String PEER = "sensor";
  private static final ConnectionParameters FIRST =
      new ConnectionParameters(Duration.ofMillis(20), 0);

  private final List<ChannelMap> sent = new ArrayList<>();

  private final Deque<ChannelSelector> selectors = new ArrayDeque<>();
  private final List<LinkContext> contexts = new ArrayList<>();
  private Central central;

  private void start(String linkYaml) {
    LinkSettings settings = Fixtures.link(linkYaml);
    MapPort port =
        new MapPort() {
          @Override
          public ChannelMap sentMap() {
            return sent.isEmpty() ? settings.allowedChannels() : sent.get(sent.size() - 1);
          }

          @Override
          public boolean canUpdate() {
            return true;
          }

          @Override
          public void update(ChannelMap map) {
            sent.add(map);
            central.accept(new LinkEvent.MapAccepted(map));
          }
        };
    central =
        new Central(
            settings,
            port,
            context -> {
              contexts.add(context);
              return selectors.remove();
            },
            1,
            PolicyCalls.UNWATCHED);
  }

  private void start(String linkYaml, ChannelSelector selector) {
    start(linkYaml);
    connect(PEER, selector);
  }

  private void connect(String peer, ChannelSelector selector) {
    selectors.add(selector);
    central.accept(new LinkEvent.Connected(peer, FIRST));
  }

  private void hangUp(String peer) {
    central.accept(new LinkEvent.Disconnected(peer, Optional.empty(), /* isHangUp= */ true));
  }

  private void report(ConnectionEvent event) {
    report(PEER, event);
  }

  private void report(String peer, ConnectionEvent event) {
    central.accept(
        new LinkEvent.Report(peer, event.timeMicros() / 20_000, 0, FIRST.interval(), event));
  }

  private Map<Metric, Double> metrics() {
    return central.peers().get(PEER).score().metrics();
  }

  private static ConnectionEvent event(
      long counter, int transmitted, int acknowledged, int mapSize) {
    return new ConnectionEvent(
        0, counter * 20_000, transmitted, acknowledged, ChannelMap.range(0, mapSize - 1));
  }

  @ParameterizedTest
  @CsvSource({"none, 20-25", "3, '3,20-24'", "'3,4', '3-4,20-23'"})
  void aSmallMapIsFilledWithActiveChannelsFirst(String wanted, String expected) {
    start(
        "{}",
        event -> event.timeMicros() == 0 ? ChannelMap.range(20, 30) : ChannelMap.parse(wanted));
    for (int counter = 0; counter < 10; counter++) {
      report(event(counter, 1, 1, 37));
    }
    assertThat(sent).extracting(ChannelMap::toRanges).containsExactly("20-30", expected);
    assertThat(metrics()).containsEntry(Metric.MAP_CORRECTIONS, 1.0);
  }

  @Test
  void neitherAWishNorTheFloorOverridesTheMask() {
    Random random = new Random(1);
    start(
        "{min_channels: 15, blocked_channels: [0, 35-36], blocked_wifi_channels: [6]}",
        event -> ChannelMap.of(random.ints(random.nextInt(30), 0, 37).toArray()));
    for (int counter = 0; counter < 500; counter++) {
      report(event(counter, 1, 1, 37));
    }
    // Wi-Fi channel 6 is at 2437 MHz, so it blocks 2426 to 2448 MHz: data channels 11 to 21.
    assertThat(sent).hasSizeGreaterThan(400).allMatch(map -> map.size() >= 15);
    assertThat(sent.stream().reduce(ChannelMap.NONE, ChannelMap::union).toRanges())
        .isEqualTo("1-10,22-34");
  }

  @Test
  void scoresAWorkedExample() {
    start("{}", event -> ChannelMap.range(0, 9));
    List.of(event(0, 1, 1, 37), event(1, 1, 0, 30), event(2, 3, 0, 20), event(3, 3, 2, 10))
        .forEach(this::report);
    assertThat(metrics())
        .containsEntry(Metric.PDR, 3 / 8.0)
        .containsEntry(Metric.UPDATES_PER_MINUTE, 750.0)
        .containsEntry(Metric.CONTROL_OVERHEAD, 1 / 4.0)
        .containsEntry(Metric.TOTAL_OVERHEAD, 6 / 4.0)
        .containsEntry(Metric.MEDIAN_CHANNELS, 20.0)
        .containsEntry(Metric.MEAN_CHANNELS, 24.25)
        .containsEntry(Metric.MIN_CHANNELS, 10.0)
        .containsEntry(Metric.LONGEST_OUTAGE_MS, 40.0);
  }

  @Test
  void aGapIsNeitherLossNorOutage() {
    start("{}", event -> ChannelMap.ALL);
    List.of(event(0, 1, 1, 37), event(1, 1, 0, 37), event(500, 1, 0, 37), event(501, 1, 1, 37))
        .forEach(this::report);
    assertThat(metrics())
        .containsEntry(Metric.PDR, 0.5)
        .containsEntry(Metric.LONGEST_OUTAGE_MS, 20.0);
  }

  /** Of those 11, each wants 4, 5 and 7: more than its 10, 13 and 19 of all 37. */
  @ParameterizedTest
  @CsvSource({"0-19, 10-29, 5-36, 10-19", "0-9, 8-20, 18-36, '0-1,8-9,18-24'"})
  void severalPeersGetWhatAllWantOrElseACompromise(
      String first, String second, String third, String expected) {
    start("{}");
    List<String> peers = List.of(first, second, third);
    peers.forEach(wanted -> connect(wanted, event -> ChannelMap.parse(wanted)));
    peers.forEach(peer -> report(peer, event(0, 1, 1, 37)));
    assertThat(sent.get(sent.size() - 1).toRanges()).isEqualTo(expected);

    hangUp(first);
    hangUp(second);
    assertThat(central.wanted().toRanges()).as("a peer that has gone has no say").isEqualTo(third);
  }

  @Test
  void theTimeThatALinkIsDownIsAnOutageAndNoLoss() {
    start("{}", event -> ChannelMap.ALL);
    report(event(0, 1, 1, 37));
    report(event(1, 1, 0, 37));
    central.accept(new LinkEvent.Disconnected(PEER, Optional.empty()));
    connect(PEER, event -> ChannelMap.ALL);
    report(event(100, 1, 0, 37));
    report(event(101, 1, 1, 37));
    assertThat(metrics())
        .containsEntry(Metric.PDR, 0.5)
        .containsEntry(Metric.LONGEST_OUTAGE_MS, 2000.0);
  }

  /** A method that the SPI gains fails this until the central calls it. */
  @Test
  void aSelectorHearsOfEverythingInOrder() {
    List<String> calls = new ArrayList<>();
    List<Object> told = new ArrayList<>();
    InvocationHandler recorder =
        (proxy, method, arguments) -> {
          calls.add(method.getName());
          if (method.getName().equals("onParameters")) {
            told.add(arguments[0]);
          }
          return method.isDefault()
              ? InvocationHandler.invokeDefault(proxy, method, arguments)
              : ChannelMap.ALL;
        };
    start(
        "{}",
        (ChannelSelector)
            java.lang.reflect.Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {ChannelSelector.class}, recorder));
    ConnectionParameters subrated = new ConnectionParameters(FIRST.interval(), 0, 4);
    report(event(0, 1, 1, 37));
    central.accept(new LinkEvent.ParametersChanged(PEER, FIRST));
    central.accept(new LinkEvent.ParametersChanged(PEER, subrated));
    central.accept(new LinkEvent.Survey(new EnergySurvey(0, new int[ChannelMap.CHANNEL_COUNT])));
    hangUp(PEER);
    central.finish(central.peers().get(PEER), 1_000_000);
    assertThat(calls)
        .containsExactly(
            "onParameters", "onEvent", "onParameters", "onSurvey", "onHangUp", "onEnd", "counters")
        .containsAll(Stream.of(ChannelSelector.class.getMethods()).map(Method::getName).toList());
    assertThat(told).containsExactly(FIRST, subrated);
  }

  @Test
  void eachConnectionHasItsOwnSelectorAndRandomNumbersAndTheirCountersAddUp() {
    class Counting implements ChannelSelector {
      private long ends;

      @Override
      public ChannelMap onEvent(ConnectionEvent event) {
        return ChannelMap.ALL;
      }

      @Override
      public void onEnd() {
        ends++;
      }

      @Override
      public Map<String, Long> counters() {
        return Map.of("ends", ends);
      }
    }
    start("{}", new Counting());
    central.accept(new LinkEvent.Disconnected(PEER, Optional.of(DropCause.INSTANT_PASSED)));
    connect(PEER, new Counting());
    connect("another", new Counting());
    central.finish(central.peers().get(PEER), 0);
    assertThat(central.peers().get(PEER).counters()).containsExactly(Map.entry("ends", 2L));
    assertThat(contexts)
        .extracting(context -> context.random().nextLong())
        .hasSize(3)
        .doesNotHaveDuplicates();
    assertThat(metrics())
        .containsEntry(Metric.LINK_DROPS, 1.0)
        .containsEntry(Metric.INSTANTS_PASSED, 1.0)
        .containsEntry(Metric.SUPERVISION_TIMEOUTS, 0.0);
  }

  @Test
  void pacingOutlastsAConnection() {
    start("min_update_spacing: 1s", event -> ChannelMap.range(0, 9));
    report(event(0, 1, 1, 37));
    hangUp(PEER);
    connect(PEER, event -> ChannelMap.range(10, 19));
    report(event(49, 1, 1, 37));
    assertThat(sent).hasSize(1);
    report(event(50, 1, 1, 37));
    assertThat(sent).extracting(ChannelMap::toRanges).containsExactly("0-9", "10-19");
  }

  @Test
  void aFailureNamesTheCallAndThePeerWhichCanGoOnWithoutItsPolicy() {
    start("{}", event -> event.timeMicros() == 0 ? ChannelMap.range(0, 9) : null);
    report(event(0, 1, 1, 37));
    connect("another", event -> ChannelMap.range(0, 29));
    assertThatThrownBy(() -> report(event(1, 1, 1, 37)))
        .isInstanceOf(PolicyFailure.class)
        .hasMessageStartingWith("onEvent at 20ms returned null");
    central.stopPolicy(central.currentPeer().orElseThrow());
    report(event(2, 1, 1, 37));
    report("another", event(2, 1, 1, 37));
    assertThat(central.wanted().toRanges()).isEqualTo("0-29");
  }
}
