package dev.afh.distribution;

import static dev.afh.distribution.H4Socket.answer;
import static dev.afh.distribution.H4Socket.command;
import static dev.afh.distribution.ScriptedController.CLASSIFY;
import static dev.afh.distribution.ScriptedController.NORDIC;
import static dev.afh.distribution.ScriptedController.REPORTS;
import static dev.afh.distribution.ScriptedController.VERSION;
import static dev.afh.distribution.ScriptedController.VIRTUAL;
import static dev.afh.distribution.ScriptedController.connection;
import static dev.afh.distribution.ScriptedController.disconnection;
import static dev.afh.distribution.ScriptedController.octets;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.afh.api.ChannelMap;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The host and the proxy share one controller, and the host must not notice. */
class ProxyCommandsIT extends ProxyFixture {
  private static final String SURVEY = "04 FF 29 81" + " B0".repeat(40);

  @Test
  void theHostSeesNeitherTheProxysAnswersNorItsReports() throws IOException {
    start();
    connect(1);
    controller.reportUntilMap(WANTED, 1);
    assertThat(seen()).isEmpty();
    assertThat(host.ask(VERSION, "")).isEqualTo(answer(VERSION, VIRTUAL));
    assertThat(controller.commands(VERSION)).hasSize(2);
    stop().succeeded();
    assertThat(warnings()).isEmpty();
    assertThat(controller.map).isEqualTo(ChannelMap.ALL);
    assertThat(controller.isReporting).isFalse();
  }

  @Test
  void surveysAreHiddenAndOtherVendorEventsAreNot() throws IOException {
    launch("--listen", 0, "--policy", "silabs-energy");
    newHost();
    assertThat(controller.commands(0xFD0E)).singleElement().asString().startsWith("01");
    controller.send(SURVEY, "04 FF 02 82 00");
    assertThat(seen()).containsExactly("04 FF 02 82 00");
    stop().succeeded();
    assertThat(controller.commands(0xFD0E)).last().asString().startsWith("00");
  }

  @Test
  void theHostGetsReportsWhileItAsksForThemAndCannotStopTheProxys() throws IOException {
    start();
    connect(1);
    succeeds(REPORTS, "01");
    String report = controller.report(1, 1, 1, 0);
    assertThat(seen()).containsExactly(report);
    succeeds(REPORTS, "00");
    controller.reportUntilMap(WANTED, 1);
    assertThat(controller.isReporting).isTrue();
    succeeds(REPORTS, "01");
    stop().succeeded();
    assertThat(controller.isReporting).isTrue();
  }

  @Test
  void commandsGoOneAtATimeButCompletedPacketsOvertakeTheHosts() throws IOException {
    start();
    controller.answers.put(0x2005, "");
    String first = command(0x2005, "01 02 03 04 05 C6");
    String second = command(0x2002, "");
    String data = H4Socket.frame(4, "0A 01 00");
    String completed = command(0x0C35, "01 01 00 01 00");
    host.send(first, second, data, completed);
    Afh.eventually(() -> controller.received.contains(completed));
    assertThat(controller.received).endsWith(first, completed);

    String status = "04 0F 04 01 01 05 20";
    controller.send(status);
    assertThat(List.of(host.next(), host.next())).containsExactly(status, answer(0x2002, "00"));
    Afh.eventually(() -> controller.received.contains(data));
    assertThat(controller.received).endsWith(second, data);
  }

  @Test
  void aCreditThatTheProxyUsedComesBackUnseen() throws IOException {
    controller.answers.put(REPORTS, "04 0E 04 00 04 FD 00 04 0E 03 01 00 00");
    start();
    assertThat(controller.commands(REPORTS)).containsExactly("01");
    controller.send("04 0E 03 01 00 00");
    assertThat(seen()).containsExactly("04 0E 03 01 00 00");
  }

  @Test
  void anAnswerThatIsLateNeitherHoldsUpTheHostNorReachesIt() throws IOException {
    controller.answers.put(REPORTS, "");
    launchWithThePolicy();
    host = new H4Socket(port());
    succeeds(ScriptedController.RESET, "");
    Afh.eventually(() -> !controller.commands(REPORTS).isEmpty());
    clock.skip(Duration.ofSeconds(1));
    settle();
    controller.answers.remove(REPORTS);
    controller.send(answer(REPORTS, "00"));
    connect(1);
    controller.reportUntilMap(WANTED, 1);
    stop().succeeded();
    assertThat(warnings()).singleElement().asString().contains("did not answer", "0xFD04");
  }

  @Test
  void aResetEndsTheLinksAndTheHostsMapAndTheReportsComeBack() throws IOException {
    start();
    connect(1);
    succeeds(CLASSIFY, octets("10-36"));
    controller.reportUntilMap("10-19", 1);
    for (int time = 0; time < 3; time++) {
      reset();
      assertThat(controller.isReporting).isTrue();
    }
    connect(2);
    controller.reportUntilMap(WANTED, 2);
    assertThat(stop().succeeded().json().get("sources")).hasSize(2);
    assertThat(controller.map).isEqualTo(ChannelMap.ALL);
  }

  @Test
  void maskedEventsAreFollowedButNotShownAndTheMasksAreRestored() throws IOException {
    start();
    String general = "00 80 00 00 00 00 00 20";
    String lowEnergy = "02 00 00 00 00 00 00 00";
    succeeds(0x0C01, general);
    succeeds(0x2001, lowEnergy);
    settle();
    assertThat(controller.commands(0x0C01)).containsExactly(general, "10 80 00 00 00 00 00 20");
    assertThat(controller.commands(0x2001)).containsExactly(lowEnergy, "07 00 00 00 00 00 00 00");

    controller.start(1, connection(1, 1, true, 0));
    controller.reportUntilMap(WANTED, 1);
    controller.send(disconnection(1, 0x08));
    JsonNode result = stop().succeeded().json().at("/results/0");
    assertThat(Afh.mean(result, "link_drops")).isEqualTo(1);
    assertThat(controller.commands(0x0C01)).endsWith(general);
    assertThat(controller.commands(0x2001)).endsWith(lowEnergy);
  }

  @Test
  void aMaskThatLacksNothingIsLeftAloneUntilLinksCanBeSubrated() throws IOException {
    start();
    succeeds(0x2001, "1F 00 00 00 00 00 00 00");
    settle();
    assertThat(controller.commands(0x2001)).hasSize(1);
    succeeds(0x2074, "26 01");
    settle();
    assertThat(controller.commands(0x2001)).endsWith("1F 00 00 00 04 00 40 00");
    controller.send("04 3E 0C 23 00 01 00 04 00 00 00 00 00 90 01");
    assertThat(seen()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"10-30, 2, 10-19", "19-30, 2, 19-30", "17-30, 5, 17-21", "16-17, 5, 16-17"})
  void theHostsMapLimitsThePolicysAndIsRestored(String hosts, int floor, String expected)
      throws IOException {
    start("--set", "link.min_channels=" + floor);
    connect(1);
    controller.reportUntilMap(WANTED, 1);
    succeeds(CLASSIFY, octets(hosts));
    controller.reportUntilMap(expected, 1);
    stop().succeeded();
    assertThat(controller.commands(CLASSIFY).stream().distinct())
        .isEqualTo(
            List.of(WANTED, expected, hosts).stream()
                .map(ScriptedController::octets)
                .distinct()
                .toList());
    assertThat(controller.map).isEqualTo(ChannelMap.parse(hosts));
  }

  @Test
  void theMapsOfBothAreASecondApartOnARealController() throws IOException {
    controller.answers.put(VERSION, answer(VERSION, NORDIC));
    start();
    connect(1);
    controller.reportUntilMap(WANTED, 1);
    succeeds(CLASSIFY, octets("10-30"));
    controller.reportUntilMap("10-19", 1);
    stop().succeeded();
    List<Long> times = controller.mapNanos;
    assertThat(times).hasSize(3);
    assertThat(List.of(times.get(1) - times.get(0), times.get(2) - times.get(1)))
        .allMatch(nanos -> nanos >= 1_000_000_000L);
  }
}
