package dev.afh.firmware.proxy;

import dev.afh.firmware.hci.Address;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.EventCode;
import dev.afh.firmware.hci.EventDecoder;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.Status;
import dev.afh.firmware.host.LinkTracker;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Follows the links that the host makes, from the events that pass by. */
final class HostLinks {
  private final LinkTracker tracker;
  private final Map<Integer, Address> peersByHandle = new HashMap<>();
  private final Map<Integer, WatchedLink> watchedByHandle = new HashMap<>();
  private final Consumer<String> notes;

  HostLinks(LinkTracker tracker, Consumer<String> notes) {
    this.notes = notes;
    this.tracker = tracker;
  }

  /**
   * Reads an event other than a command's answer.
   *
   * @param hasReports whether vendor events are Nordic's reports
   */
  void see(Packet packet, boolean hasReports) {
    boolean isRelevant =
        switch (packet.code()) {
          case EventCode.DISCONNECTION_COMPLETE, EventCode.LE_META -> true;
          case EventCode.VENDOR -> hasReports;
          default -> false;
        };
    if (!isRelevant) {
      return;
    }
    Event event = EventDecoder.decode(packet);
    if (event instanceof Event.ConnectionComplete link && link.status() == Status.SUCCESS) {
      // Links can end unseen, and their handles come back.
      end(link.handle());
      if (!link.isCentral()) {
        WatchedLink watched = new WatchedLink(link.peer());
        watchedByHandle.put(link.handle(), watched);
        notes.accept(watched.introduction());
        return;
      }
      // Results are kept by address, so only the newest link to one is followed.
      Map.copyOf(peersByHandle)
          .forEach(
              (handle, peer) -> {
                if (peer.equals(link.peer())) {
                  end(handle);
                }
              });
      peersByHandle.put(link.handle(), link.peer());
    } else if (event instanceof Event.DisconnectionComplete end && end.status() == Status.SUCCESS) {
      peersByHandle.remove(end.handle());
      stopWatching(end.handle());
    } else if (event instanceof Event.QosReport report) {
      WatchedLink watched = watchedByHandle.get(report.handle());
      if (watched != null) {
        watched.add(report);
      }
    }
    tracker.onEvent(event);
  }

  /** The controller has been reset or lost, which ends every link without an event. */
  void endAll() {
    peersByHandle.clear();
    tracker.dropAll();
    stopWatching();
  }

  void stopWatching() {
    List.copyOf(watchedByHandle.keySet()).forEach(this::stopWatching);
  }

  private void stopWatching(int handle) {
    WatchedLink watched = watchedByHandle.remove(handle);
    if (watched != null) {
      notes.accept(watched.summary());
    }
  }

  private void end(int handle) {
    stopWatching(handle);
    if (peersByHandle.remove(handle) != null) {
      tracker.onEvent(
          new Event.DisconnectionComplete(Status.SUCCESS, handle, Status.LOCAL_HOST_TERMINATED));
    }
  }
}
