package dev.afh.runtime.compare;

import dev.afh.api.Durations;
import dev.afh.io.Place;
import dev.afh.io.Warnings;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.settings.LossScaling;
import dev.afh.runtime.settings.PacketSettings;
import dev.afh.runtime.settings.Phy;
import dev.afh.runtime.source.scenario.Scenario;
import dev.afh.traces.ConnectionNotes;
import dev.afh.traces.Outcomes;
import dev.afh.traces.Trace;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fits a source to the packet model: bursts choose that model, and a bare loss needs to be told
 * which packets it was the loss of. The results then say what was assumed.
 */
final class PacketSource {
  /**
   * The detail that says where {@code measured_phy} and {@code measured_payload_bytes} are from.
   */
  private static final String DETAIL = "loss_measured_with";

  /** A link with this share of events that deliver several packets carried data. */
  private static final double BUSY_SHARE = 0.5;

  private PacketSource() {}

  static Source ofScenario(Source source, Scenario scenario, Place place) {
    if (scenario.bursts().isEmpty()) {
      return source.link().packets().isEmpty() ? source : scaled(source, "the default");
    }
    PacketSettings packets = source.link().packets().orElse(PacketSettings.DEFAULTS);
    Source chosen = place.checked(() -> with(source, packets, Map.of(), List.of()));
    // The last transmitter is the background, which is too small to deserve a remark.
    return scenario.transmitters().size() > 1 ? scaled(chosen, "the default") : chosen;
  }

  static Source ofRecording(Source source, Trace trace, Place place, Warnings warnings) {
    if (source.link().packets().isEmpty()) {
      return source;
    }
    PacketSettings packets = source.link().packets().get();
    ConnectionNotes notes = trace.notes();
    LossScaling known =
        packets
            .scaling()
            .or(notes.phy().flatMap(Phy::named), notes.payloadBytes().stream().boxed().findFirst());
    if (isComplete(known)) {
      return scaled(source, known, "from the recording");
    }
    // Empty packets come one to an event, so they cannot be what a busy link sent.
    boolean isLikeThisLink = packets.hasData() && isBusy(trace.recording().outcomes());
    LossScaling guess =
        isLikeThisLink
            ? known.or(Optional.of(packets.phy()), Optional.of(packets.payloadBytes()))
            : known;
    warnings.warn(
        place
            + ": does not show the PHY and the length of its packets, so its loss is taken as that of "
            + describe(guess)
            + "; if that is wrong, set link.measured_phy and link.measured_payload_bytes");
    return scaled(source, guess, isLikeThisLink ? "like this link's" : "the default");
  }

  private static Source scaled(Source source, String origin) {
    return scaled(source, source.link().packets().orElseThrow().scaling(), origin);
  }

  private static Source scaled(Source source, LossScaling scaling, String openOrigin) {
    PacketSettings packets = source.link().packets().orElseThrow();
    LossScaling given = packets.scaling();
    String origin = openOrigin;
    if (isComplete(given)) {
      origin = "as set";
    } else if (given.measuredPhy().isPresent() || given.measuredPayloadBytes().isPresent()) {
      origin = "partly as set, else " + openOrigin;
    }
    LossScaling stated =
        scaling.or(Optional.of(scaling.phy()), Optional.of(scaling.payloadBytes()));
    String remark =
        ("This source gives only a loss, taken as that of %s (%s). It is scaled to other packets by"
                + " assuming bursts of %s that destroy what they touch (link.assumed_burst).")
            .formatted(describe(stated), origin, Durations.format(stated.assumedBurst()));
    return with(
        source,
        packets.withScaling(stated),
        Map.of(DETAIL, describe(stated) + " (" + origin + ")"),
        List.of(remark));
  }

  private static Source with(
      Source source, PacketSettings packets, Map<String, Object> details, List<String> remarks) {
    SourceInfo info = source.info();
    Map<String, Object> allDetails = new LinkedHashMap<>(info.details());
    allDetails.putAll(details);
    return new Source(
        new SourceInfo(
            info.name(),
            info.kind(),
            info.link().withPackets(Optional.of(packets)),
            info.duration(),
            info.file(),
            allDetails,
            info.recorded(),
            Stream.concat(info.remarks().stream(), remarks.stream()).toList()),
        source.environment());
  }

  private static boolean isComplete(LossScaling scaling) {
    return scaling.measuredPhy().isPresent() && scaling.measuredPayloadBytes().isPresent();
  }

  private static boolean isBusy(Outcomes outcomes) {
    return IntStream.range(0, outcomes.size()).filter(row -> outcomes.acknowledged(row) > 1).count()
        > BUSY_SHARE
            * IntStream.range(0, outcomes.size())
                .filter(row -> outcomes.acknowledged(row) > 0)
                .count();
  }

  private static String describe(LossScaling scaling) {
    int bytes = scaling.payloadBytes();
    return (bytes == 0 ? "empty" : bytes + "-byte") + " packets on " + scaling.phy().key();
  }
}
