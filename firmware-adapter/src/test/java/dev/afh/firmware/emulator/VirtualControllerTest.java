package dev.afh.firmware.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.EnergySurvey;
import dev.afh.firmware.WallClock;
import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.H4Framer;
import dev.afh.firmware.transport.SocketTransport;
import dev.afh.link.HostData;
import dev.afh.link.LinkEvent;
import dev.afh.link.SimulatedLink;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A host that speaks literal bytes, and gets things wrong. */
class VirtualControllerTest {
  private static final String ADDRESS = "01 05 20 06 01 02 03 04 05 C6";
  private static final String MASK = "01 01 0C 08 10 80 00 02 00 00 00 20";
  private static final String CONNECT =
      "01 0D 20 19 60 00 30 00 00 01 01 00 00 00 00 C0 01 10 00 10 00 00 00 90 01 00 00 00 00";
  private static final String ACCEPT_SECOND = "01 11 20 07 01 02 00 00 00 00 C0";
  private static final String EXTENDED_MASK = MASK + " 01 01 20 08 1F 12 01 00 00 00 00 00";
  private static final String EXTENDED_PARAMETERS = "01 41 20 08 01 00 01 00 10 00 10 00";
  private static final String EXTENDED_SCAN = "01 42 20 06 01 00 00 00 00 00";
  private static final String TWO_HOST_BUFFERS = "01 31 0C 01 01 01 33 0C 07 1B 00 00 02 00 00 00";
  private static final String SUBSCRIBE_TO_STREAM = "02 01 00 09 00 05 00 04 00 12 14 00 01 00";
  private static final BoardSettings SETTINGS =
      new BoardSettings(1, 1, BoardSettings.Firmware.CURRENT);

  private final List<String> received = new ArrayList<>();
  private final BlockingQueue<String> complaints = new LinkedBlockingQueue<>();
  private final VirtualBoard.Log log =
      new VirtualBoard.Log() {
        @Override
        public void note(String message) {}

        @Override
        public void complain(String message) {
          complaints.add(message);
        }
      };
  private VirtualController controller = controller(SETTINGS);

  /** Air that carries a packet each way in every event, on channel 17. */
  private static class ClearAir implements Radio, SimulatedLink {
    private Consumer<LinkEvent> listener;
    private List<HostData> hosts;

    @Override
    public SimulatedLink connect(
        int peripheral, long timeMicros, Duration interval, ChannelMap map) {
      return new ClearAir();
    }

    @Override
    public EnergySurvey survey(long timeMicros) {
      return new EnergySurvey(timeMicros, new int[37]);
    }

    @Override
    public void start(Consumer<LinkEvent> newListener) {
      listener = newListener;
    }

    @Override
    public void carry(HostData fromCentral, HostData fromPeripheral) {
      hosts = List.of(fromCentral, fromPeripheral);
    }

    @Override
    public void step() {
      for (HostData end : hosts) {
        if (end.size() > 0) {
          end.deliver();
          end.acknowledge();
        }
      }
      listener.accept(
          new LinkEvent.Report(
              PEER, 0, 0, Duration.ZERO, new ConnectionEvent(17, 0, 1, 1, ChannelMap.ALL)));
    }

    @Override
    public void skip() {}

    @Override
    public ChannelMap sentMap() {
      return ChannelMap.ALL;
    }

    @Override
    public boolean canUpdate() {
      return false;
    }

    @Override
    public void update(ChannelMap map) {
      throw new UnsupportedOperationException();
    }
  }

  private VirtualController controller(BoardSettings settings) {
    return new VirtualController(
        settings, () -> 0, ClearAir::new, packet -> received.add(packet.toString()), log);
  }

  /** Connects two peripherals that book this long, the second so long after the first. */
  private void connectTwo(long offsetMicros, long reservedMicros, String timeout) {
    Radio shared =
        new ClearAir() {
          @Override
          public Optional<Booking> booking(int peripheral, Duration interval) {
            return Optional.of(new Booking(peripheral * offsetMicros, reservedMicros));
          }
        };
    controller =
        new VirtualController(
            new BoardSettings(2, 1, BoardSettings.Firmware.CURRENT),
            () -> 0,
            () -> shared,
            packet -> received.add(packet.toString()),
            log);
    String connect = CONNECT.replace("90 01", timeout);
    send(MASK, ADDRESS, "01 04 FD 01 01", connect);
    controller.advanceTo(50_000);
    send(connect.replace("00 01 01 00", "00 01 02 00"));
    controller.advanceTo(100_000);
    received.clear();
  }

  private List<Integer> reportedCounters(int handle) {
    return received.stream()
        .filter(hex -> hex.startsWith("04 FF 0D 80 0" + handle))
        .map(hex -> Integer.parseInt(hex.substring(18, 20), 16))
        .toList();
  }

  private long count(String start) {
    return received.stream().filter(hex -> hex.startsWith(start)).count();
  }

  private String send(String... packets) {
    byte[] bytes = new Bytes().hex(String.join(" ", packets)).toArray();
    H4Framer.resynchronising(H4Framer.Sender.HOST, controller::receive, stray -> {})
        .feed(bytes, 0, bytes.length);
    return received.get(received.size() - 1);
  }

  @ParameterizedTest
  @CsvSource({
    "an unknown opcode, 01 04 FC 00, 04 0F 04 01 01 04 FC",
    "a remote parameter refusal, 01 21 20 03 01 00 3B, 04 0F 04 01 01 21 20",
    "a wrong length, 01 14 20 04 FF FF FF FF, 04 0E 04 01 14 20 12",
    "no channel, 01 14 20 05 00 00 00 00 00, 04 0E 04 01 14 20 12",
    "one channel, 01 14 20 05 01 00 00 00 00, 04 0E 04 01 14 20 12",
    "two channels, 01 14 20 05 06 00 00 00 00, 04 0E 04 01 14 20 00",
    "reserved bits, 01 14 20 05 03 00 00 00 E0, 04 0E 04 01 14 20 12",
    "no address yet, " + CONNECT + ", 04 0F 04 12 01 0D 20",
    "connecting twice, " + ADDRESS + CONNECT + CONNECT + ", 04 0F 04 0C 01 0D 20",
    "a public address, " + ADDRESS + "01 0C 20 02 01 00, 04 0E 04 01 0C 20 12",
    "extended after legacy, " + ADDRESS + CONNECT + EXTENDED_SCAN + ", 04 0E 04 01 42 20 0C",
    "legacy after extended, " + ADDRESS + EXTENDED_PARAMETERS + CONNECT + ", 04 0F 04 0C 01 0D 20",
    "either after a reset, "
        + EXTENDED_PARAMETERS
        + "01 03 0C 00"
        + ADDRESS
        + CONNECT
        + ", 04 0F 04 00 01 0D 20",
    "only the coded PHY, 01 41 20 08 01 00 04 01 10 00 10 00, 04 0E 04 01 41 20 11",
    "a PHY without parameters, 01 41 20 08 01 00 05 01 10 00 10 00, 04 0E 04 01 41 20 12",
    "parameters cut short, 01 43 20 02 00 01, 04 0F 04 12 01 43 20",
    "a duration above its period, "
        + ADDRESS
        + EXTENDED_PARAMETERS
        + "01 42 20 06 01 00 80 00 01 00, 04 0E 04 01 42 20 12",
    "advertising, 01 39 20 06 01 01 00 00 00 00, 04 0E 04 01 39 20 11",
    "host buffers too short, 01 33 0C 07 1A 00 00 02 00 00 00, 04 0E 04 01 33 0C 12",
    "credits cut short, 01 35 0C 03 01 01 00, 04 0E 04 01 35 0C 12",
    "a timeout of two intervals, "
        + ADDRESS
        + "01 0D 20 19 60 00 30 00 00 01 01 00 00 00 00 C0 01 28 00 28 00 00 00 0A 00 00 00 00 00, 04 0F 04 12 01 0D 20",
    "nothing to cancel, 01 0E 20 00, 04 0E 04 01 0E 20 0C",
    "an unknown handle, 01 06 04 03 09 00 13, 04 0F 04 02 01 06 04",
    "a survey too often, 01 0E FD 05 01 B7 0B 00 00, 04 0E 04 01 0E FD 12"
  })
  void refusesWhatAControllerRefuses(String what, String commands, String answer) {
    assertThat(send(commands)).as(what).isEqualTo(answer);
  }

  @ParameterizedTest
  @CsvSource({
    "CURRENT, 04 FF 0D 80 01 00 01 00 11 01 00 00 00 00 00 00",
    "LEGACY, 04 FF 0A 80 01 00 01 00 11 01 00 00 00"
  })
  void connectsAndReports(BoardSettings.Firmware firmware, String secondReport) {
    controller = controller(new BoardSettings(1, 1, firmware));
    send(MASK, ADDRESS, "01 04 FD 01 01", CONNECT);
    controller.advanceTo(70_000);
    assertThat(received)
        .contains(
            "04 3E 13 01 00 01 00 00 01 01 00 00 00 00 C0 10 00 00 00 90 01 00",
            "02 01 20 07 00 03 00 04 00 02 F7 00")
        .endsWith(secondReport);
  }

  @ParameterizedTest
  @CsvSource({
    "01 10 20 00, 04 0E 04 01 10 20 00",
    "01 0F 20 00, 04 0E 05 01 0F 20 00 08",
    "01 1C 20 00, 04 0E 0C 01 1C 20 00 70 00 C0 13 00 00 00 00",
    "01 03 10 00, 04 0E 0C 01 03 10 00 00 00 00 00 60 00 00 00",
    "01 03 20 00, 04 0E 0C 01 03 20 00 00 50 00 00 00 00 00 00",
    "01 02 10 00, 04 0E 44 01 02 10 00 20 00 80 00 00 C0 00 00 00 00 E4 00 00 00 28 22 00 00 00 00 00 00 04 00 60 17 FC FF 08 00 00 00 00 40 00 00 00 E0 00",
    "01 06 20 0F 00 08 00 08 00 01 00 00 00 00 00 00 00 07 00, 04 0E 04 01 06 20 00",
    "01 0A 20 01 00, 04 0E 04 01 0A 20 00",
    "01 01 FC 00, 04 0E 10 01 01 FC 00 02 00 02 00",
    "01 02 FC 00, 04 0E 44 01 02 FC 00 23 01 00",
    // The sample of the Core Specification, Vol 6, Part C, 1.1.
    "01 17 20 20 BF01FB9D4EF3BC36D874F5394138684C 1302F1E0DFCEBDAC7968574635241302, 04 0E 14 01 17 20 00 66 C6 C2 27 8E 3B 8E 05 3E 7E A3 26 52 1B AD 99",
    "01 63 0C 08 00 00 80 00 00 00 00 00, 04 0E 04 01 63 0C 00",
    "01 6D 0C 02 01 00 01 6C 0C 00, 04 0E 06 01 6C 0C 00 01 00",
    "01 06 FC 06 01 02 03 04 05 06 01 03 0C 00 01 09 10 00, 04 0E 0A 01 09 10 00 01 02 03 04 05 06",
    "01 06 FC 06 01 02 03 04 05 06 01 0C 20 02 01 00, 04 0E 04 01 0C 20 00"
  })
  void answersWhatHostsAskAtTheirStart(String commands, String answer) {
    assertThat(send(commands)).startsWith(answer);
  }

  @ParameterizedTest
  @CsvSource({"00, 00, 00 01 00 02", "01, 00, 00 01 04 01 00 02 04 02", "01, 01, 00 02 04 02"})
  void scansByItsTypeAndFilter(String type, String filter, String kindsAndPeripherals) {
    controller = controller(new BoardSettings(2, 1, BoardSettings.Firmware.CURRENT));
    send(MASK, ADDRESS, ACCEPT_SECOND);
    send("01 0B 20 07", type, "10 00 10 00 01", filter, "01 0C 20 02 01 00");
    controller.advanceTo(50_000);
    assertThat(
            received.stream()
                .filter(packet -> packet.startsWith("04 3E"))
                .map(packet -> packet.substring(15, 18) + packet.substring(21, 23))
                .collect(Collectors.joining(" ")))
        .isEqualTo(kindsAndPeripherals);
  }

  @Test
  void readsAPeripheralsFeaturesOverTheAir() {
    send(MASK, ADDRESS, CONNECT);
    controller.advanceTo(50_000);
    assertThat(send("01 16 20 02 01 00")).isEqualTo("04 0F 04 00 01 16 20");
    controller.advanceTo(70_000);
    assertThat(received).containsOnlyOnce("04 3E 0C 04 00 01 00 00 40 00 00 00 00 00 00");
  }

  @Test
  void itsRandomNumbersDiffer() {
    assertThat(send("01 18 20 00"))
        .startsWith("04 0E 0C 01 18 20 00")
        .isNotEqualTo(send("01 18 20 00"));
  }

  @ParameterizedTest
  @CsvSource({
    "no filter, 00 00 00 00 00, 60, 0",
    "a filter, 01 00 00 00 00, 1, 0",
    "200 ms, 00 14 00 00 00, 4, 1",
    "200 ms in each 1.28 s, 00 14 00 01 00, 12, 0",
    "a filter for each period, 02 14 00 01 00, 3, 0"
  })
  void scansForThreeSecondsAsItIsTold(String what, String fields, int reports, int timeouts) {
    send(EXTENDED_MASK, ADDRESS, EXTENDED_PARAMETERS, "01 42 20 06 01", fields);
    controller.advanceTo(3_000_000);
    assertThat(count("04 3E 2F 0D")).as(what).isEqualTo(reports);
    assertThat(count("04 3E 01 11")).as(what).isEqualTo(timeouts);
  }

  @Test
  void theDuplicateFilterForgetsAtTheNextScan() {
    send(MASK, ADDRESS, "01 0B 20 07 01 10 00 10 00 01 00", "01 0C 20 02 01 01");
    controller.advanceTo(500_000);
    assertThat(count("04 3E")).as("an advertisement and its scan response").isEqualTo(2);
    send("01 0C 20 02 00 00 01 0C 20 02 01 01");
    controller.advanceTo(1_000_000);
    assertThat(count("04 3E")).isEqualTo(4);
  }

  @Test
  void holdsDataBackUntilTheHostHasABuffer() {
    send(MASK, ADDRESS, TWO_HOST_BUFFERS, CONNECT);
    controller.advanceTo(50_000);
    send(SUBSCRIBE_TO_STREAM);
    controller.advanceTo(1_000_000);
    assertThat(count("02")).as("the MTU request and the write's response").isEqualTo(2);
    for (int number = 0; number < 5; number++) {
      received.clear();
      send("01 35 0C 05 01 01 00 01 00");
      assertThat(received)
          .as("no answer, and one notification, in order")
          .singleElement()
          .asString()
          .startsWith("02 01 20 1B 00 17 00 04 00 1B 13 00 0" + number);
      controller.advanceTo(2_000_000 + number * 1_000_000L);
    }
    received.clear();
    send("01 31 0C 01 00", "01 35 0C 05 01 01 00 03 00");
    assertThat(received).contains("04 0E 04 01 31 0C 0C", "04 0E 04 01 35 0C 12");
    send("01 33 0C 07 1B 00 00 FF 00 00 00");
    assertThat(count("02")).as("the stream has waited").isEqualTo(2);
  }

  @Test
  void theEndOfALinkFreesItsHostBuffers() {
    send(MASK, ADDRESS, TWO_HOST_BUFFERS, CONNECT);
    controller.advanceTo(50_000);
    send(SUBSCRIBE_TO_STREAM);
    controller.advanceTo(1_000_000);
    send("01 06 04 03 01 00 13");
    controller.advanceTo(1_100_000);
    received.clear();
    send(CONNECT, "01 35 0C 05 01 01 00 02 00");
    controller.advanceTo(1_200_000);
    assertThat(received).noneMatch(hex -> hex.startsWith("04 0E") || hex.startsWith("02 01"));
    assertThat(count("02 02")).isEqualTo(1);
  }

  @Test
  void connectsToWhatIsOnTheAcceptList() {
    controller = controller(new BoardSettings(2, 1, BoardSettings.Firmware.CURRENT));
    String connectFromList = CONNECT.replace("30 00 00 01", "30 00 01 01");
    send(MASK, ADDRESS, ACCEPT_SECOND, ACCEPT_SECOND.replace("01 11", "01 12"), connectFromList);
    controller.advanceTo(500_000);
    assertThat(controller.hasLinks()).as("the list is empty").isFalse();
    assertThat(send(ACCEPT_SECOND)).as("it is in use").endsWith("0C");
    send("01 0E 20 00");
    controller.advanceTo(500_000);
    send(ACCEPT_SECOND, connectFromList);
    controller.advanceTo(550_000);
    assertThat(received).anyMatch(hex -> hex.startsWith("04 3E 13 01 00 01 00 00 01 02 00"));
  }

  @Test
  void aSkippedEventHasNoReportButIsCounted() {
    connectTwo(1000, 2000, "90 01");
    controller.advanceTo(240_000);
    assertThat(reportedCounters(1)).containsExactly(2, 4, 6, 8);
    assertThat(reportedCounters(2)).containsExactly(1, 3, 5);
  }

  @Test
  void skippedEventsRunDownTheSupervisionTimer() {
    // The second's 1 s of booking leaves the first no event within its timeout of 100 ms.
    connectTwo(1000, 1_000_000, "0A 00");
    controller.advanceTo(240_000);
    assertThat(received).contains("04 05 04 00 01 00 08");
  }

  @Test
  void aLinkTakesItsPlaceAnewAtANewInterval() {
    connectTwo(5000, 2000, "90 01");
    // To 40 ms, between the first's events as before.
    send("01 13 20 0E 02 00 20 00 20 00 00 00 90 01 00 00 00 00");
    controller.advanceTo(500_000);
    received.clear();
    controller.advanceTo(900_000);
    assertThat(reportedCounters(1)).hasSize(20);
    assertThat(reportedCounters(2)).hasSize(10);
  }

  @ParameterizedTest
  @CsvSource({"16, 03", "64, 40"})
  void hasABufferForEachOfManyLinks(int peripherals, String buffers) {
    controller = controller(new BoardSettings(peripherals, 1, BoardSettings.Firmware.CURRENT));
    assertThat(send("01 02 20 00")).endsWith("1B 00 " + buffers);
  }

  @Test
  void theAcceptListHoldsEight() {
    for (int device = 1; device <= 9; device++) {
      assertThat(send(ACCEPT_SECOND.replace("02", "0" + device)))
          .endsWith(device < 9 ? "00" : "07");
    }
  }

  @Test
  void saysNothingThatTheHostHasNotUnmasked() {
    send(ADDRESS, CONNECT);
    controller.advanceTo(70_000);
    assertThat(controller.hasLinks()).isTrue();
    assertThat(received)
        .noneMatch(packet -> packet.startsWith("04 3E") || packet.startsWith("04 FF"));
  }

  @Test
  void complainsOfABrokenSecond() {
    String classify = "01 14 20 05 FF FF FF FF 1F";
    send(classify);
    controller.advanceTo(1_000_000);
    send(classify);
    assertThat(complaints).isEmpty();
    controller.advanceTo(1_999_000);
    send(classify);
    assertThat(complaints).singleElement().asString().contains("999 ms apart");
  }

  @Test
  void aPeripheralThatIsIgnoredHangsUp() {
    send(MASK, ADDRESS, CONNECT);
    controller.advanceTo(31_000_000);
    assertThat(received).endsWith("04 05 04 00 01 00 13");
    assertThat(complaints).singleElement().asString().contains("MTU exchange went unanswered");
  }

  @Test
  void dataBeyondItsBuffersOverflows() {
    send(MASK, ADDRESS, CONNECT);
    controller.advanceTo(50_000);
    assertThat(send("02 01 00 07 00 03 00 04 00 03 17 00".repeat(4))).isEqualTo("04 1A 01 01");
  }

  @Test
  void aCommandBeforeTheLastAnswerIsDropped() throws Exception {
    try (VirtualBoard board = board(SETTINGS, WallClock.SYSTEM);
        Socket host = connect(board)) {
      host.getOutputStream().write(new Bytes().hex("01 03 0C 00 01 01 10 00").toArray());
      assertThat(host.getInputStream().readNBytes(7)).asHexString().isEqualTo("040E0401030C00");
      host.getOutputStream().write(new Bytes().hex("01 02 20 00").toArray());
      assertThat(host.getInputStream().readNBytes(10))
          .asHexString()
          .isEqualTo("040E07010220001B0003");
      assertThat(complaints).singleElement().asString().contains("READ_LOCAL_VERSION", "dropped");
    }
  }

  @Test
  void creditsNeedNoTurn() throws Exception {
    try (VirtualBoard board = board(SETTINGS, WallClock.SYSTEM);
        Socket host = connect(board)) {
      String credits = "01 35 0C 05 01 01 00 01 00";
      exchange(host, credits + "01 03 0C 00" + credits);
      assertThat(received).containsExactly("04 0E 04 01 03 0C 00");
      assertThat(complaints).isEmpty();
    }
  }

  /** In real time, it is at event 50 after a second. A faster board lets its time stand still. */
  @ParameterizedTest
  @CsvSource({"1, 50", "10, 1"})
  void aBoardThatWasHeldUpSendsNoBurst(int speed, int counter) throws Exception {
    AtomicLong nanos = new AtomicLong();
    try (VirtualBoard board =
            board(new BoardSettings(2, speed, BoardSettings.Firmware.CURRENT), nanos::get);
        Socket host = connect(board)) {
      for (String command :
          List.of(
              MASK,
              ADDRESS,
              "01 04 FD 01 01",
              "01 0B 20 07 00 10 00 10 00 01 00",
              "01 0C 20 02 01 00",
              CONNECT)) {
        exchange(host, command);
      }
      nanos.addAndGet(50_000_000);
      exchange(host, "01 0E FD 05 01 20 4E 00 00");
      received.clear();
      nanos.addAndGet(1_000_000_000);
      exchange(host, "01 02 20 00");
      assertThat(reportedCounters(1)).containsExactly(counter);
      assertThat(count("04 FF 29 81")).as("surveys").isEqualTo(1);
      assertThat(count("04 3E")).as("advertisements").isLessThan(2);
    }
  }

  private VirtualBoard board(BoardSettings settings, WallClock clock) {
    return new VirtualBoard(
        SocketTransport.parse("127.0.0.1:0"), settings, clock, ClearAir::new, log);
  }

  private static Socket connect(VirtualBoard board) throws IOException {
    Socket host =
        new Socket(
            InetAddress.getLoopbackAddress(),
            SocketTransport.parse(board.portName().substring(4)).getPort());
    host.setSoTimeout(60_000);
    return host;
  }

  /** Sends a command, and receives all up to its answer. */
  private void exchange(Socket host, String command) throws IOException {
    H4Framer framer =
        H4Framer.resynchronising(
            H4Framer.Sender.CONTROLLER, packet -> received.add(packet.toString()), stray -> {});
    long answers = count("04 0E") + count("04 0F");
    host.getOutputStream().write(new Bytes().hex(command).toArray());
    while (count("04 0E") + count("04 0F") == answers) {
      framer.feed(host.getInputStream().readNBytes(1), 0, 1);
    }
  }
}
