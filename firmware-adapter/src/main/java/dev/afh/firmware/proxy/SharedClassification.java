package dev.afh.firmware.proxy;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.Deadline;
import dev.afh.firmware.WallClock;
import dev.afh.firmware.hci.Commands;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.Status;
import dev.afh.firmware.host.Classification;
import dev.afh.firmware.host.LinkTracker;
import dev.afh.link.Floor;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The controller's one channel classification. The host's own is a limit on the policy's map, and
 * both go out under one pacing clock.
 */
final class SharedClassification implements SharedSetting {
  /**
   * The host's map waits no longer than this for the last one's instant, which a sleeping link may
   * be slow to reach. The specification wants a known change sent within 10 s.
   */
  private static final Duration INSTANT_PATIENCE = Duration.ofSeconds(5);

  private static final Opcode OPCODE = Opcode.LE_SET_HOST_CHANNEL_CLASSIFICATION;

  private final ChannelMap allowed;
  private final Floor floor;
  private final WallClock clock;
  private final Classification pacing;
  private final LinkTracker tracker;
  private final BooleanSupplier isActive;
  private volatile ChannelMap policyMap;
  private ChannelMap hostMap = ChannelMap.ALL;

  /** What the controller has; null if that is not certain. */
  private @Nullable ChannelMap held = ChannelMap.ALL;

  /** What it had when the host began to connect; null if the host is not connecting. */
  private @Nullable ChannelMap heldAtConnecting;

  private Deadline instantDue = Deadline.PASSED;

  SharedClassification(
      ProxySettings settings, WallClock clock, LinkTracker tracker, BooleanSupplier isActive) {
    allowed = settings.allowedChannels();
    floor = new Floor(settings.minChannels());
    this.clock = clock;
    pacing = tracker.classification();
    this.tracker = tracker;
    this.isActive = isActive;
    policyMap = allowed;
  }

  /** What the policy last had sent, before the host's limit. Safe on any thread. */
  ChannelMap policyMap() {
    return policyMap;
  }

  void setPolicyMap(ChannelMap map) {
    policyMap = map;
  }

  void withdrawPolicyMap() {
    policyMap = allowed;
  }

  /** Whether the controller has fewer than so many channels because of the policy. */
  boolean isNarrowedBelow(int channels) {
    ChannelMap unblocked = hostMap.intersection(allowed);
    return held != null
        && held.size() < Math.min(channels, unblocked.size())
        && !policyMap.containsAll(unblocked);
  }

  /**
   * Zephyr's controller gives a link the map from when it began to connect, so a later one is
   * repeated.
   */
  void onConnectionAttemptEnded(boolean isConnected) {
    if (isConnected && heldAtConnecting != null && !heldAtConnecting.equals(held)) {
      held = null;
    }
    heldAtConnecting = null;
  }

  /** No map will follow the one that is left behind, so that waits for every link. */
  boolean awaitsInstant(boolean isLeaving) {
    return (isLeaving ? tracker.isAnyLinkUpdating() : tracker.isUpdating())
        && !instantDue.hasPassed();
  }

  @Override
  public Optional<PendingCommand> nextCommand(boolean isLeaving) {
    boolean isShared = !isLeaving && isActive.getAsBoolean();
    ChannelMap map = isShared ? withinHostMap() : hostMap;
    // The tracker has not seen a map that the host set before the reports began.
    boolean isDone = map.equals(held) && (!isShared || map.equals(pacing.accepted()));
    if (isDone || awaitsInstant(isLeaving) || !pacing.claim(map)) {
      return Optional.empty();
    }
    return Optional.of(
        new PendingCommand(
            Commands.setHostChannelClassification(map),
            null,
            result -> onAnswer(map, result),
            () -> {
              held = null;
              pacing.answer(false);
            }));
  }

  @Override
  public OptionalInt intercept(Packet command) {
    if (!OPCODE.matches(command) || !isActive.getAsBoolean()) {
      return OptionalInt.empty();
    }
    ChannelMap map = read(command);
    if (map.size() < ChannelMap.MIN_CHANNELS) {
      return OptionalInt.of(Status.INVALID_PARAMETERS);
    }
    hostMap = map;
    return OptionalInt.of(Status.SUCCESS);
  }

  @Override
  public void onHostCommand(Packet command) {
    if (Opcode.LE_CREATE_CONNECTION.matches(command)
        || Opcode.LE_EXTENDED_CREATE_CONNECTION.matches(command)) {
      heldAtConnecting = Objects.requireNonNullElse(held, ChannelMap.NONE);
    }
    if (OPCODE.matches(command) && read(command).size() >= ChannelMap.MIN_CHANNELS) {
      hostMap = read(command);
      held = hostMap;
      pacing.answer(false);
    }
  }

  @Override
  public boolean isRestored() {
    return hostMap.equals(held) && pacing.inFlight() == null;
  }

  /**
   * On older firmware Reset leaves the map in place, so one of the proxy's is taken back by hand.
   */
  @Override
  public void onReset() {
    held = hostMap.equals(held) ? ChannelMap.ALL : null;
    hostMap = ChannelMap.ALL;
    heldAtConnecting = null;
  }

  private ChannelMap withinHostMap() {
    ChannelMap both = hostMap.intersection(policyMap);
    ChannelMap unblocked = hostMap.intersection(allowed);
    if (both.size() >= ChannelMap.MIN_CHANNELS) {
      return floor.fill(both, unblocked, pacing.accepted());
    }
    // The policy wants no map that the host permits, so the host's holds.
    return unblocked.size() >= ChannelMap.MIN_CHANNELS ? unblocked : hostMap;
  }

  private void onAnswer(ChannelMap map, Event.CommandResult result) {
    if (result.status() == Status.SUCCESS && map.equals(pacing.inFlight())) {
      held = map;
      instantDue = clock.after(INSTANT_PATIENCE);
    }
    tracker.onEvent(result);
  }

  /** A receiver ignores the three reserved bits. */
  private static ChannelMap read(Packet command) {
    byte[] bytes = command.parameters().octets(OPCODE.parameterLength());
    bytes[bytes.length - 1] &= 0x1F;
    return ChannelMap.fromBytes(bytes);
  }
}
