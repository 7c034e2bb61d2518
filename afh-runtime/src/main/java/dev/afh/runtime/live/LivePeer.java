package dev.afh.runtime.live;

import com.google.common.collect.Maps;
import dev.afh.link.LinkEvent;
import dev.afh.runtime.central.Central;
import dev.afh.runtime.central.Peer;
import dev.afh.runtime.metrics.MapUsage;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.Estimate;
import dev.afh.runtime.result.PolicyInfo;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceInfo;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What only a live run knows of a peer. */
final class LivePeer {
  final Peer peer;
  long missingEvents;

  /** Events on a channel that the map, taken to be active, does not have. */
  long offMapEvents;

  @Nullable String failure;
  private Optional<Figures> atFailure = Optional.empty();

  /** How many connections there had been to any peer when its latest began. */
  long lastConnection;

  long drops;
  private long transmitted;
  private long acknowledged;

  /** How a peer stands. Unlike its results, this goes on after a failure of the policy. */
  record Counts(
      String name,
      boolean isConnected,
      long connections,
      long drops,
      long transmitted,
      long acknowledged) {}

  private record Figures(Map<Metric, Double> metrics, Map<String, Long> counters, MapUsage usage) {}

  LivePeer(Peer peer) {
    this.peer = peer;
  }

  void count(LinkEvent.Report report) {
    transmitted += report.event().transmitted();
    acknowledged += report.event().acknowledged();
    missingEvents += report.missed();
    offMapEvents += report.event().activeMap().contains(report.event().channel()) ? 0 : 1;
  }

  /** Keeps the figures as they are, since what follows is no work of the policy's. */
  void fail(String reason, Central central) {
    if (failure == null) {
      atFailure = figures();
      failure = reason;
    }
    central.stopPolicy(peer);
  }

  Counts counts(boolean isConnected) {
    return new Counts(
        peer.name(), isConnected, peer.connections(), drops, transmitted, acknowledged);
  }

  boolean hasEvents() {
    return peer.score().events() > 0;
  }

  /** The policy's figures; empty if it failed before its first event. */
  Optional<Results.Result> result(SourceInfo source, PolicyInfo policy) {
    return (failure == null ? figures() : atFailure)
        .map(
            figures ->
                new Results.Result(
                    source,
                    policy,
                    1,
                    new TreeMap<>(
                        Maps.transformValues(figures.metrics, value -> Estimate.of(value))),
                    new TreeMap<>(
                        Maps.transformValues(
                            figures.counters, count -> Estimate.of(count.doubleValue()))),
                    figures.usage,
                    Optional.empty(),
                    Map.of()));
  }

  private Optional<Figures> figures() {
    return hasEvents()
        ? Optional.of(new Figures(peer.score().metrics(), peer.counters(), peer.score().usage()))
        : Optional.empty();
  }
}
