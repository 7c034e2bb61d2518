package dev.afh.firmware.proxy;

import dev.afh.firmware.BoardMessage;
import dev.afh.firmware.hci.Commands;
import dev.afh.firmware.hci.ControllerVersion;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.EventCode;
import dev.afh.firmware.hci.EventDecoder;
import dev.afh.firmware.hci.Fields;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.Status;
import dev.afh.firmware.hci.Vendor;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The vendor's QoS reports and surveys. Vendor opcodes mean different things to different makers,
 * so they are sent only once the controller has said that it is this vendor's.
 */
final class VendorReports implements SharedSetting {

  private final Vendor vendor;
  private final List<Subscription> subscriptions;
  private final Consumer<BoardMessage.Ready> onIdentified;
  private final Consumer<String> warnings;
  private Maker maker = Maker.UNKNOWN;
  private boolean isRefused;

  private enum Maker {
    UNKNOWN,
    VENDOR,
    OTHER
  }

  /** One kind of report, and who has it on. */
  private static final class Subscription {
    final Function<Vendor, Vendor.ReportSwitch> source;
    final boolean isNeeded;
    Vendor.ReportSwitch kind;
    boolean isOn;
    boolean isHostsToo;

    Subscription(Vendor vendor, Function<Vendor, Vendor.ReportSwitch> source, boolean isNeeded) {
      this.source = source;
      kind = source.apply(vendor);
      this.isNeeded = isNeeded;
    }
  }

  VendorReports(
      Vendor vendor,
      Optional<Duration> surveyInterval,
      Consumer<BoardMessage.Ready> onIdentified,
      Consumer<String> warnings) {
    this.vendor = vendor;
    this.onIdentified = onIdentified;
    this.warnings = warnings;
    subscriptions =
        List.of(
            new Subscription(vendor, Vendor::qosReports, true),
            new Subscription(
                vendor,
                source -> source.surveys(surveyInterval.orElse(Duration.ZERO)),
                surveyInterval.isPresent()));
  }

  /** Whether the controller gives all that the policy needs. */
  boolean areFlowing() {
    return isUsable() && subscriptions.stream().allMatch(report -> report.isOn || !report.isNeeded);
  }

  boolean mayBeVendors() {
    return maker != Maker.OTHER;
  }

  private boolean isVendors() {
    return maker == Maker.VENDOR;
  }

  /** The port has been opened again, and may have another controller behind it. */
  void forgetController() {
    maker = Maker.UNKNOWN;
  }

  /** Has the reports that the proxy needs turned on again. */
  void renew() {
    subscriptions.forEach(report -> report.isOn &= !report.isNeeded);
  }

  /** The next host has asked for nothing yet. */
  void forgetHost() {
    subscriptions.forEach(report -> report.isHostsToo = false);
  }

  @Override
  public Optional<PendingCommand> nextCommand(boolean isLeaving) {
    if (maker == Maker.UNKNOWN && !isLeaving) {
      return Optional.of(
          PendingCommand.own(Commands.plain(Opcode.READ_LOCAL_VERSION), this::identify));
    }
    for (Subscription report : subscriptions) {
      boolean isWanted = report.isHostsToo || (report.isNeeded && isUsable() && !isLeaving);
      if (isVendors() && report.isOn != isWanted) {
        return Optional.of(
            PendingCommand.own(
                isWanted ? report.kind.on() : report.kind.off(),
                result -> onSwitched(report, isWanted, result)));
      }
    }
    return Optional.empty();
  }

  /** The host's "disable" stops its own reports, and not the proxy's. */
  @Override
  public OptionalInt intercept(Packet command) {
    for (Subscription report : subscriptions) {
      if (report.kind.command().matches(command)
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
    for (Subscription report : subscriptions) {
      if (report.kind.command().matches(command)) {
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
    if (maker == Maker.UNKNOWN && EventDecoder.decode(event, vendor) instanceof Event.Malformed) {
      return false;
    }
    int subevent = fields.octet();
    return subscriptions.stream()
        .anyMatch(report -> report.kind.subevent() == subevent && !report.isHostsToo);
  }

  @Override
  public boolean isRestored() {
    return !isVendors()
        || subscriptions.stream().allMatch(report -> report.isOn == report.isHostsToo);
  }

  @Override
  public void onReset() {
    isRefused = false;
    forgetHost();
    subscriptions.forEach(report -> report.isOn = false);
  }

  private boolean isUsable() {
    return isVendors() && !isRefused;
  }

  private void identify(Event.CommandResult result) {
    maker = Maker.OTHER;
    String description = "a controller that does not give its version";
    if (result.status() == Status.SUCCESS
        && result.results().remaining() >= ControllerVersion.LENGTH) {
      ControllerVersion version = ControllerVersion.read(result.results());
      BoardMessage.Ready identity = vendor.identify(version);
      maker = vendor.hasMade(version) ? Maker.VENDOR : Maker.OTHER;
      subscriptions.forEach(
          report -> report.kind = report.source.apply(vendor.forController(version)));
      description = identity.description();
      onIdentified.accept(identity);
    }
    if (maker == Maker.OTHER) {
      warnings.accept(
          "there are no QoS reports from "
              + description
              + ", so afh only passes packets on; "
              + vendor.remedy(Vendor.Fault.OTHER_MAKER));
    }
  }

  private void onSwitched(Subscription report, boolean isOn, Event.CommandResult result) {
    if (result.status() == Status.SUCCESS || !isOn) {
      report.isOn = isOn;
    } else {
      isRefused = true;
      warnings.accept(
          report.kind.refusal().apply(result.status())
              + ". Until then, afh only passes packets on");
    }
  }
}
