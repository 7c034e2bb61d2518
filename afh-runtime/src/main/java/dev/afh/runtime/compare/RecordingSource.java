package dev.afh.runtime.compare;

import com.google.common.base.Suppliers;
import com.google.common.collect.Comparators;
import dev.afh.api.Durations;
import dev.afh.io.Place;
import dev.afh.io.Warnings;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.ReplayFit;
import dev.afh.runtime.result.SourceDetails;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.settings.LinkKeys;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.settings.LossScaling;
import dev.afh.runtime.settings.PacketSettings;
import dev.afh.runtime.simulation.Environment;
import dev.afh.runtime.source.replay.Fitness;
import dev.afh.runtime.source.replay.RecordedLink;
import dev.afh.runtime.source.replay.Replay;
import dev.afh.runtime.source.scenario.Scenario;
import dev.afh.traces.Trace;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** A recording, fitted once for all its cases. It is replayed at its own interval. */
final class RecordingSource implements LoneSource {
  private final String name;
  private final Path file;
  private final Duration interval;
  private final Duration length;
  private final Replay replay;
  private final SourceDetails.Replayed details;
  private final Map<Metric, Double> recorded;
  private final Supplier<RecordedPackets> packets;

  /** Replays so much of the recording's start. */
  RecordingSource(
      String name,
      Path file,
      Optional<String> layout,
      Trace trace,
      Replay replay,
      Duration length) {
    this.name = name;
    this.file = file;
    this.length = length;
    interval = trace.recording().timeline().interval();
    this.replay = replay;
    Fitness fitness = Fitness.of(trace, replay, length);
    details =
        new SourceDetails.Replayed(
            trace.sha256(),
            layout,
            Optional.of(trace.connection()).filter(connection -> !connection.isEmpty()),
            Optional.of(
                new ReplayFit(
                    Replay.METHOD, fitness.rating(), fitness.caveat(), fitness.onlyMissesLosses())),
            Optional.empty());
    recorded = RecordedLink.metrics(trace.recording(), length);
    packets = Suppliers.memoize(() -> RecordedPackets.of(trace));
  }

  /** The length of a replay, which {@code duration} may shorten down to {@code least}. */
  static Duration shortened(
      Path file, Duration whole, Duration least, Optional<Node> duration, Warnings warnings) {
    Duration wanted =
        duration.map(given -> Values.duration(given, least, Scenario.MAX_DURATION)).orElse(whole);
    if (wanted.compareTo(whole) > 0) {
      warnings.warn(
          file
              + ": lasts "
              + Durations.format(whole)
              + ", so its replay is shorter than the duration asked for");
    }
    return Comparators.min(wanted, whole);
  }

  ReplayFit fit() {
    return details.fit().orElseThrow();
  }

  @Override
  public Case on(Mapping linkKeys, Warnings warnings) {
    return onInterval(linkKeys.without("interval"), warnings);
  }

  @Override
  public Case onInterval(Mapping linkKeys, Warnings warnings) {
    LinkSettings link =
        LinkKeys.read(
            linkKeys.has("interval")
                ? linkKeys
                : linkKeys.with(
                    new Node.Scalar("interval", Place.of(file), Durations.format(interval))));
    if (length.compareTo(link.interval()) < 0) {
      throw Place.of(file)
          .error(
              "its replay is shorter than the interval of "
                  + Durations.format(link.interval())
                  + "; lower that, or replay for longer");
    }
    Optional<MeasuredPackets> measured = link.packets().map(own -> measured(own, warnings));
    return new Case(
        new SourceInfo(
            name,
            SourceInfo.Kind.REPLAYED,
            link.withPackets(measured.map(MeasuredPackets::settings)),
            length,
            Optional.of(file),
            details.withLossMeasuredWith(measured.map(MeasuredPackets::statement)),
            recorded),
        replay);
  }

  @Override
  public Environment environment() {
    return replay;
  }

  private MeasuredPackets measured(PacketSettings own, Warnings warnings) {
    RecordedPackets evidence = packets.get();
    LossScaling known = own.scaling().or(evidence.phy(), evidence.payloadBytes());
    if (known.isComplete()) {
      return MeasuredPackets.of(own, known, "from the recording");
    }
    MeasuredPackets guess =
        evidence
            .thatFillItsEvents(known)
            .map(filling -> MeasuredPackets.of(own, filling, "from its fullest events"))
            .orElseGet(
                () -> MeasuredPackets.of(own, evidence.byDefault(known), MeasuredPackets.DEFAULT));
    warnings.warn(
        file
            + ": does not show the PHY and the length of its packets, so its loss is taken as that of "
            + guess.describe()
            + "; if that is wrong, set link.measured_phy and link.measured_payload_bytes");
    return guess;
  }
}
