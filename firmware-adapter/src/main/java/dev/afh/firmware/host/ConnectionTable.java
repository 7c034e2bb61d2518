package dev.afh.firmware.host;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.Status;
import dev.afh.link.DropCause;
import dev.afh.link.LinkEvent;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A controller's connections by handle, as its events tell of them: on a board, behind a proxy or
 * in a capture. It has no thread and reads no clock.
 */
public final class ConnectionTable {
  private final Map<Integer, TrackedLink> links = new HashMap<>();
  private final Supplier<ChannelMap> classification;
  private final Listener listener;

  /** Hears of each change once the table has it. */
  @FunctionalInterface
  public interface Listener {
    /** A report's event counter has turned out to be wrong. */
    void onMalformedReport();

    default void onConnected(TrackedLink link) {}

    default void onChanged(TrackedLink link) {}

    default void onEnded(TrackedLink link, LinkEvent.Disconnected end) {}
  }

  /** {@code classification} gives the map that a new connection starts on. */
  public ConnectionTable(Supplier<ChannelMap> classification, Listener listener) {
    this.classification = classification;
    this.listener = listener;
  }

  /** Follows an event that starts, changes or ends a connection, and ignores any other. */
  public void onEvent(Event event) {
    if (event instanceof Event.ConnectionComplete start && start.status() == Status.SUCCESS) {
      // Links can end unseen, and their handles come back.
      end(start.handle(), Optional.empty(), false);
      TrackedLink link = new TrackedLink(start, classification.get(), listener::onMalformedReport);
      links.put(start.handle(), link);
      listener.onConnected(link);
    } else if (event instanceof Event.ParameterChange change && change.status() == Status.SUCCESS) {
      TrackedLink link = links.get(change.handle());
      if (link != null) {
        link.change(change);
        listener.onChanged(link);
      }
    } else if (event instanceof Event.DisconnectionComplete end && end.status() == Status.SUCCESS) {
      end(end.handle(), Status.dropCause(end.reason()), Status.isHangUp(end.reason()));
    }
  }

  public @Nullable TrackedLink get(int handle) {
    return links.get(handle);
  }

  /** Notes a classification that the controller has accepted. */
  public void expect(ChannelMap map) {
    boolean isShared = links.values().stream().filter(TrackedLink::isCentral).count() > 1;
    links.values().forEach(link -> link.expect(map, isShared));
  }

  /** Ends connections for which no event will come, as after a reset. */
  public void endIf(Predicate<TrackedLink> condition) {
    links.entrySet().stream()
        .filter(entry -> condition.test(entry.getValue()))
        .map(Map.Entry::getKey)
        .toList()
        .forEach(handle -> end(handle, Optional.empty(), false));
  }

  private void end(int handle, Optional<DropCause> drop, boolean isHangUp) {
    TrackedLink link = links.remove(handle);
    if (link != null) {
      link.discardHeld();
      listener.onEnded(link, new LinkEvent.Disconnected(link.peer(), drop, isHangUp));
    }
  }
}
