package dev.afh.firmware.proxy;

import dev.afh.firmware.BoardMessage;
import dev.afh.firmware.hci.Commands;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.EventCode;
import dev.afh.firmware.hci.EventDecoder;
import dev.afh.firmware.hci.Fields;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.Status;
import dev.afh.firmware.host.Board;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Nordic's QoS reports and surveys. Vendor opcodes mean different things to different makers, so
 * they are sent only once the controller has said that it is Nordic's.
 */
final class VendorReports implements SharedSetting {
  private static final int NORDIC = 0x0059;
  private static final int VERSION_LENGTH = 8;
  private static final String CONSEQUENCE = ", so afh only passes packets on; ";

  private final List<Report> reports;
  private final Consumer<BoardMessage.Ready> onIdentified;
  private final Consumer<String> warnings;
  private Maker maker = Maker.UNKNOWN;
  private boolean isRefused;

  private enum Maker {
    UNKNOWN,
    NORDIC,
    OTHER
  }

  /** One kind of report, and who has it on. */
  private static final class Report {
    final Opcode opcode;
    final int subevent;
    final boolean isNeeded;
    final Function<Boolean, Packet> enable;
    final String lack;
    boolean isOn;
    boolean isHostsToo;

    Report(
        Opcode opcode,
        int subevent,
        boolean isNeeded,
        Function<Boolean, Packet> enable,
        String lack) {
      this.opcode = opcode;
      this.subevent = subevent;
      this.isNeeded = isNeeded;
      this.enable = enable;
      this.lack = lack;
    }
  }

  VendorReports(
      Optional<Duration> surveyInterval,
      Consumer<BoardMessage.Ready> onIdentified,
      Consumer<String> warnings) {
    this.onIdentified = onIdentified;
    this.warnings = warnings;
    reports =
        List.of(
            new Report(
                Opcode.QOS_REPORT_ENABLE,
                EventCode.VENDOR_QOS_REPORT,
                true,
                Commands::enableQosReports,
                "the firmware has no QoS reports (%s)"
                    + CONSEQUENCE
                    + "build hci_uart with the SoftDevice Controller and CONFIG_BT_CTLR_SDC_QOS_CONN_EVENT_REPORT=y"),
            new Report(
                Opcode.QOS_SURVEY_ENABLE,
                EventCode.VENDOR_SURVEY_REPORT,
                surveyInterval.isPresent(),
                isOn -> Commands.enableSurvey(isOn, surveyInterval.orElse(Duration.ZERO)),
                "the firmware has no energy survey (%s), which the policy needs"
                    + CONSEQUENCE
                    + "choose another policy, or build hci_uart with CONFIG_BT_CTLR_SDC_QOS_CHANNEL_SURVEY=y"));
  }

  /** Whether the controller gives all that the policy needs. */
  boolean areFlowing() {
    return isUsable() && reports.stream().allMatch(report -> report.isOn || !report.isNeeded);
  }

  private boolean isNordic() {
    return maker == Maker.NORDIC;
  }

  /** The port has been opened again, and may have another controller behind it. */
  void forgetController() {
    maker = Maker.UNKNOWN;
  }

  /** The next host has asked for nothing yet. */
  void forgetHost() {
    reports.forEach(report -> report.isHostsToo = false);
  }

  @Override
  public Optional<Command> nextCommand(boolean isLeaving) {
    if (maker == Maker.UNKNOWN && !isLeaving) {
      return Optional.of(Command.own(Commands.plain(Opcode.READ_LOCAL_VERSION), this::identify));
    }
    for (Report report : reports) {
      boolean isWanted = report.isHostsToo || (report.isNeeded && isUsable() && !isLeaving);
      if (isNordic() && report.isOn != isWanted) {
        return Optional.of(
            Command.own(
                report.enable.apply(isWanted), result -> onSwitched(report, isWanted, result)));
      }
    }
    return Optional.empty();
  }

  /** The host's "disable" stops its own reports, and not the proxy's. */
  @Override
  public OptionalInt intercept(Packet command) {
    for (Report report : reports) {
      if (Command.is(command, report.opcode)
          && command.parameters().octet() == 0
          && report.isNeeded
          && areFlowing()) {
        report.isHostsToo = false;
        return OptionalInt.of(Status.SUCCESS);
      }
    }
    return OptionalInt.empty();
  }

  @Override
  public void onHostCommand(Packet command) {
    for (Report report : reports) {
      if (Command.is(command, report.opcode)) {
        report.isOn = command.parameters().octet() != 0;
        report.isHostsToo = report.isOn;
      }
    }
  }

  /** Before the maker is known, reports may still come from an earlier proxy that was killed. */
  @Override
  public boolean hides(Packet event) {
    Fields fields = event.parameters();
    if (event.code() != EventCode.VENDOR || maker == Maker.OTHER || fields.remaining() == 0) {
      return false;
    }
    if (maker == Maker.UNKNOWN && EventDecoder.decode(event) instanceof Event.Malformed) {
      return false;
    }
    int subevent = fields.octet();
    return reports.stream().anyMatch(report -> report.subevent == subevent && !report.isHostsToo);
  }

  @Override
  public boolean isRestored() {
    return !isNordic() || reports.stream().allMatch(report -> report.isOn == report.isHostsToo);
  }

  @Override
  public void onReset() {
    isRefused = false;
    forgetHost();
    reports.forEach(report -> report.isOn = false);
  }

  private boolean isUsable() {
    return isNordic() && !isRefused;
  }

  private void identify(Event.CommandResult result) {
    maker = Maker.OTHER;
    String description = "a controller that does not give its version";
    if (result.status() == Status.SUCCESS && result.results().remaining() >= VERSION_LENGTH) {
      byte[] version = result.results().octets(VERSION_LENGTH);
      BoardMessage.Ready identity = Board.identify(new Fields(version, 0));
      maker = new Fields(version, 4).twoOctets() == NORDIC ? Maker.NORDIC : Maker.OTHER;
      description = identity.description();
      onIdentified.accept(identity);
    }
    if (maker == Maker.OTHER) {
      warnings.accept(
          "there are no QoS reports from "
              + description
              + CONSEQUENCE
              + "use Nordic's SoftDevice Controller (docs/hardware.md)");
    }
  }

  private void onSwitched(Report report, boolean isOn, Event.CommandResult result) {
    if (result.status() == Status.SUCCESS || !isOn) {
      report.isOn = isOn;
    } else {
      isRefused = true;
      warnings.accept(
          report.lack.formatted(Status.describe(result.status())) + " (docs/hardware.md)");
    }
  }
}
