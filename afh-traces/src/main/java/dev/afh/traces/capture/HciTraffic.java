package dev.afh.traces.capture;

import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.EventDecoder;
import dev.afh.firmware.hci.Fields;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.Status;
import dev.afh.firmware.host.ConnectionTable;
import dev.afh.firmware.host.TrackedLink;
import dev.afh.firmware.nordic.Nordic;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.link.DropCause;
import dev.afh.link.LinkEvent;
import dev.afh.link.Reception;
import dev.afh.traces.RecordedEvent;
import dev.afh.traces.TraceSink;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Finds Nordic's QoS reports in captured HCI traffic, and follows the maps as a live run does. */
final class HciTraffic {

  private final TraceSink sink;
  private final Place place;
  private final Map<Integer, Adapter> adapters = new HashMap<>();
  private final Map<String, Resumption> resumptions = new HashMap<>();
  private @Nullable Resumption latest;
  private long packets;
  private long connections;
  private long drops;

  /** Where a peer's last connection ended, in link time and on the capture's clock. */
  private record Resumption(long linkMicros, long capturedMicros) {}

  private record LastReport(String connection, long capturedMicros) {}

  private final class Adapter {
    private final Map<Integer, LastReport> lastReports = new HashMap<>();

    /** A capture can begin after the map was set. No map then stands for an unknown one. */
    private ChannelMap classification = ChannelMap.NONE;

    private ChannelMap requested = ChannelMap.NONE;
    private final ConnectionTable links =
        new ConnectionTable(() -> classification, HciTraffic.this::skipReport);
  }

  HciTraffic(TraceSink sink, Place place) {
    this.place = place;
    this.sink = sink;
  }

  void add(int source, long timeMicros, int indicator, Fields rest) {
    packets++;
    Adapter adapter = adapters.computeIfAbsent(source, unused -> new Adapter());
    if (indicator == 0x01 && rest.twoOctets() == Opcode.LE_SET_HOST_CHANNEL_CLASSIFICATION.code()) {
      // Unknown, should the next line refuse it.
      adapter.requested = ChannelMap.NONE;
      ChannelMap map = ChannelMap.fromBytes(rest.skip(1).octets(5));
      adapter.requested = map.size() >= ChannelMap.MIN_CHANNELS ? map : ChannelMap.NONE;
    } else if (indicator == 0x04) {
      onEvent(
          adapter,
          source,
          timeMicros,
          EventDecoder.decode(
              Packet.event(rest.octet(), rest.octets(rest.octet())), Nordic.VENDOR));
    }
  }

  void finish() {
    adapters.values().forEach(HciTraffic::endConnections);
  }

  /** What there was, for a capture that gave no event. */
  Optional<String> contents() {
    return packets == 0
        ? Optional.empty()
        : Optional.of(
            Text.count(packets, "HCI packet")
                + " with "
                + Text.count(connections, "connection")
                + ", but no Nordic QoS report"
                + (drops == 0 ? "" : ", and " + Text.count(drops, "link drop"))
                + ". An ordinary HCI log, such as a phone's, shows neither channels nor lost packets; capture the link with a sniffer, or record it on a Nordic board with 'afh run --snoop'");
  }

  private void onEvent(Adapter adapter, int source, long timeMicros, Event event) {
    adapter.links.onEvent(event);
    if (event instanceof Event.QosReport report) {
      onReport(adapter, source, timeMicros, report);
    } else if (event instanceof Event.CommandResult result && result.status() == Status.SUCCESS) {
      onSuccess(adapter, result.opcode());
    } else if (event instanceof Event.ConnectionComplete complete
        && complete.status() == Status.SUCCESS) {
      connections++;
      adapter.lastReports.remove(complete.handle());
    } else if (event instanceof Event.DisconnectionComplete end && end.status() == Status.SUCCESS) {
      onDisconnection(adapter, timeMicros, end);
    } else if (event instanceof Event.Malformed) {
      throw new IllegalArgumentException("it is a malformed HCI event");
    }
  }

  private void onDisconnection(Adapter adapter, long timeMicros, Event.DisconnectionComplete end) {
    LastReport last = adapter.lastReports.remove(end.handle());
    Optional<DropCause> cause = Status.dropCause(end.reason());
    drops += cause.isPresent() ? 1 : 0;
    if (last != null && cause.isPresent()) {
      Duration delay = Durations.ofMicros(Math.max(0, timeMicros - last.capturedMicros));
      sink.addDrop(last.connection, delay, cause.get());
    }
  }

  private void skipReport() {
    sink.skip(
        "reports whose event counter no other continues from",
        place,
        () -> "before HCI packet " + packets);
  }

  private static void endConnections(Adapter adapter) {
    adapter.links.endIf(link -> true);
    adapter.lastReports.clear();
  }

  private static void onSuccess(Adapter adapter, int opcode) {
    if (opcode == Opcode.RESET.code()) {
      endConnections(adapter);
      adapter.classification = ChannelMap.ALL;
    } else if (opcode == Opcode.LE_SET_HOST_CHANNEL_CLASSIFICATION.code()) {
      adapter.classification = adapter.requested;
      adapter.links.expect(adapter.requested);
    }
  }

  /** A new peer starts where the others are in link time, and the first on the capture's clock. */
  private long firstMicros(long capturedMicros) {
    return latest == null
        ? Math.max(0, capturedMicros)
        : latest.linkMicros + Math.max(0, capturedMicros - latest.capturedMicros);
  }

  private void onReport(Adapter adapter, int source, long capturedMicros, Event.QosReport raw) {
    TrackedLink link = adapter.links.get(raw.handle());
    if (link == null) {
      // The capture began after this connection did, so only its timestamps can tell the interval.
      String name = (source == 0 ? "" : source + "/") + "handle-" + raw.handle();
      adapter.lastReports.put(raw.handle(), new LastReport(name, capturedMicros));
      sink.add(
          new RecordedEvent(
              name,
              OptionalLong.of(capturedMicros),
              OptionalLong.of(raw.counter()),
              Optional.empty(),
              raw.channel(),
              raw.transmitted(),
              raw.acknowledged(),
              Optional.empty(),
              new Reception(
                  OptionalInt.of(raw.crcErrors()),
                  Optional.of(raw.rxTimeout()),
                  OptionalInt.empty()),
              Optional.empty()));
      return;
    }
    // Link time, not the capture's: a virtual board may have run fast.
    String name = link.peer();
    if (!link.isCentral()) {
      sink.note(
          "reports of a link on which the controller is the peripheral, so that its PDR is of what it received, and its maps are unknown",
          place,
          () -> "HCI packet " + packets);
    }
    Resumption last = resumptions.get(name);
    long firstMicros = firstMicros(capturedMicros);
    List<LinkEvent.Report> reports =
        link.track(
            raw,
            () ->
                last == null
                    ? firstMicros
                    : last.linkMicros
                        + Math.max(link.intervalMicros(), capturedMicros - last.capturedMicros));
    for (LinkEvent.Report report : reports) {
      ConnectionEvent event = report.event();
      adapter.lastReports.put(raw.handle(), new LastReport(name, capturedMicros));
      latest = new Resumption(event.timeMicros(), capturedMicros);
      resumptions.put(name, latest);
      sink.add(RecordedEvent.of(name, report.counter(), report.interval(), event));
    }
  }
}
