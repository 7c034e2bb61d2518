package dev.afh.runtime.report;

import static dev.afh.runtime.report.Words.list;

import dev.afh.io.Text;
import dev.afh.io.settings.SettingNames;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.result.Traffic;
import dev.afh.runtime.result.Verdict;
import dev.afh.runtime.settings.PacketSettings;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** What is said of the packet model's links. */
final class TrafficText {
  static final String LEGEND =
      "Latency is from offer to receipt, of the packets that arrived. The current is that of the peripheral's radio alone.";

  private TrafficText() {}

  /** Such as ", 27 bytes on 1M from the central every 1s". Empty text if a sweep varies that. */
  static String ofLink(SourceInfo source, Results results, Function<Duration, String> spell) {
    boolean isSwept =
        results.policies().stream()
            .flatMap(policy -> policy.link().keySet().stream())
            .anyMatch(Set.of("phy", "payload_bytes", "sender", "send_every")::contains);
    return source
        .link()
        .packets()
        .filter(packets -> !isSwept)
        .map(packets -> describe(packets, spell))
        .orElse("");
  }

  /** For a verdict that latency decides, what the delivery came to. Otherwise empty text. */
  static String ofDelivery(Verdict verdict) {
    if (verdict.beforeTieBreak().isEmpty()) {
      return "";
    }
    Verdict delivery = verdict.beforeTieBreak().get();
    Results.Result top = delivery.candidates().get(0);
    List<String> behind =
        delivery.candidates().stream()
            .filter(verdict::isBehind)
            .map(Results.Result::label)
            .toList();
    if (behind.isEmpty()) {
      return "Delivery does not separate the policies, so latency decides.";
    }
    String decision =
        Text.format(
            "%s %s less, and latency decides among the rest.",
            list(behind), behind.size() == 1 ? "delivers" : "deliver");
    Optional<Results.Result> noAfh = delivery.baseline().filter(verdict::isBehind);
    if (noAfh.isEmpty()) {
      return decision;
    }
    String gain = delivery.criterion().describeGap(delivery.gap(top, noAfh.get()));
    return Text.format(
        "%s AFH helps, as %s delivers %s more of the data than %s.",
        decision, top.label(), gain, noAfh.get().label());
  }

  /** The sentence on the best policy's current; empty text if the link has none. */
  static String ofCurrent(Verdict verdict, Results.Result best) {
    if (best.hasPeripherals()) {
      return PeripheralText.ofCurrent(verdict, best);
    } else if (best.estimate(Metric.PERIPHERAL_RADIO_UA).isEmpty()) {
      return "";
    }
    Optional<Results.Result> baseline = verdict.beforeTieBreak().orElse(verdict).baseline();
    String compared =
        baseline
            .map(
                noAfh ->
                    ", and " + current(noAfh) + " under " + noAfh.label() + perBit(best, noAfh))
            .orElse("");
    return "The peripheral's radio draws " + current(best) + compared + ".";
  }

  static String current(Results.Result result) {
    return Words.figure(result.mean(Metric.PERIPHERAL_RADIO_UA)) + " µA";
  }

  /** With a full queue, the better link draws more because it moves more. */
  private static String perBit(Results.Result best, Results.Result noAfh) {
    List<Results.Result> both = List.of(best, noAfh);
    if (!Traffic.isSaturated(both)
        || !both.stream().allMatch(result -> result.exceeds(Metric.GOODPUT_KBPS, 0))) {
      return "";
    }
    return Text.format(
        "; for each bit delivered, that is %s nC against %s nC",
        nanocoulombsPerBit(best), nanocoulombsPerBit(noAfh));
  }

  private static String nanocoulombsPerBit(Results.Result result) {
    return Words.figure(result.mean(Metric.PERIPHERAL_RADIO_UA) / result.mean(Metric.GOODPUT_KBPS));
  }

  private static String describe(PacketSettings packets, Function<Duration, String> spell) {
    if (!packets.hasData()) {
      return ", empty packets on " + packets.phy().key() + ", as link.payload_bytes is 0";
    }
    return Text.format(
        ", %s on %s from the %s%s",
        Text.count(packets.payloadBytes(), "byte"),
        packets.phy().key(),
        SettingNames.of(packets.sender()),
        packets
            .sendEvery()
            .map(every -> every.isZero() ? ", saturated" : " every " + spell.apply(every))
            .orElse(" in each interval"));
  }
}
