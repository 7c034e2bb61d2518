package dev.afh.distribution;

import static dev.afh.distribution.H4Socket.answer;
import static dev.afh.distribution.H4Socket.command;
import static dev.afh.distribution.ScriptedController.CLASSIFY;
import static dev.afh.distribution.ScriptedController.REPORTS;
import static dev.afh.distribution.ScriptedController.RESET;
import static dev.afh.distribution.ScriptedController.VERSION;
import static dev.afh.distribution.ScriptedController.VIRTUAL;
import static dev.afh.distribution.ScriptedController.octets;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.afh.api.ChannelMap;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever goes wrong in or around the proxy, the application goes on. */
class ProxyFaultsIT extends ProxyFixture {
  private static void assertHungUp(H4Socket socket) {
    assertThatIOException()
        .isThrownBy(socket::next)
        .isInstanceOfAny(EOFException.class, SocketException.class);
  }

  @ParameterizedTest
  @CsvSource({THROW + ", on purpose", HANG + ", did not return"})
  void aPolicyThatFailsIsTakenOffEveryLinkWithOneWarning(int fault, String cause)
      throws IOException {
    start();
    connect(1);
    connect(2);
    succeeds(CLASSIFY, octets("5-36"));
    controller.reportUntilMap("5-19", 1, 2);
    controller.report(1, 1, 0, fault);
    assertApplicationRuns();
    controller.reportUntil(() -> proxy.err().contains(cause), 1, 2);
    controller.reportUntilMap("5-36", 1, 2);
    connect(3);
    controller.report(2, 1, 0, fault);
    controller.report(3, 1, 0, fault);
    assertApplicationRuns();

    Afh.Outcome outcome = stop();
    assertThat(warnings()).singleElement().asString().contains(cause, "every link goes on");
    assertThat(outcome.code()).isEqualTo(1);
    assertThat(outcome.json().get("results")).hasSize(2);
  }

  @Test
  void theMapOfAPolicyThatHasFailedDoesNotOutliveAHangUp() throws IOException {
    start("--set", "link.remember_for=1d");
    connect(1);
    controller.reportUntilMap(WANTED, 1);
    controller.report(1, 1, 0, THROW);
    controller.send(ScriptedController.disconnection(1, 0x16));
    Afh.eventually(() -> controller.map.equals(ChannelMap.ALL));
    assertThat(warnings()).singleElement().asString().contains("on purpose");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--record", "--snoop"})
  @EnabledOnOs(OS.LINUX)
  void aFullDiskStopsOnlyTheFile(String flag) throws IOException {
    start(flag, "/dev/full");
    connect(1);
    controller.reportUntil(() -> !warnings().isEmpty(), 1);
    controller.reportUntilMap(WANTED, 1);
    assertApplicationRuns();
    Afh.Outcome outcome = stop();
    assertThat(warnings()).singleElement().asString().contains("cannot be written any further");
    assertThat(outcome.code()).isEqualTo(1);
    assertThat(outcome.json().get("results")).hasSize(1);
  }

  @Test
  void anotherMakersControllerGetsNoVendorCommandAndKeepsItsVendorEvents() throws IOException {
    controller.answers.put(VERSION, answer(VERSION, "00 0C 00 00 0C 0F 00 00 00"));
    start();
    reset();
    connect(1);
    String lookalike = controller.report(1, 1, 1, 0);
    assertThat(seen()).containsExactly(lookalike);
    succeeds(CLASSIFY, octets("3-9"));
    assertApplicationRuns();
    assertThat(stop().succeeded().err()).contains("No link reported");
    assertThat(controller.commands(REPORTS)).isEmpty();
    assertThat(controller.commands(CLASSIFY)).containsExactly(octets("3-9"));
    assertThat(warnings()).singleElement().asString().contains("no QoS reports", "0x000F");
  }

  @Test
  void firmwareThatRefusesTheReportsIsOnlyPassedThrough() throws IOException {
    controller.answers.put(REPORTS, "04 0F 04 01 01 04 FD");
    start();
    reset();
    connect(1);
    assertApplicationRuns();
    stop().succeeded();
    assertThat(controller.commands(CLASSIFY)).isEmpty();
    assertThat(warnings()).singleElement().asString().contains("QOS_CONN_EVENT_REPORT=y");
  }

  @Test
  void whenTheReportsDryUpThePolicysMapIsTakenBack() throws IOException {
    start();
    connect(1);
    controller.reportUntilMap(WANTED, 1);
    settle();
    clock.skip(Duration.ofSeconds(5));
    Afh.eventually(() -> controller.map.equals(ChannelMap.ALL));
    assertApplicationRuns();
    controller.reportUntilMap(WANTED, 1);
    stop().succeeded();
    assertThat(warnings()).singleElement().asString().contains("sends no QoS reports");
  }

  @Test
  void aFaultThatComesBackAfterAnHourIsWarnedOfAgain() throws IOException {
    start();
    for (int minutes : new int[] {40, 40, 61, 0}) {
      controller.send("04 10 01 07");
      seen();
      clock.skip(Duration.ofMinutes(minutes));
    }
    stop();
    assertThat(warnings()).hasSize(2).allMatch(line -> line.contains("hardware error 7"));
  }

  @Test
  void theNextHostGetsNoAnswerOrHalfPacketOfTheLast() throws IOException {
    start();
    controller.answers.put(0x2002, "");
    host.send(command(0x2002, ""), "02 01 20 09 00 05");
    host.close();
    proxy.awaitErr("the host has gone", 1);
    host = new H4Socket(port());
    proxy.awaitErr("a host has connected", 2);
    controller.send(answer(0x2002, "00 FB 00 03"));
    reset();
    connect(1);
    controller.reportUntilMap(WANTED, 1);
    assertApplicationRuns();
    assertThat(warnings()).isEmpty();
  }

  @Test
  void aLostControllerHangsUpOnTheHostAndBothMayComeBack() throws IOException {
    start();
    connect(1);
    controller.reportUntilMap(WANTED, 1);
    controller.powerCycle();
    assertHungUp(host);
    host.close();
    newHost();
    connect(1);
    controller.reportUntilMap(WANTED, 1);
    assertApplicationRuns();
    assertThat(stop().succeeded().json().at("/sources/0/reconnections").intValue()).isEqualTo(1);
    assertThat(warnings()).singleElement().asString().contains("was lost");
  }

  @Test
  void whileThereIsNoControllerEachHostIsHungUpOnWithoutAWord() throws IOException {
    start();
    controller.close();
    assertHungUp(host);
    for (int attempt = 0; attempt < 2; attempt++) {
      try (H4Socket next = new H4Socket(port())) {
        next.send(command(RESET, ""));
        assertHungUp(next);
      }
    }
    assertThat(proxy.interrupt().err()).containsOnlyOnce("a host has connected");
    assertThat(warnings()).singleElement().asString().contains("was lost");
  }

  @Test
  void aControllerThatIsGoneAtTheEndMayStillHaveTheMap() throws IOException {
    start();
    connect(1);
    controller.reportUntilMap(WANTED, 1);
    controller.close();
    proxy.awaitErr("was lost", 1);
    Afh.Outcome outcome = proxy.interrupt();
    assertThat(outcome.code()).isEqualTo(1);
    assertThat(outcome.err()).contains("may keep afh's map");
    assertThat(outcome.json().get("results")).hasSize(1);
  }

  @Test
  void theAnswerToAResetIsFoundBehindHalfAPacket() throws IOException {
    start();
    controller.answers.put(RESET, "02 01 20 FF 00 " + answer(RESET, "00"));
    reset();
    assertThat(host.ask(VERSION, "")).isEqualTo(answer(VERSION, VIRTUAL));
  }

  @Test
  void aResetThatEndsHalfAPacketInTheControllerIsRepeatedAndAnsweredOnce() throws IOException {
    try (ServerSocket port = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      proxy =
          new Afh.Running(
              clock, "proxy", "--port", "tcp:127.0.0.1:" + port.getLocalPort(), "--listen", 0);
      proxy.awaitErr("listening on", 1);
      host = new H4Socket(port());
      try (Socket wire = port.accept()) {
        wire.setSoTimeout(20_000);
        host.send(command(RESET, ""));
        assertComes(wire, command(RESET, ""));
        clock.skip(Duration.ofSeconds(1));
        assertComes(wire, "00 ".repeat(260) + command(RESET, ""));
        // A controller that was only slow answers both.
        String event = "04 FE 01 2A";
        new H4Socket(wire).send(answer(RESET, "00"), answer(RESET, "00"), event);
        assertThat(List.of(host.next(), host.next())).containsExactly(answer(RESET, "00"), event);
      }
    }
  }

  private static void assertComes(Socket wire, String hex) throws IOException {
    byte[] expected = H4Socket.HEX.parseHex(hex);
    assertThat(wire.getInputStream().readNBytes(expected.length)).isEqualTo(expected);
  }

  /** Closing a serial port discards what it has not sent, which could cut a packet in two. */
  @Test
  void thePortClosesOnlyOnceAnAnswerShowsThatTheLastDataHasArrived() throws IOException {
    controller.answers.put(REPORTS, answer(REPORTS, "01"));
    start();
    String data = H4Socket.frame(4, "0A 01 00");
    host.send(data);
    Afh.eventually(() -> controller.received.contains(data));
    stop().succeeded();
    assertThat(List.copyOf(controller.received)).endsWith(data, command(VERSION, ""));
  }

  @Test
  void aSecondHostIsTurnedAwayAndTheFirstGoesOn() throws IOException {
    start();
    try (H4Socket second = new H4Socket(port())) {
      second.send(command(RESET, ""));
      assertHungUp(second);
    }
    assertApplicationRuns();
    stop().succeeded();
    assertThat(controller.commands(RESET)).hasSize(1);
    assertThat(warnings()).singleElement().asString().contains("second host");
  }

  @Test
  void whatIsNoH4NeverReachesTheController() throws IOException {
    start();
    host.send("GET /\1\3\14\0 HTTP/1.1\r\n".getBytes(UTF_8));
    assertHungUp(host);
    host.close();
    newHost();
    stop().succeeded();
    assertThat(controller.commands(RESET)).hasSize(2);
    assertThat(warnings()).singleElement().asString().contains("no HCI packet");
  }

  @Test
  void itListensOnLoopbackUnlessToldOtherwiseAndThenWarns() throws IOException {
    launch("--listen", 0);
    assertThat(proxy.interrupt().succeeded().err())
        .contains("listening on tcp:127.0.0.1:")
        .doesNotContain("warning");
    launch("--listen", "0.0.0.0:0");
    assertThat(warnings()).singleElement().asString().contains("beyond this machine", "SSH");
  }

  @Test
  void badSettingsAreRefusedWithTheRemedy() throws IOException {
    String free;
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      free = "127.0.0.1:" + probe.getLocalPort();
    }
    assertRefused("write HOST:PORT", "--port", controller.port(), "--listen", "here");
    try (RefusingPort closed = new RefusingPort()) {
      String port = "tcp:" + closed.address();
      assertRefused("cannot listen", "--port", port, "--listen", controller.port().substring(4));
      assertRefused("cannot connect", "--port", port, "--listen", 0);
    }
    assertRefused("its own controller", "--port", "tcp:" + free, "--listen", free);
    assertRefused("no port is given", "--listen", 0);
  }

  private static void assertRefused(String message, Object... arguments) {
    Afh.Outcome outcome = Afh.run("proxy", List.of(arguments));
    assertThat(outcome.code()).isNotZero();
    assertThat(outcome.err()).contains(message).doesNotContain("\tat ");
  }
}
