package dev.afh.runtime.simulation;

import static java.util.Objects.requireNonNull;

import dev.afh.api.ChannelMap;
import dev.afh.link.ChannelSelection;
import dev.afh.runtime.settings.LinkSettings;
import org.jspecify.annotations.Nullable;

/** The maps of one connection, and its Channel Map Update procedure (Vol 6, Part B, 5.1.2). */
public final class MapUpdate {
  private static final long NOT_SENT = Long.MAX_VALUE;

  private static final int BLOCK = 32;

  private final ChannelSelection selection;

  /** Of a block of events. The processor overlaps their sums, which one at a time it waits for. */
  private final int[] numbers = new int[BLOCK];

  private final int noticeEvents;
  private ChannelMap active;
  private int[] used;
  private @Nullable ChannelMap pending;
  private long event = -1;
  private long instant = NOT_SENT;
  private boolean hasArrived;
  private boolean hasPassedInstant;

  /** The event of an instant at which the old and the new map give the same channel. */
  private long lastChance = -1;

  /** The instant also leaves time for the events that the peripheral may sleep through. */
  public MapUpdate(LinkSettings link, ChannelSelection selection, ChannelMap first) {
    this.selection = selection;
    noticeEvents = link.updateNotice() + link.parameters().peripheralLatency();
    active = first;
    used = active.channels();
  }

  /** The channel of the connection's next event, on the new map if that is the instant. */
  public int hop() {
    int place = (int) ++event & (BLOCK - 1);
    if (place == 0) {
      for (int i = 0; i < BLOCK; i++) {
        numbers[i] = selection.number(event + i);
      }
    }
    return event == instant ? hopAtInstant() : selection.channelOf(numbers[place], active, used);
  }

  private int hopAtInstant() {
    int oldChannel = selection.channel(event, active, used);
    active = requireNonNull(pending);
    used = active.channels();
    pending = null;
    instant = NOT_SENT;
    hasPassedInstant |= !hasArrived;
    int channel = selection.channel(event, active, used);
    lastChance = channel == oldChannel ? event : lastChance;
    return channel;
  }

  /** The counter of the last event, unwrapped. */
  public long event() {
    return event;
  }

  public void start(ChannelMap map) {
    pending = map;
  }

  public boolean isUnderWay() {
    return pending != null;
  }

  /** Whether LL_CHANNEL_MAP_IND waits for its first try. */
  public boolean isWaiting() {
    return pending != null && instant == NOT_SENT;
  }

  /** The first try fixes the instant. */
  public void send() {
    instant = event + noticeEvents;
    hasArrived = false;
  }

  /**
   * Whether the peripheral can hear this event. An update that arrives in its instant's own event
   * is still in time (5.5.1), but the peripheral then listens on the old map's channel.
   */
  public boolean isPeripheralInStep() {
    return !hasPassedInstant || event == lastChance;
  }

  /** The peripheral has the map. */
  public void arrive() {
    hasArrived = true;
    hasPassedInstant = false;
  }

  /** Whether the central has changed to a map that the peripheral has not got. */
  public boolean hasPassedInstant() {
    return hasPassedInstant;
  }

  public ChannelMap active() {
    return active;
  }

  public ChannelMap sent() {
    return pending == null ? active : pending;
  }
}
