package dev.afh.firmware.emulator;

import static java.util.Objects.requireNonNull;

import dev.afh.firmware.hci.Address;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Hears the peripherals that advertise, and reports those that the host's filters let through. */
final class Scanner {
  static final long ADVERTISING_INTERVAL_MICROS = 50_000;

  private final List<String> names;
  private final AcceptList acceptList;
  private final EventWriter events;
  private final Set<Address> reported = new HashSet<>();
  private @Nullable Scan scan;
  private long dueMicros = Long.MAX_VALUE;
  private boolean isActive;
  private boolean isListOnly;

  /** How often a device is reported. */
  enum Duplicates {
    ALWAYS,
    ONCE,
    ONCE_A_PERIOD
  }

  /** Without a duration it never pauses. With one and no period, it ends after the duration. */
  record Scan(
      boolean isExtended,
      Duplicates duplicates,
      long startMicros,
      long durationMicros,
      long periodMicros) {}

  Scanner(List<String> names, AcceptList acceptList, EventWriter events) {
    this.names = names;
    this.acceptList = acceptList;
    this.events = events;
  }

  boolean isOn() {
    return scan != null;
  }

  boolean usesAcceptList() {
    return isOn() && isListOnly;
  }

  long dueMicros() {
    return dueMicros;
  }

  void setParameters(boolean scansActively, boolean usesAcceptList) {
    Refusal.disallowIf(isOn(), "it is scanning");
    isActive = scansActively;
    isListOnly = usesAcceptList;
  }

  void start(Scan next) {
    scan = next;
    reported.clear();
    dueMicros = next.startMicros + ADVERTISING_INTERVAL_MICROS;
  }

  void stop() {
    scan = null;
    dueMicros = Long.MAX_VALUE;
  }

  /** Does what is due. */
  void listen(Stream<Address> advertisers) {
    Scan current = requireNonNull(scan);
    long elapsedMicros = dueMicros - current.startMicros;
    dueMicros += ADVERTISING_INTERVAL_MICROS;
    if (current.periodMicros > 0) {
      elapsedMicros %= current.periodMicros;
      if (current.duplicates == Duplicates.ONCE_A_PERIOD
          && elapsedMicros < ADVERTISING_INTERVAL_MICROS) {
        reported.clear();
      }
    }
    if (current.durationMicros == 0 || elapsedMicros <= current.durationMicros) {
      advertisers
          .filter(peer -> !isListOnly || acceptList.accepts(peer))
          .filter(peer -> current.duplicates == Duplicates.ALWAYS || reported.add(peer))
          .forEach(peer -> report(peer, current.isExtended));
    } else if (current.periodMicros == 0) {
      stop();
      events.scanTimeout();
    }
  }

  private void report(Address peer, boolean isExtended) {
    events.advertisingReport(
        Advertisement.of(peer, names.get(BoardSettings.peripheral(peer))), isExtended);
    if (isActive) {
      events.advertisingReport(Advertisement.scanResponse(peer), isExtended);
    }
  }
}
