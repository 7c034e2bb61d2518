package dev.afh.runtime.live;

import dev.afh.api.Durations;
import dev.afh.firmware.BoardMessage;
import dev.afh.firmware.hci.WireFaults;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.runtime.plugin.ConfiguredPolicy;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.result.PolicyInfo;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceDetails;
import dev.afh.runtime.result.SourceInfo;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Puts the counts of a live run into the form of a comparison, with each peer as a source. */
record LiveResults(
    LiveSettings settings,
    BoardMessage.Ready board,
    WireFaults faults,
    long droppedReports,
    Duration duration) {

  /** A controller may take an event or two longer than the host assumes. More gets a warning. */
  private static final int TOLERATED_OFF_MAP_EVENTS_PER_UPDATE = 3;

  Optional<Results> of(List<LivePeer> peers, Warnings warnings) {
    PolicyInfo policy = describe(settings.policy());
    List<SourceInfo> sources = new ArrayList<>();
    List<Results.Result> results = new ArrayList<>();
    List<Results.Absence> failures = new ArrayList<>();
    boolean isOffMap = false;
    for (LivePeer live : peers) {
      if (!live.hasEvents()) {
        continue;
      }
      SourceInfo source = source(live);
      sources.add(source);
      live.result(source, policy).ifPresent(results::add);
      if (live.failure != null) {
        failures.add(new Results.Absence(source, policy, live.failure));
      }
      // The fault is the controller's, so one peer is enough to show it.
      if (!isOffMap
          && live.offMapEvents
              > TOLERATED_OFF_MAP_EVENTS_PER_UPDATE * live.peer.score().updates()) {
        isOffMap = true;
        warnings.warn(
            live.peer.name()
                + ": "
                + Text.count(live.offMapEvents, "event")
                + " used a channel outside the map that was sent, so the controller applies maps late or not at all, and the channel counts are too low");
      }
    }
    // A policy that hung has had its warning.
    if (droppedReports > 0 && failures.isEmpty()) {
      warnings.warn(
          "the policy was too slow for "
              + Text.count(droppedReports, "report")
              + ", which are left out of the results");
    }
    if (faults.noiseBytes().get() + faults.malformedEvents().get() > 0) {
      warnings.warn(
          "the port gave "
              + Text.count(faults.noiseBytes().get(), "byte")
              + " of noise and "
              + Text.count(faults.malformedEvents().get(), "malformed event")
              + "; check the cable and flow control (docs/hardware.md)");
    }
    return sources.isEmpty()
        ? Optional.empty()
        : Optional.of(Results.ofLiveRun(sources, policy, settings.seed(), results, failures));
  }

  private static PolicyInfo describe(PolicyVariant policy) {
    ConfiguredPolicy configured = policy.configured();
    return new PolicyInfo(
        policy.id(),
        policy.label(),
        configured.installed().origin().sha256(),
        configured.overrides(),
        configured.effective(),
        Map.of());
  }

  /** Why a peer is not in the results, if it is not. */
  static Optional<String> absence(String address, @Nullable LivePeer live) {
    if (live != null && live.hasEvents()) {
      return Optional.empty();
    }
    return Optional.of(
        "the peer "
            + address
            + (live == null
                ? " had not connected when the run ended, so it has no results; check that it is on, is not connected elsewhere and uses legacy advertising, and see 'afh scan'"
                : " connected, but had no event reported when the run ended, so it has no results; move it closer, or run for longer"));
  }

  private SourceInfo source(LivePeer live) {
    String remark =
        Text.format(
            "%s, %,d not reported by the board, %,d dropped by the host; %s",
            Text.count(live.peer.score().events(), "event"),
            live.missingEvents,
            droppedReports,
            Text.count(live.peer.connections() - 1, "reconnection"));
    return new SourceInfo(
        live.peer.name(),
        board.isVirtual() ? SourceInfo.Kind.EMULATED : SourceInfo.Kind.MEASURED,
        settings.link(),
        duration.truncatedTo(ChronoUnit.MILLIS),
        Optional.empty(),
        new SourceDetails.Live(
            settings.host().port().name(),
            board.description(),
            Durations.micros(live.peer.parameters().subratedInterval()) / 1e3,
            live.peer.connections() - 1,
            live.missingEvents,
            live.offMapEvents,
            droppedReports,
            faults.droppedPackets().get(),
            faults.noiseBytes().get(),
            faults.malformedEvents().get(),
            faults.excessNaks().get(),
            live.failure == null
                ? List.of(remark)
                : List.of(remark, "The policy's figures end where it failed.")),
        Map.of());
  }
}
