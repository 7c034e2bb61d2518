package dev.afh.firmware.host;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.BoardException;
import dev.afh.firmware.Deadline;
import dev.afh.firmware.WallClock;
import dev.afh.firmware.hci.Commands;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.Hci;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.PortContext;
import dev.afh.firmware.hci.Status;
import dev.afh.firmware.hci.Vendor;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * The work on a board from one reset until the user stops or the board fails. It sends every
 * command.
 */
final class BoardSession {
  private static final Duration FAREWELL_TIMEOUT = Duration.ofSeconds(2);

  private final HostSettings settings;
  private final Vendor vendor;
  private final WallClock timeouts;
  private final Board board;
  private final Hci hci;
  private final LinkTracker tracker;
  private final Classification classification;
  private final Connector connector;
  private final DataChannel data;
  private final Optional<Vendor.ReportSwitch> surveys;
  private boolean isStopping;

  /**
   * Zephyr's controller gives a link the map from when it began to connect, so a later one is
   * repeated.
   */
  private boolean hasMapMissedAttempt;

  private boolean mustRepeatMap;

  BoardSession(
      HostSettings settings,
      PortContext context,
      Board board,
      LinkTracker tracker,
      Connector connector) {
    this.settings = settings;
    this.board = board;
    this.tracker = tracker;
    classification = tracker.classification();
    this.connector = connector;
    hci = board.hci();
    vendor = board.vendor();
    timeouts = context.timeouts();
    surveys = settings.surveyInterval().map(vendor::surveys);
    int buffers = board.read(Opcode.LE_READ_BUFFER_SIZE, size -> Math.max(1, size.skip(2).octet()));
    data = new DataChannel(hci::write, buffers, context.faults().droppedPackets());
  }

  /** Runs until stopped, and leaves the board clean whenever it still answers. */
  void run(BooleanSupplier isStopped) {
    enable(vendor.qosReports());
    surveys.ifPresent(this::enable);
    try {
      vendor
          .shareInterval(hci, settings.peers().size(), settings.interval())
          .ifPresent(tracker::noticeOnce);
      connector.begin(board, isStopped);
      // Sent even if it is the full map: on older firmware, Reset leaves the last host's map in
      // place.
      classify(settings.allowedChannels());
      if (!classification.accepted().equals(settings.allowedChannels())) {
        throw BoardException.permanent(
            "the board refused the allowed channels, "
                + settings.allowedChannels().toRanges()
                + "; block fewer");
      }
      while (!isStopped.getAsBoolean()) {
        if (tracker.mustReturn() && !classification.accepted().equals(settings.allowedChannels())) {
          classify(settings.allowedChannels());
        }
        if (mustRepeatMap && tracker.canUpdate()) {
          classification.claim(classification.accepted());
        }
        connector.tick(hci);
        checkReports();
        step();
      }
    } finally {
      if (!hci.isBroken()) {
        leave();
      }
    }
  }

  private void enable(Vendor.ReportSwitch reports) {
    int status = hci.send(reports.on()).status();
    if (status != Status.SUCCESS) {
      throw BoardException.permanent(reports.refusal().apply(status));
    }
  }

  private void checkReports() {
    if (tracker.isSilent()) {
      throw tracker.hasEverReported()
          ? BoardException.temporary("the board has stopped sending reports")
          : BoardException.permanent(
              "the board is connected, but sends no QoS reports that afh can read; "
                  + vendor.remedy(Vendor.Fault.UNREADABLE_REPORTS));
    }
  }

  /** Sends the map that has been claimed, if any, and handles one event. */
  private void step() {
    ChannelMap map = classification.inFlight();
    if (map != null) {
      hci.send(Commands.setHostChannelClassification(map));
      hasMapMissedAttempt = connector.isAttempting();
      mustRepeatMap = false;
    }
    Event event = board.nextEvent();
    if (event instanceof Event.AclData fragment) {
      data.receive(fragment.packet());
    } else if (event instanceof Event.CompletedPackets completed) {
      completed.countsByHandle().forEach(data::complete);
    } else if (event instanceof Event.ConnectionComplete connection) {
      if (connection.status() == Status.SUCCESS) {
        data.open(
            connection.handle(),
            requested ->
                tracker.noticeOnce(
                    connection.peer()
                        + " asked for "
                        + requested
                        + "; refused, to keep the link as it was set"));
      }
      mustRepeatMap |= hasMapMissedAttempt && connection.status() == Status.SUCCESS;
      hasMapMissedAttempt = false;
      connector.onComplete(connection, isStopping);
    } else if (event instanceof Event.DisconnectionComplete end && end.status() == Status.SUCCESS) {
      data.close(end.handle());
      connector.onDisconnected(end, isStopping);
    }
  }

  /** Sends a map as soon as the spacing allows. */
  private void classify(ChannelMap map) {
    while (!classification.claim(map)) {
      step();
    }
    step();
  }

  private void leave() {
    isStopping = true;
    connector.cancel(hci);
    await(() -> !connector.isAttempting() && classification.inFlight() == null);
    // With channels blocked, the full map has to wait until no link can hop on them.
    if (settings.allowedChannels().equals(ChannelMap.ALL)) {
      restoreFullMap();
    }
    connector.handles().forEach(handle -> hci.send(Commands.disconnect(handle)));
    await(() -> connector.handles().isEmpty());
    restoreFullMap();
    surveys.ifPresent(reports -> hci.send(reports.off()));
    vendor.unshareInterval(hci, settings.peers().size(), settings.interval());
    hci.send(vendor.qosReports().off());
  }

  private void restoreFullMap() {
    if (!classification.accepted().equals(ChannelMap.ALL)) {
      classify(ChannelMap.ALL);
    }
  }

  private void await(BooleanSupplier condition) {
    for (Deadline end = timeouts.after(FAREWELL_TIMEOUT);
        !condition.getAsBoolean() && !end.hasPassed(); ) {
      step();
    }
  }
}
