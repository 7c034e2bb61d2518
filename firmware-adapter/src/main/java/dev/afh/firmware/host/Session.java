package dev.afh.firmware.host;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.firmware.BoardException;
import dev.afh.firmware.Deadline;
import dev.afh.firmware.hci.Commands;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.Hci;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.Status;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * The work on a board from one reset until the user stops or the board fails. It sends every
 * command.
 */
final class Session {
  private static final Duration FAREWELL_TIMEOUT = Duration.ofSeconds(2);
  private static final Duration LEAST_SURVEY_OF_OLD_SDKS = Duration.ofNanos(7_500_000);

  private final HostSettings settings;
  private final Board board;
  private final Hci hci;
  private final LinkTracker tracker;
  private final Classification classification;
  private final Connector connector;
  private final DataChannel data;
  private final EventSchedule schedule;
  private boolean isStopping;

  Session(
      HostSettings settings,
      Board board,
      LinkTracker tracker,
      Classification classification,
      Connector connector) {
    this.settings = settings;
    this.board = board;
    this.tracker = tracker;
    this.classification = classification;
    this.connector = connector;
    hci = board.hci();
    schedule = new EventSchedule(settings);
    data =
        new DataChannel(
            hci::write,
            board.read(Opcode.LE_READ_BUFFER_SIZE, size -> Math.max(1, size.skip(2).octet())));
  }

  /** Runs until stopped, and leaves the board clean whenever it still answers. */
  void run(BooleanSupplier isStopped) {
    requireFeature(
        hci.send(Commands.enableQosReports(true)).status(),
        "QoS reports",
        "CONFIG_BT_CTLR_SDC_QOS_CONN_EVENT_REPORT");
    settings.surveyInterval().ifPresent(this::enableSurvey);
    try {
      schedule.apply(hci).ifPresent(tracker::noticeOnce);
      connector.begin(board, isStopped);
      // Sent even if it is the full map: before SDK 2.5, Reset left the last host's map in place.
      classify(settings.allowedChannels());
      if (!classification.accepted().equals(settings.allowedChannels())) {
        throw BoardException.permanent(
            "the board refused the allowed channels, "
                + settings.allowedChannels().toRanges()
                + "; block fewer");
      }
      while (!isStopped.getAsBoolean()) {
        // A lost link may have been lost because of the map, so the next must not start on it.
        if (!tracker.hasLinks() && !classification.accepted().equals(settings.allowedChannels())) {
          classify(settings.allowedChannels());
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

  long droppedReplies() {
    return data.droppedReplies();
  }

  private void enableSurvey(Duration interval) {
    int status = hci.send(Commands.enableSurvey(true, interval)).status();
    if (status == Status.INVALID_PARAMETERS && interval.compareTo(LEAST_SURVEY_OF_OLD_SDKS) < 0) {
      throw BoardException.permanent(
          "the firmware refused a survey every "
              + Durations.format(interval)
              + ", as before nRF Connect SDK 3.2.0 the least is 7.5ms; raise link.survey_interval, or use a newer SDK");
    }
    requireFeature(
        status, "energy survey, which the policy needs", "CONFIG_BT_CTLR_SDC_QOS_CHANNEL_SURVEY");
  }

  private static void requireFeature(int status, String feature, String symbol) {
    if (status != Status.SUCCESS) {
      throw BoardException.permanent(
          "the firmware has no "
              + feature
              + " ("
              + Status.describe(status)
              + "); build hci_uart with the nRF Connect SDK's SoftDevice Controller and "
              + symbol
              + "=y (docs/hardware.md)");
    }
  }

  private void checkReports() {
    if (tracker.isSilent()) {
      throw tracker.hasEverReported()
          ? BoardException.temporary("the board has stopped sending reports")
          : BoardException.permanent(
              "the board is connected, but sends no QoS reports that afh can read; build hci_uart with nRF Connect SDK 1.3 or later (docs/hardware.md)");
    }
  }

  /** Sends the map that has been claimed, if any, and handles one event. */
  private void step() {
    ChannelMap map = classification.inFlight();
    if (map != null) {
      hci.send(Commands.setHostChannelClassification(map));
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
    settings
        .surveyInterval()
        .ifPresent(interval -> hci.send(Commands.enableSurvey(false, interval)));
    schedule.restore(hci);
    hci.send(Commands.enableQosReports(false));
  }

  private void restoreFullMap() {
    if (!classification.accepted().equals(ChannelMap.ALL)) {
      classify(ChannelMap.ALL);
    }
  }

  private void await(BooleanSupplier condition) {
    for (Deadline end = Deadline.in(FAREWELL_TIMEOUT);
        !condition.getAsBoolean() && !end.hasPassed(); ) {
      step();
    }
  }
}
