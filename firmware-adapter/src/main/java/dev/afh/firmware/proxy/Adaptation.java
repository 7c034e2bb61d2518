package dev.afh.firmware.proxy;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.BoardMessage;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.EventCode;
import dev.afh.firmware.hci.EventDecoder;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.PortContext;
import dev.afh.firmware.hci.Status;
import dev.afh.firmware.host.Classification;
import dev.afh.firmware.host.LinkTracker;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * All that the proxy adds to the host's conversation: reports, wider event masks and maps. The
 * {@link Relay} calls it under its lock.
 */
final class Adaptation {
  private final PortContext context;

  private final LinkTracker tracker;

  private final VendorReports reports;
  private final SharedClassification classification;
  private final List<SharedSetting> settings;
  private final IsochronousStreams streams = new IsochronousStreams();
  private final ControllerHealth health;
  private boolean isVirtual;
  private boolean isLeaving;

  Adaptation(ProxySettings proxy, PortContext context) {
    this.context = context;
    tracker = new LinkTracker(context, new Classification(context.clock()), proxy.rememberFor());

    reports =
        new VendorReports(
            context.vendor(), proxy.surveyInterval(), this::onIdentified, tracker::noticeOnce);
    health = new ControllerHealth(context, tracker, reports);
    classification = new SharedClassification(proxy, context.clock(), tracker, reports::areFlowing);
    settings =
        List.of(
            reports,
            new EventMask(Opcode.SET_EVENT_MASK, reports::areFlowing),
            new EventMask(Opcode.LE_SET_EVENT_MASK, reports::areFlowing),
            classification);
  }

  /** Safe on any thread. */
  LinkTracker tracker() {
    return tracker;
  }

  /** Safe on any thread. */
  ChannelMap policyMap() {
    return classification.policyMap();
  }

  boolean canUpdate() {
    return !isLeaving && reports.areFlowing() && tracker.canUpdate();
  }

  void update(ChannelMap map) {
    if (canUpdate()) {
      classification.setPolicyMap(map);
    }
  }

  /** The proxy's next command, which the caller must send. */
  Optional<PendingCommand> nextCommand() {
    Optional<PendingCommand> probe = health.nextCommand();
    if (probe.isPresent()) {
      return probe;
    }
    if (isLeaving && classification.awaitsInstant(isLeaving) && !classification.isRestored()) {
      // Only the reports show when the host's map can follow, so they stay on for now.
      return Optional.empty();
    }
    for (SharedSetting setting : settings) {
      Optional<PendingCommand> command = setting.nextCommand(isLeaving);
      if (command.isPresent()) {
        return command;
      }
    }
    return Optional.empty();
  }

  /** Takes a host's command that must not reach the controller, and gives its answer's status. */
  OptionalInt intercept(Packet command) {
    for (SharedSetting setting : isLeaving ? List.<SharedSetting>of() : settings) {
      OptionalInt status = setting.intercept(command);
      if (status.isPresent()) {
        return status;
      }
    }
    return OptionalInt.empty();
  }

  void onHostCommand(Packet command) {
    settings.forEach(setting -> setting.onHostCommand(command));
  }

  /** Reads an event other than a command's answer, and returns whether it is for the host. */
  boolean onEvent(Packet event) {
    try {
      if (isReadable(event)) {
        read(EventDecoder.decode(event, context.vendor()), event.code());
      }
      streams.onEvent(event);
    } catch (RuntimeException e) {
      // The application's packets matter more than afh's figures.
      tracker.noticeOnce(
          "an event could not be read; this is a fault in afh, please report it: "
              + e.getClass().getName());
    }
    checkRetention();
    for (SharedSetting setting : settings) {
      if (setting.hides(event)) {
        return false;
      }
    }
    return true;
  }

  ControllerHealth health() {
    return health;
  }

  /** Warns of a map that harms streams, and takes back one that no reports keep up to date. */
  void checkMap() {
    checkRetention();
    if (streams.isAnyUp() && classification.isNarrowedBelow(IsochronousStreams.ENOUGH_CHANNELS)) {
      tracker.noticeOnce(
          "an isochronous stream, as for audio, hops on the policy's map, which is so small that a retry may land beside the channel that failed; raise link.min_channels to "
              + IsochronousStreams.ENOUGH_CHANNELS);
    }
    if (reports.areFlowing() && tracker.isSilent()) {
      classification.withdrawPolicyMap();
      health.onSilence();
    }
  }

  void onReset() {
    health.onReset();
    forget();
  }

  private void forget() {

    streams.onReset();
    tracker.dropAll();
    checkRetention();
    tracker.classification().reset(isVirtual);
    settings.forEach(SharedSetting::onReset);
  }

  /** On leaving it is the proxy that hangs up, and the host's reports stay as it set them. */
  void onHostLost() {
    if (!isLeaving) {
      reports.forgetHost();
    }
  }

  void onControllerLost() {
    health.onHostDismissed();
    forget();
    reports.forgetController();
  }

  /** From now on, {@link #nextCommand} undoes what the proxy has set. */
  void leave() {
    isLeaving = true;
    tracker.stopWatching();
  }

  boolean isRestored() {
    return settings.stream().allMatch(SharedSetting::isRestored);
  }

  private void checkRetention() {
    if (tracker.mustReturn()) {
      classification.withdrawPolicyMap();
    }
  }

  private boolean isReadable(Packet event) {
    return switch (event.code()) {
      case EventCode.DISCONNECTION_COMPLETE, EventCode.LE_META, EventCode.HARDWARE_ERROR -> true;
      case EventCode.VENDOR -> reports.mayBeVendors();
      default -> false;
    };
  }

  private void read(Event event, int code) {
    health.onEvent(event);
    if (event instanceof Event.ConnectionComplete start && start.isCentral()) {
      classification.onConnectionAttemptEnded(start.status() == Status.SUCCESS);
    }
    if (code != EventCode.VENDOR || reports.areFlowing()) {
      tracker.onEvent(event);
    }
  }

  private void onIdentified(BoardMessage.Ready identity) {
    isVirtual = identity.isVirtual();
    tracker.setWaitsForAll(identity.queuesMaps());
    tracker.classification().reset(isVirtual);
    context.messages().accept(identity);
  }
}
