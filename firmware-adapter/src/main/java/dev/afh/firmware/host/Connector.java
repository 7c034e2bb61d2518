package dev.afh.firmware.host;

import static java.util.stream.Collectors.joining;

import dev.afh.api.Durations;
import dev.afh.firmware.BoardException;
import dev.afh.firmware.Deadline;
import dev.afh.firmware.WallClock;
import dev.afh.firmware.hci.Address;
import dev.afh.firmware.hci.Advertiser;
import dev.afh.firmware.hci.Commands;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.Hci;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.PortContext;
import dev.afh.firmware.hci.Status;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Connects to the peers one at a time, and again when they are lost. Outlives resets of the board.
 */
final class Connector {
  private static final Duration SCAN_TIME = Duration.ofSeconds(3);
  private static final Duration CANCEL_TIMEOUT = Duration.ofSeconds(2);
  private static final int MAX_LISTED = 5;

  /** Link time starts at the first report, so until then no duration would end the tries. */
  private static final int MAX_DROPS_BEFORE_REPORT = 4;

  private final HostSettings settings;
  private final PortContext context;
  private final BooleanSupplier hasEverReported;
  private final List<Target> targets;
  private List<Advertiser> heard = List.of();
  private @Nullable Attempt attempt;

  private record Attempt(Target target, Deadline deadline, boolean isCancelled) {}

  private static final class Target {
    private final Address address;
    private final Backoff backoff;
    private Optional<Address.Type> type;
    private OptionalInt handle = OptionalInt.empty();
    private boolean wasConnected;
    private int dropsBeforeReport;

    Target(HostSettings.PeerAddress peer, WallClock clock) {
      backoff = new Backoff(clock);
      address = peer.address();
      type = peer.type();
    }
  }

  Connector(HostSettings settings, PortContext context, BooleanSupplier hasEverReported) {
    this.hasEverReported = hasEverReported;
    this.settings = settings;
    this.context = context;
    targets = settings.peers().stream().map(peer -> new Target(peer, context.clock())).toList();
  }

  /**
   * Starts afresh on a board that has been reset. An address does not show its type, so it scans.
   */
  void begin(Board board, BooleanSupplier isStopped) {
    attempt = null;
    targets.forEach(target -> target.handle = OptionalInt.empty());
    List<Target> untyped = targets.stream().filter(target -> target.type.isEmpty()).toList();
    if (!untyped.isEmpty()) {
      Map<Address, Advertiser> scan =
          board.scan(
              Collections.min(List.of(SCAN_TIME, settings.connectTimeout())),
              addresses ->
                  isStopped.getAsBoolean()
                      || untyped.stream().allMatch(target -> addresses.contains(target.address)));
      heard = List.copyOf(scan.values());
      untyped.forEach(
          target ->
              target.type = Optional.ofNullable(scan.get(target.address)).map(Advertiser::type));
    }
  }

  /**
   * Starts an attempt that is due, or cancels one that has taken too long: the controller never
   * does.
   */
  void tick(Hci hci) {
    if (attempt == null) {
      // The peer that has waited longest goes first, so that one that stays away starves no other.
      targets.stream()
          .filter(target -> target.handle.isEmpty() && target.backoff.isReady())
          .min(Comparator.comparingLong(target -> target.backoff.readyNanos()))
          .ifPresent(target -> connect(hci, target));
    } else if (attempt.deadline.hasPassed()) {
      if (attempt.isCancelled) {
        throw BoardException.temporary(
            "the board did not end a cancelled connection attempt; press its reset button if this goes on");
      }
      cancel(hci);
    }
  }

  /** Cancelling can race with success, so the attempt lasts until its Connection Complete. */
  void cancel(Hci hci) {
    if (attempt != null && !attempt.isCancelled) {
      attempt = new Attempt(attempt.target, context.timeouts().after(CANCEL_TIMEOUT), true);
      hci.send(Commands.plain(Opcode.LE_CREATE_CONNECTION_CANCEL));
    }
  }

  void onComplete(Event.ConnectionComplete event, boolean isStopping) {
    Attempt ended = attempt;
    attempt = null;
    if (ended == null) {
      return;
    }
    Target target = ended.target;
    if (event.status() == Status.SUCCESS) {
      target.handle = OptionalInt.of(event.handle());
      target.wasConnected = true;
      target.backoff.succeed();
    } else if (!isStopping) {
      miss(
          target,
          ended.isCancelled
              ? notFound(target)
              : "connecting to "
                  + target.address
                  + " failed ("
                  + Status.describe(event.status())
                  + "); move it closer, and try again");
    }
  }

  void onDisconnected(Event.DisconnectionComplete event, boolean isStopping) {
    for (Target target : targets) {
      if (target.handle.equals(OptionalInt.of(event.handle()))) {
        target.handle = OptionalInt.empty();
        if (!isStopping) {
          checkProgress(target, event.reason());
          context.warn(
              target.address
                  + " was lost ("
                  + Status.describe(event.reason())
                  + "); reconnecting in "
                  + Durations.format(target.backoff.fail()));
        }
      }
    }
  }

  boolean isAttempting() {
    return attempt != null;
  }

  List<Integer> handles() {
    return targets.stream().flatMap(target -> target.handle.stream().boxed()).toList();
  }

  private void connect(Hci hci, Target target) {
    Address.Type type =
        target.type.orElse(
            target.address.looksStaticRandom() ? Address.Type.RANDOM : Address.Type.PUBLIC);
    int status =
        hci.send(
                Commands.createConnection(
                    target.address, type, settings.interval(), settings.supervisionTimeout()))
            .status();
    if (status == Status.SUCCESS) {
      attempt = new Attempt(target, context.timeouts().after(settings.connectTimeout()), false);
    } else {
      miss(
          target,
          "the board refused to connect to "
              + target.address
              + " ("
              + Status.describe(status)
              + "); use fewer peers or a longer interval, or raise CONFIG_BT_MAX_CONN");
    }
  }

  private void checkProgress(Target target, int reason) {
    if (!hasEverReported.getAsBoolean() && ++target.dropsBeforeReport >= MAX_DROPS_BEFORE_REPORT) {
      throw BoardException.permanent(
          "the link to "
              + target.address
              + " came up "
              + MAX_DROPS_BEFORE_REPORT
              + " times and was lost before any report ("
              + Status.describe(reason)
              + "); move it closer, and check that it accepts this central and that the firmware sends QoS reports (docs/hardware.md)");
    }
  }

  private void miss(Target target, String problem) {
    if (!target.wasConnected || !hasEverReported.getAsBoolean()) {
      throw BoardException.permanent(problem);
    }
    context.warn(
        target.address
            + " is not back; trying again in "
            + Durations.format(target.backoff.fail()));
  }

  private String notFound(Target target) {
    String others =
        heard.stream()
            .filter(Advertiser::isConnectable)
            .sorted(Comparator.comparingInt(advertiser -> -advertiser.rssiDbm()))
            .limit(MAX_LISTED)
            .map(advertiser -> advertiser.address().toString())
            .collect(joining(", "));
    return "the peer "
        + target.address
        + " was not found within "
        + Durations.format(settings.connectTimeout())
        + "; check that it is on, is not connected elsewhere and uses legacy advertising, and see 'afh scan'"
        + (others.isEmpty() ? "" : ". Heard: " + others);
  }
}
