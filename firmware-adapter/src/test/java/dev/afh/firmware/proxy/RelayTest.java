package dev.afh.firmware.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.BoardMessage;
import dev.afh.firmware.hci.H4Framer;
import dev.afh.firmware.hci.PacketTap;
import dev.afh.firmware.hci.PortContext;
import dev.afh.firmware.hci.WireFaults;
import dev.afh.firmware.nordic.Nordic;
import dev.afh.firmware.transport.Port;
import dev.afh.firmware.transport.Transport;
import dev.afh.link.ConnectionParameters;
import dev.afh.link.LinkEvent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The proxy's decisions, on literal bytes, without threads and on a clock that the test moves. */
class RelayTest {
  private static final String RESET = "01 03 0C 00";
  private static final String VERSION = "01 01 10 00";
  private static final String REPORTS_ON = "01 04 FD 01 01";
  private static final String REPORTS_OFF = "01 04 FD 01 00";
  private static final String READ_BUFFER_SIZE = "01 02 20 00";
  private static final String READ_MAP = "01 15 20 02 01 00";
  private static final String NORDICS_VERSION = "04 0E 0C 01 01 10 00 0D 00 10 0D 59 00 00 10";
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  private final Wire host = new Wire();
  private final Wire controller = new Wire();
  private final List<LinkEvent> events = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final Map<Integer, Integer> counters = new HashMap<>();
  private final WireFaults faults = new WireFaults();
  private long nowNanos;
  private Adaptation adaptation;
  private Relay relay;

  /** Keeps what the relay sends to one side. */
  private final class Wire implements Transport {
    final Endpoint endpoint = new Endpoint(this, () -> nowNanos);
    private byte[] written;

    /** What has been sent since the last call. */
    String take() {
      written = new byte[0];
      if (endpoint.unwritten() > 0) {
        endpoint.flush();
      }
      return HEX.formatHex(written);
    }

    @Override
    public int read(byte[] buffer) {
      throw new AssertionError("the relay never reads");
    }

    @Override
    public void write(byte[] bytes) {
      written = bytes;
    }

    @Override
    public void close() {}
  }

  private void open(String allowed, int floor) {
    PortContext context =
        new PortContext(
            Nordic.VENDOR,
            () -> nowNanos,
            PacketTap.NONE,
            faults,
            events::add,
            message -> {
              if (message instanceof BoardMessage.Warning warning) {
                warnings.add(warning.message());
              }
            });
    adaptation =
        new Adaptation(
            new ProxySettings(
                new Port("unused", Port.DEFAULT_BAUD),
                ChannelMap.parse(allowed),
                floor,
                Optional.empty(),
                Duration.ofMinutes(1)),
            context);
    relay = new Relay(adaptation, context);
    relay.attachController(controller.endpoint);
    relay.attachHost(host.endpoint);
  }

  /** Up to the proxy's command for the reports, which is left unanswered. */
  private void wake(String allowed, int floor) {
    open(allowed, floor);
    hostSends(RESET);
    accept(RESET);
    assertThat(host.take()).isEqualTo(success(RESET));
    assertThat(controller.take()).isEqualTo(VERSION);
    controllerSends(NORDICS_VERSION);
  }

  /** With one link, on the allowed channels, and free to send a map. */
  private void start(String allowed, int floor) {
    wake(allowed, floor);
    accept(REPORTS_ON);
    if (!allowed.equals("0-36")) {
      accept(classify(allowed));
      pass(1000);
    }
    connect(1, 1);
  }

  private void hostSends(String hex) {
    byte[] bytes = HEX.parseHex(hex);
    H4Framer.lossless(
            H4Framer.Sender.HOST, packet -> relay.fromHost(host.endpoint, packet), stray -> {})
        .feed(bytes, 0, bytes.length);
  }

  private void controllerSends(String hex) {
    byte[] bytes = HEX.parseHex(hex);
    relay.fromController(bytes, bytes.length);
  }

  /** The controller must have been sent just this command, and carries it out. */
  private void accept(String command) {
    assertThat(controller.take()).isEqualTo(command);
    controllerSends(success(command));
  }

  private static String success(String command) {
    return "04 0E 04 01 " + command.substring(3, 8) + " 00";
  }

  private static String classify(String channels) {
    return "01 14 20 05 " + HEX.formatHex(ChannelMap.parse(channels).toBytes());
  }

  private void connect(int handle, int peer) {
    counters.remove(handle);
    controllerSends(
        "04 3E 13 01 00 %02X 00 00 01 %02X 00 00 00 00 C0 10 00 00 00 90 01 00"
            .formatted(handle, peer));
    host.take();
  }

  private void disconnect(int handle) {
    controllerSends("04 05 04 00 %02X 00 08".formatted(handle));
    host.take();
  }

  /** Enough clean events on a channel for a map to reach its instant. */
  private void reachInstant(int handle, int channel) {
    for (int event = 0; event < 8; event++) {
      controllerSends(
          "04 FF 0D 80 %02X 00 %02X 00 %02X 01 00 00 00 00 00 00"
              .formatted(handle, counters.merge(handle, 1, Integer::sum), channel));
    }
  }

  /** The policy's map goes out, and reaches its instant on link 1. */
  private void apply(String channels) {
    ChannelMap map = ChannelMap.parse(channels);
    relay.update(map);
    accept(classify(channels));
    reachInstant(1, map.channels()[0]);
  }

  private void pass(long millis) {
    nowNanos += TimeUnit.MILLISECONDS.toNanos(millis);
    relay.tick();
  }

  /** The controller is sent nothing until just so much time has passed. */
  private void assertQuietFor(long millis) {
    pass(millis - 1);
    assertThat(controller.take()).isEmpty();
    pass(1);
  }

  @Test
  void theHostsMapAndThePolicysGoOutASecondApart() {
    start("0-36", 2);
    apply("0-19");
    hostSends(classify("10-36"));
    assertThat(host.take()).as("answered at once").isEqualTo(success(classify("10-36")));
    assertThat(relay.canUpdate()).isFalse();
    assertQuietFor(1000);
    accept(classify("10-19"));
    assertThat(host.take()).isEmpty();
  }

  @Test
  void theHostsMapWaitsFiveSecondsAtMostForAnInstant() {
    start("0-36", 2);
    relay.update(ChannelMap.parse("0-19"));
    accept(classify("0-19"));
    hostSends(classify("10-36"));
    assertQuietFor(5000);
    accept(classify("10-19"));
  }

  @ParameterizedTest
  @CsvSource({
    "0-36, 20-24, 5-21, 4, '5-6,20-21'",
    "10-36, 20-24, 5-21, 4, '10-11,20-21'",
    "0-36, 20-24, 19-21, 5, 19-21",
    "10-36, 20-24, 5-20, 4, 10-20",
    "10-36, 20-24, 0-10, 4, 0-10"
  })
  void theFloorIsFilledFromWhatTheHostAndTheMaskAllow(
      String allowed, String policys, String hosts, int floor, String expected) {
    start(allowed, floor);
    apply(policys);
    hostSends(classify(hosts));
    pass(1000);
    accept(classify(expected));
    reachInstant(1, ChannelMap.parse(expected).channels()[0]);
    pass(1000);
    assertThat(controller.take()).as("the filled map stands").isEmpty();
  }

  @Test
  void theFloorKeepsChannelsThatTheControllerHas() {
    start("0-36", 4);
    apply("20-30");
    pass(1000);
    hostSends(classify("0-24"));
    accept(classify("20-24"));
    reachInstant(1, 20);
    pass(1000);
    relay.update(ChannelMap.parse("23-30"));
    accept(classify("20-21,23-24"));
  }

  @Test
  void onlyTheEndOfTheLastLinkBringsBackTheAllowedChannels() {
    start("0-35", 2);
    apply("0-19");
    connect(2, 2);
    disconnect(1);
    pass(2000);
    assertThat(controller.take()).isEmpty();
    disconnect(2);
    accept(classify("0-35"));
    assertThat(adaptation.policyMap()).isEqualTo(ChannelMap.parse("0-35"));
  }

  @ParameterizedTest
  @CsvSource({
    "05, true",
    "13, true",
    "14, true",
    "15, true",
    "16, true",
    "08, false",
    "22, false",
    "28, false",
    "3D, false",
    "3E, false"
  })
  void onlyAHangUpLeavesTheMapAndOnlyForATime(String reason, boolean isKept) {
    start("0-36", 2);
    apply("0-19");
    pass(1000);
    controllerSends("04 05 04 00 01 00 " + reason);
    if (isKept) {
      assertQuietFor(60_000);
    }
    accept(classify("0-36"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aMapThatCameWhileTheHostWasConnectingIsRepeated(boolean hasCome) {
    start("0-36", 2);
    String create = "01 0D 20 19" + " 00".repeat(25);
    hostSends(create);
    accept(create);
    if (hasCome) {
      apply("0-19");
    }
    connect(2, 2);
    pass(1000);
    assertThat(controller.take()).isEqualTo(hasCome ? classify("0-19") : "");
  }

  @Test
  void onZephyrsControllerTheSlowestLinkSetsThePace() {
    open("0-36", 2);
    hostSends(RESET);
    accept(RESET);
    controller.take();
    controllerSends(NORDICS_VERSION.replace("59 00", "F1 05"));
    accept(REPORTS_ON);
    connect(1, 1);
    connect(2, 2);
    apply("0-19");
    pass(1000);
    assertThat(relay.canUpdate()).isFalse();
    reachInstant(2, 0);
    assertThat(relay.canUpdate()).isTrue();
  }

  @Test
  void aMapThatIsKeptComesBackAfterAReset() {
    start("0-36", 2);
    apply("0-19");
    pass(1000);
    controllerSends("04 05 04 00 01 00 16");
    hostSends(RESET);
    accept(RESET);
    accept(REPORTS_ON);
    accept(classify("0-19"));
  }

  @Test
  void aLinkThatEndedUnseenEndsWhenItsHandleOrItsPeerComesBack() {
    start("0-36", 2);
    connect(1, 2);
    connect(3, 2);
    ConnectionParameters parameters = new ConnectionParameters(Duration.ofMillis(20), 0);
    assertThat(events)
        .containsExactly(
            new LinkEvent.Connected("C0:00:00:00:00:01", parameters),
            new LinkEvent.Disconnected("C0:00:00:00:00:01", Optional.empty()),
            new LinkEvent.Connected("C0:00:00:00:00:02", parameters),
            new LinkEvent.Disconnected("C0:00:00:00:00:02", Optional.empty()),
            new LinkEvent.Connected("C0:00:00:00:00:02", parameters));
  }

  @Test
  void linkTimeFollowsTheClockOnlyWhileNoLinkReports() {
    start("0-36", 2);
    reachInstant(1, 0);
    pass(3000);
    assertThat(adaptation.tracker().timeMicros()).isEqualTo(140_000);
    reachInstant(1, 0);
    disconnect(1);
    pass(3000);
    assertThat(adaptation.tracker().timeMicros()).isEqualTo(3_300_000);
  }

  @ParameterizedTest
  @CsvSource({
    "59 00, CONFIG_BT_CTLR_SDC_QOS_CONN_EVENT_REPORT=y, CONFIG_AFH",
    "F1 05, CONFIG_AFH_CONTROLLER_REPORTS=y, SoftDevice"
  })
  void bothControllersAreAskedForReportsAndEachRefusalHasItsOwnRemedy(
      String company, String remedy, String other) {
    open("0-36", 2);
    hostSends(RESET);
    accept(RESET);
    assertThat(controller.take()).isEqualTo(VERSION);
    controllerSends(NORDICS_VERSION.replace("59 00", company));
    assertThat(controller.take()).isEqualTo(REPORTS_ON);
    controllerSends("04 0F 04 01 01 04 FD");
    assertThat(warnings).singleElement().asString().contains(remedy).doesNotContain(other);
  }

  @Test
  void silenceOfFiveSecondsAndSixIntervalsTakesThePolicysMapBack() {
    start("0-36", 2);
    apply("0-19");
    assertQuietFor(5121);
    accept(READ_MAP);
    accept(REPORTS_ON);
    accept(classify("0-36"));
    assertThat(warnings).singleElement().asString().contains("sends no QoS reports");
  }

  @Test
  void anUnansweredCommandOfTheProxysHoldsTheHostForASecondAndIsRepeatedAfterTen() {
    wake("0-36", 2);
    assertThat(controller.take()).isEqualTo(REPORTS_ON);
    hostSends(READ_BUFFER_SIZE);
    assertQuietFor(1000);
    accept(READ_BUFFER_SIZE);
    assertThat(warnings).singleElement().asString().contains("QOS_REPORT_ENABLE (0xFD04)");
    assertQuietFor(10_000);
    accept(REPORTS_ON);
    assertThat(host.take()).isEqualTo(success(READ_BUFFER_SIZE));
  }

  @ParameterizedTest
  @CsvSource({VERSION + ", 5000", RESET + ", 1000"})
  void aCommandOfTheHostsGetsFiveSecondsUnlessTheHostHasGivenUp(String next, long millis) {
    start("0-36", 2);
    hostSends(READ_BUFFER_SIZE + " " + next);
    assertThat(controller.take()).isEqualTo(READ_BUFFER_SIZE);
    assertQuietFor(millis);
    accept(next);
    assertThat(warnings).isEmpty();
  }

  @Test
  void timeInWhichTheControllerTakesNoBytesDoesNotCount() {
    wake("0-36", 2);
    hostSends(READ_BUFFER_SIZE);
    pass(60_000);
    assertThat(controller.take()).isEqualTo(REPORTS_ON);
    assertQuietFor(1000);
    accept(READ_BUFFER_SIZE);
  }

  @Test
  void creditsWaitForACommandOfTheProxysAndThenGoFirst() {
    start("0-36", 2);
    String first = "01 35 0C 05 01 01 00 01 00";
    String second = "01 35 0C 05 01 01 00 02 00";
    relay.update(ChannelMap.parse("0-19"));
    hostSends(READ_BUFFER_SIZE + " " + first + " " + second);
    accept(classify("0-19"));
    assertThat(controller.take()).isEqualTo(first + " " + second + " " + READ_BUFFER_SIZE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void creditsWaitForALateAnswerOrTenSecondsMore(boolean isAnswered) {
    wake("0-36", 2);
    assertThat(controller.take()).isEqualTo(REPORTS_ON);
    hostSends("01 35 0C 05 01 01 00 01 00");
    pass(1000);
    pass(9_999);
    assertThat(controller.take()).isEmpty();
    if (isAnswered) {
      controllerSends(success(REPORTS_ON));
    } else {
      pass(1);
    }
    assertThat(controller.take()).startsWith("01 35 0C 05 01 01 00 01 00");
  }

  @Test
  void noHostIsTakenWithoutAController() {
    start("0-36", 2);
    relay.detachController();
    assertThat(relay.takeDismissedHost()).isSameAs(host.endpoint);
    assertThat(relay.attachHost(host.endpoint)).isFalse();
    relay.attachController(controller.endpoint);
    assertThat(relay.attachHost(host.endpoint)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"1400, false, false", "2100, true, false", "2100, false, true"})
  void aHostIsHungUpOnIfItStaysSilentAfterItsResetWasAnsweredLate(
      long millis, boolean goesOn, boolean isHungUpOn) {
    start("0-36", 2);
    hostSends(RESET);
    assertThat(controller.take()).isEqualTo(RESET);
    pass(millis);
    controllerSends(success(RESET));
    if (goesOn) {
      hostSends(READ_BUFFER_SIZE);
    }
    pass(5000 - millis);
    assertThat(relay.takeDismissedHost() != null).isEqualTo(isHungUpOn);
  }

  @Test
  void aSilentControllerGetsOneWarningForEachTimeThatItFails() {
    open("0-36", 2);
    for (int failure = 1; failure <= 2; failure++) {
      for (int attempt = 0; attempt < 3; attempt++) {
        hostSends(RESET);
        pass(4999);
        assertThat(relay.takeDismissedHost()).isNull();
        pass(1);
        assertThat(relay.takeDismissedHost()).isSameAs(host.endpoint);
        relay.attachHost(host.endpoint);
      }
      assertThat(warnings)
          .hasSize(failure)
          .allMatch(warning -> warning.contains("does not answer the host's Reset"));
      hostSends(RESET);
      controllerSends(success(RESET) + " " + NORDICS_VERSION + " " + success(REPORTS_ON));
    }
  }

  @ParameterizedTest
  @CsvSource({"04 0E 04 01 15 20 02, lost its links", "'', stopped answering"})
  void aControllerThatHasRestartedOrHangsBehindAnOpenPortLosesItsHost(String answer, String cause) {
    start("0-36", 2);
    pass(6000);
    assertThat(controller.take()).isEqualTo(READ_MAP);
    controllerSends(answer);
    pass(1000);
    assertThat(host.take()).isEmpty();
    assertThat(relay.takeDismissedHost()).isSameAs(host.endpoint);
    assertThat(events).last().isInstanceOf(LinkEvent.Disconnected.class);
    assertThat(warnings).singleElement().asString().contains(cause);
  }

  @Test
  void theNextHostGetsOnlyItsOwnAnswerFromAControllerThatWasFrozen() {
    start("0-36", 2);
    hostSends(RESET);
    pass(5000);
    relay.attachHost(host.endpoint);
    hostSends(RESET);
    controllerSends(success(RESET) + " " + success(RESET));
    assertThat(host.take()).isEqualTo(success(RESET));
  }

  @Test
  void anAssertionAtTheFirstResetIsNamedToo() {
    open("0-36", 2);
    hostSends(RESET);
    controllerSends("04 FF 0A AA 6C 6C 2E 63 00 2A 00 00 00");
    assertThat(warnings).singleElement().asString().contains("assertion at ll.c:42");
  }

  @Test
  void anAssertionIsNamedAndPassedOnAndEndsTheHostsLinks() {
    start("0-36", 2);
    String assertion = "04 FF 0A AA 6C 6C 2E 63 00 2A 00 00 00";
    controllerSends(assertion);
    pass(60_000);
    assertThat(host.take()).isEqualTo(assertion);
    assertThat(relay.takeDismissedHost()).isSameAs(host.endpoint);
    assertThat(events).last().isInstanceOf(LinkEvent.Disconnected.class);
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("assertion at ll.c:42", "reset button");
  }

  @Test
  void aHardwareErrorIsNamedAndLeftToTheHost() {
    start("0-36", 2);
    controllerSends("04 10 01 03");
    pass(60_000);
    accept(READ_MAP);
    assertThat(host.take()).isEqualTo("04 10 01 03");
    assertThat(relay.takeDismissedHost()).isNull();
    assertThat(warnings).singleElement().asString().contains("hardware error 3");
  }

  @ParameterizedTest
  @CsvSource({
    "a connected stream, 04 3E 04 19 00 09 00, 0-5, 1",
    "in its second version, 04 3E 04 2A 00 09 00, 0-18, 1",
    "a broadcast, 04 3E 03 1B 00 01, 0-5, 1",
    "enough channels, 04 3E 04 19 00 09 00, 0-19, 0",
    "a failed stream, 04 3E 04 19 3E 09 00, 0-5, 0",
    "an ended stream, 04 3E 04 19 00 09 00 04 05 04 00 09 00 16, 0-5, 0",
    "an ended broadcast, 04 3E 03 1B 00 01 04 3E 03 1C 01 16, 0-5, 0",
    "a stream on a peer's map, 04 3E 07 1A 02 00 09 00 00 00 04 3E 04 19 00 09 00, 0-5, 0"
  })
  void aSmallMapUnderAStreamGetsOneWarning(String kind, String told, String map, int count) {
    start("0-36", 2);
    controllerSends(told);
    apply(map);
    pass(20);
    pass(20);
    assertThat(warnings)
        .as(kind)
        .hasSize(count)
        .allMatch(warning -> warning.contains("link.min_channels"));
  }

  @Test
  void theHostsOwnSmallMapUnderAStreamIsItsOwnAffair() {
    start("0-36", 2);
    controllerSends("04 3E 04 19 00 09 00");
    hostSends(classify("0-5"));
    accept(classify("0-5"));
    pass(20);
    assertThat(warnings).isEmpty();
  }

  @Test
  void noiseAndImpossibleReportsAreCounted() {
    start("0-36", 2);

    controllerSends("AA BB");
    controllerSends("04 FF 0D 80 01 00 01 00 25 01 00 00 00 00 00 00");
    controllerSends("04 FF 0D 80 01 00 01 00 05 01 00 00 00 02 00 00");

    assertThat(faults.noiseBytes()).hasValue(2);
    assertThat(faults.malformedEvents()).as("on channel 37").hasValue(1);
    assertThat(faults.excessNaks()).hasValue(1);
  }

  @Test
  void theFirstResetIsRepeatedOnceBehindZeros() {
    open("0-36", 2);
    hostSends(RESET);
    assertThat(controller.take()).isEqualTo(RESET);
    assertQuietFor(1000);
    assertThat(controller.take()).isEqualTo("00 ".repeat(260) + RESET);
    pass(1000);
    assertThat(controller.take()).isEmpty();
  }

  @Test
  void aResetsAnswerInsideHalfAPacketCountsOnceTheControllerIsQuiet() {
    start("0-36", 2);
    hostSends(RESET);
    controller.take();
    controllerSends("02 01 20 FF 00 " + success(RESET));
    pass(250);
    assertThat(host.take()).isEmpty();
    pass(1);
    assertThat(host.take()).isEqualTo(success(RESET));
  }

  @Test
  void reportsThatTheHostTurnedOnOutlastTheProxysHangingUp() {
    start("0-36", 2);
    hostSends(REPORTS_ON);
    accept(REPORTS_ON);
    relay.leave();
    relay.detachHost(host.endpoint);
    pass(20);
    assertThat(controller.take()).isEmpty();
  }

  @Test
  void leavingKeepsTheReportsOnUntilTheInstantAndThenRestoresAll() {
    start("0-36", 2);
    relay.update(ChannelMap.parse("0-19"));
    accept(classify("0-19"));
    relay.leave();
    pass(1000);
    assertThat(controller.take()).isEmpty();
    reachInstant(1, 0);
    accept(REPORTS_OFF);
    assertThat(relay.isRestored()).isFalse();
    accept(classify("0-36"));
    assertThat(relay.isRestored()).isTrue();
    assertThat(host.take()).isEmpty();
  }
}
