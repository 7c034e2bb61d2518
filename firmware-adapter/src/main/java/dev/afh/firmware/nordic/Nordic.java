package dev.afh.firmware.nordic;

import dev.afh.api.Durations;
import dev.afh.firmware.BoardMessage;
import dev.afh.firmware.hci.Address;
import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.CommandType;
import dev.afh.firmware.hci.Commands;
import dev.afh.firmware.hci.ControllerVersion;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.Fields;
import dev.afh.firmware.hci.Hci;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.Status;
import dev.afh.firmware.hci.Vendor;
import dev.afh.link.ConnectionTiming;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Nordic's SoftDevice Controller, under Zephyr's hci_uart. */
public sealed class Nordic implements Vendor permits ZephyrController {
  public static final Vendor VENDOR = new Nordic();

  /** The least radio time that afh has the controller reserve for a link. */
  public static final Duration LEAST_EVENT_LENGTH = Duration.ofNanos(2_500_000);

  private static final int COMPANY = 0x0059;

  /** What the virtual board gives as its version. */
  public static final ControllerVersion VIRTUAL = new ControllerVersion(0xAF01, COMPANY, 0xAF01);

  /** Low Latency Packet Mode gives an interval of 1 to 7 ms as this plus the number. */
  private static final int LOW_LATENCY_BASE = 0x0D00;

  private static final Duration LEAST_SURVEY_OF_OLD_SDKS = Duration.ofNanos(7_500_000);
  private static final int ADDRESS_LENGTH = 6;
  private static final int ROOT_KEY_LENGTH = 16;

  Nordic() {}

  @Override
  public boolean hasMade(ControllerVersion controller) {
    return controller.company() == COMPANY || controller.company() == ZephyrController.COMPANY;
  }

  @Override
  public Vendor forController(ControllerVersion controller) {
    return controller.company() == ZephyrController.COMPANY ? new ZephyrController() : VENDOR;
  }

  @Override
  public BoardMessage.Ready identify(ControllerVersion controller) {
    if (controller.equals(VIRTUAL)) {
      return new BoardMessage.Ready(true, false, "a virtual nRF52840");
    }
    String company =
        switch (controller.company()) {
          case COMPANY -> "Nordic Semiconductor";
          case ZephyrController.COMPANY -> "the Linux Foundation";
          default -> "company 0x%04X".formatted(controller.company());
        };
    return new BoardMessage.Ready(
        false,
        controller.company() == ZephyrController.COMPANY,
        "a controller of %s, subversion 0x%04X".formatted(company, controller.subversion()));
  }

  @Override
  public Optional<CommandType> command(int opcode) {
    return Stream.<CommandType>concat(
            Arrays.stream(Opcode.values()), Arrays.stream(NordicOpcode.values()))
        .filter(command -> command.code() == opcode)
        .findFirst();
  }

  @Override
  public Event decode(Fields parameters) {
    return NordicEvents.decode(parameters);
  }

  @Override
  public long intervalMicros(int field) {
    int lowLatencyMillis = field - LOW_LATENCY_BASE;
    return lowLatencyMillis >= 1 && lowLatencyMillis <= 7
        ? 1000L * lowLatencyMillis
        : field * ConnectionTiming.INTERVAL_UNIT_MICROS;
  }

  @Override
  public ReportSwitch qosReports() {
    return reportSwitch(
        NordicOpcode.QOS_REPORT_ENABLE,
        NordicEvents.QOS_REPORT,
        new Bytes(),
        status -> lack("QoS reports", status, "CONFIG_BT_CTLR_SDC_QOS_CONN_EVENT_REPORT"));
  }

  @Override
  public ReportSwitch surveys(Duration interval) {
    return reportSwitch(
        NordicOpcode.QOS_SURVEY_ENABLE,
        NordicEvents.SURVEY_REPORT,
        new Bytes().fourOctets((int) Durations.micros(interval)),
        status ->
            status == Status.INVALID_PARAMETERS && interval.compareTo(LEAST_SURVEY_OF_OLD_SDKS) < 0
                ? "the firmware refused a survey every "
                    + Durations.format(interval)
                    + ", as before nRF Connect SDK 3.2.0 the least is 7.5ms; raise link.survey_interval, or use a newer SDK"
                : lack(
                    "energy survey, which the policy needs",
                    status,
                    "CONFIG_BT_CTLR_SDC_QOS_CHANNEL_SURVEY"));
  }

  @Override
  public Optional<Address> staticAddress(Hci hci) {
    Event.CommandResult result = hci.send(Commands.plain(NordicOpcode.READ_STATIC_ADDRESSES));
    Fields addresses = result.results();
    boolean hasOne =
        result.status() == Status.SUCCESS
            && addresses.remaining() > ADDRESS_LENGTH
            && addresses.octet() > 0;
    return hasOne ? Optional.of(Address.read(addresses)) : Optional.empty();
  }

  @Override
  public Optional<String> shareInterval(Hci hci, int links, Duration interval) {
    return new EventSchedule(links, interval).apply(hci);
  }

  @Override
  public void unshareInterval(Hci hci, int links, Duration interval) {
    new EventSchedule(links, interval).restore(hci);
  }

  @Override
  public boolean isHarmless(int subevent) {
    return subevent == NordicEvents.QOS_REPORT
        || subevent == NordicEvents.SURVEY_REPORT
        || subevent == NordicEvents.ASSERTION;
  }

  @Override
  public void blankKeys(int opcode, byte[] answer, int offset) {
    if (opcode == NordicOpcode.READ_STATIC_ADDRESSES.code()) {
      // After a count come entries of an address and its identity root.
      for (int key = offset + 1 + ADDRESS_LENGTH;
          key < answer.length;
          key += ADDRESS_LENGTH + ROOT_KEY_LENGTH) {
        Arrays.fill(answer, key, Math.min(key + ROOT_KEY_LENGTH, answer.length), (byte) 0);
      }
    }
  }

  @Override
  public String remedy(Fault fault) {
    return switch (fault) {
      case OTHER_MAKER ->
          "use Nordic's SoftDevice Controller, or Zephyr's own with CONFIG_AFH_CONTROLLER_REPORTS=y (docs/hardware.md)";
      case REFUSED_COMMAND -> "check that it runs hci_uart, built as in docs/hardware.md";
      case ASSERTION -> "press the board's reset button, and try newer firmware";
      case UNREADABLE_REPORTS ->
          "build hci_uart with nRF Connect SDK 1.3 or later (docs/hardware.md)";
      case NO_NAK_COUNTS -> "nRF Connect SDK 2.0 and later count them";
    };
  }

  private static ReportSwitch reportSwitch(
      NordicOpcode command, int subevent, Bytes afterFlag, IntFunction<String> refusal) {
    return new ReportSwitch(
        command,
        subevent,
        Packet.command(command, new Bytes().octet(1).octets(afterFlag.toArray())),
        Packet.command(command, new Bytes().octet(0).octets(afterFlag.toArray())),
        refusal);
  }

  private static String lack(String feature, int status, String symbol) {
    return "the firmware has no %s (%s); build hci_uart with the nRF Connect SDK's SoftDevice Controller and %s=y (docs/hardware.md)"
        .formatted(feature, Status.describe(status), symbol);
  }
}
